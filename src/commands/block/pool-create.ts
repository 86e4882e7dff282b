import { facts, paragraph } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { formatSize } from '../../basics/sizes.ts';
import { code, say } from '../../basics/text.ts';
import { listOf } from '../../basics/words.ts';
import { poolTemplateApi } from '../../hid/api/pool-templates.ts';
import { holdsVolumes, poolApi } from '../../hid/api/pools.ts';
import { POOL_OPTION } from '../../inventory/block-kinds.ts';
import { keyOf, POOL } from '../../inventory/kinds.ts';
import { advanced, optional, target } from '../fields/field.ts';
import { label } from '../fields/names.ts';
import { oneOf } from '../fields/plain.ts';
import { makeNew } from '../resources/changes.ts';
import { pools } from './pool.ts';
import { capacityFields, chooseCapacity } from './pool-capacity.ts';
import { POLICY_FIELDS, policyFacts, policyFrom } from './pool-policy.ts';

const TYPES = { HDP: 'thin', HDT: 'tiered', HTI: 'for snapshots' };

export const poolCreate = makeNew(pools, 'create', {
  summary: "Create a pool from HID's template, or from chosen parity groups",
  example: 'gold-2 --size 7.5TiB --tier Gold --system 410395',
  roles: ['storage'],
  risk: 'change',
  fields: {
    name: target(label({ label: 'Name' })),
    ...capacityFields(POOL_OPTION, 'The sizes that are possible. Several tiers make a tiered pool.'),
    type: advanced(
      optional(
        oneOf({ label: 'Type', hint: 'HDP is thin, HDT is tiered, and HTI holds snapshots.' }, ['HDP', 'HDT', 'HTI']),
      ),
    ),
    ...POLICY_FIELDS,
  },
  oneOf: ['template', 'size', 'parityGroups'],
  async plan(values, [systemId = ''], scope) {
    const { options, groupIds, bytes, tiers, parts, ...effect } = await chooseCapacity(
      POOL_OPTION,
      systemId,
      values,
      scope,
    );
    const [option] = options;
    const mixed = tiers.length > 1;
    const { type = mixed ? 'HDT' : 'HDP' } = values;
    if (mixed && type !== 'HDT') throw new Refusal(`Only an HDT pool can mix ${listOf(tiers)}.`, 'type');
    if (option && !mixed && type === 'HDT') {
      throw new Refusal(
        'A template makes an HDT pool only of several tiers. Add one, or choose parity groups.',
        'type',
      );
    }
    // Where no template suggests them, these are the guide's defaults.
    const {
      warningThreshold = 70,
      criticalThreshold = 80,
      subscriptionLimit,
    } = option?.suggested ?? { subscriptionLimit: 100 };
    const policy = policyFrom({ label: '', warningThreshold, criticalThreshold, subscriptionLimit }, values);
    const pool = { ...policy, systemId, type };
    return {
      ...effect,
      name: values.name,
      write: option ? poolTemplateApi.apply(pool, options) : poolApi.create(pool, groupIds),
      parts: [facts({ Type: `${type} (${TYPES[type]})`, Size: formatSize(bytes), ...policyFacts(policy) }), ...parts],
    };
  },
  report: (pool) => [
    facts(pools.facts(pool)),
    ...(holdsVolumes(pool)
      ? [paragraph(say`Put volumes in it: ${code(`/hid volume create --pool ${keyOf(POOL, pool)}`)}`)]
      : []),
  ],
});
