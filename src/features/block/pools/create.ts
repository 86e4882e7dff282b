import { enumField } from '../../../command-kit/fields/basic.ts';
import { inAdvancedSection, optional, positional } from '../../../command-kit/fields/field.ts';
import { labelField } from '../../../command-kit/fields/names.ts';
import { defineCreateCommand } from '../../../command-kit/resources/changes.ts';
import { poolTemplateApi } from '../../../hid/api/pool-templates.ts';
import { poolApi, poolCanHoldVolumes } from '../../../hid/api/pools.ts';
import { POOL_SIZE_OPTION_KIND } from '../../../inventory/kinds/hardware.ts';
import { uniqueKey } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND } from '../../../inventory/kinds/storage.ts';
import { factList, paragraph } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { formatSize } from '../../../text/sizes.ts';
import { joinAsShortList } from '../../../text/words.ts';
import { choosePoolCapacity, newPoolCapacityFields } from './new-capacity.ts';
import { requireAllowedPoolName } from './pool-changes.ts';
import { poolResource } from './pool-resource.ts';
import {
  checkSubscriptionLimitApplies,
  defaultPoolPolicy,
  POOL_POLICY_FIELDS,
  poolPolicyFacts,
  requireValidMergedPolicy,
} from './thresholds.ts';

const TYPES = { HDP: 'thin', HDT: 'tiered', HTI: 'for snapshots' };

export const poolCreate = defineCreateCommand(poolResource, 'create', {
  summary: "Create a pool from HID's template, or from chosen parity groups",
  example: 'gold-2 --size 7.5TiB --tier Gold --system 410395',
  roles: ['storage'],
  risk: 'change',
  fields: {
    name: positional(labelField({ label: 'Name', hint: 'At most 32 characters.' })),
    ...newPoolCapacityFields(POOL_SIZE_OPTION_KIND, 'The sizes that are possible. Several tiers make a tiered pool.'),
    type: inAdvancedSection(
      optional(
        enumField({ label: 'Type', hint: 'HDP is thin, HDT is tiered, and HTI holds snapshots.' }, [
          'HDP',
          'HDT',
          'HTI',
        ]),
      ),
    ),
    ...POOL_POLICY_FIELDS,
  },
  oneOf: ['template', 'size', 'parityGroups'],
  async plan(values, [systemId = ''], scope) {
    await requireAllowedPoolName(scope, systemId, values.name);
    const limited = await checkSubscriptionLimitApplies(scope, systemId, values);
    const { options, groupIds, bytes, tiers, parts, ...effect } = await choosePoolCapacity(
      POOL_SIZE_OPTION_KIND,
      systemId,
      values,
      scope,
    );
    const [option] = options;
    const mixed = tiers.length > 1;
    const { type = mixed ? 'HDT' : 'HDP' } = values;
    if (mixed && type !== 'HDT') throw new Refusal(`Only an HDT pool can mix ${joinAsShortList(tiers)}.`, 'type');
    if (option && !mixed && type === 'HDT') {
      throw new Refusal(
        'A template makes an HDT pool only of several tiers. Add one, or choose parity groups.',
        'type',
      );
    }
    const policy = requireValidMergedPolicy(defaultPoolPolicy(option?.suggested), values);
    const pool = { ...policy, systemId, type };
    return {
      ...effect,
      name: values.name,
      write: option ? poolTemplateApi.apply(pool, options) : poolApi.create(pool, groupIds),
      parts: [
        factList({
          Type: `${type} (${TYPES[type]})`,
          Size: formatSize(bytes),
          ...poolPolicyFacts(limited ? policy : { ...policy, subscriptionLimit: undefined }),
        }),
        ...parts,
      ],
    };
  },
  report: (pool) => [
    factList(poolResource.facts(pool)),
    ...(poolCanHoldVolumes(pool)
      ? [paragraph(richText`Put volumes in it: ${commandToType(`volume create --pool ${uniqueKey(POOL_KIND, pool)}`)}`)]
      : []),
  ],
});
