import type { ChangeCommand } from '../../../command-kit/declaration.ts';
import { inAdvancedSection, optional } from '../../../command-kit/fields/field.ts';
import { labelField } from '../../../command-kit/fields/names.ts';
import { defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { poolTemplateApi } from '../../../hid/api/pool-templates.ts';
import { poolApi } from '../../../hid/api/pools.ts';
import { POOL_EXPANSION_OPTION_KIND } from '../../../inventory/kinds/hardware.ts';
import { displayName } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND } from '../../../inventory/kinds/storage.ts';
import { factList, warning } from '../../../text/document.ts';
import { formatSize } from '../../../text/sizes.ts';
import { choosePoolCapacity, describePoolOptions, newPoolCapacityFields } from './new-capacity.ts';
import {
  addsAnotherTier,
  describePoolGrowth,
  requireAllowedPoolName,
  requireHdtToMixTiers,
  requireUnreservedPool,
} from './pool-changes.ts';
import { poolResource } from './pool-resource.ts';
import {
  checkSubscriptionLimitApplies,
  POOL_POLICY_FIELDS,
  poolPolicyFacts,
  requireFreePoolName,
  requireValidMergedPolicy,
} from './thresholds.ts';

const expand = defineResourceChangeCommand(
  poolResource,
  'expand',
  {
    summary: "Add capacity to a pool, from HID's template or chosen parity groups",
    example: 'gold-1 --size 5TiB',
    roles: ['storage'],
    risk: 'change',
    jobVerb: 'expand|updat',
    fields: {
      ...newPoolCapacityFields(POOL_EXPANSION_OPTION_KIND, 'The capacity to add.'),
      name: inAdvancedSection(optional(labelField({ label: 'New name', hint: 'To rename it as well.' }))),
      ...POOL_POLICY_FIELDS,
    },
    oneOf: ['template', 'size', 'parityGroups'],
    async plan(pool, values, scope) {
      requireUnreservedPool(pool);
      const ownTier = pool.tiers.length === 1 ? pool.tiers[0] : undefined;
      const capacity = await choosePoolCapacity(POOL_EXPANSION_OPTION_KIND, pool.systemId, values, scope, ownTier);
      const { options, groupIds, bytes, tiers, parts, resources, choices } = capacity;
      if (groupIds.length > 0) requireHdtToMixTiers(pool, tiers);
      if (values.name !== pool.label) await requireAllowedPoolName(scope, pool.systemId, values.name);
      await checkSubscriptionLimitApplies(scope, pool.systemId, values);
      await requireFreePoolName(values.name, pool.id, scope);
      const next = { ...pool, ...requireValidMergedPolicy(pool, values) };
      const retuned = Boolean(values.warning ?? values.critical ?? values.limit);
      const tiered = pool.type === 'HDP' && addsAnotherTier(pool, tiers);
      return {
        title: `Expand pool ${displayName(POOL_KIND, pool)} by ${formatSize(bytes)}`,
        write: options.length > 0 ? poolTemplateApi.apply(next, options) : poolApi.update(next, groupIds),
        parts: [
          ...parts,
          ...(retuned || values.name ? [factList({ 'New name': values.name, ...poolPolicyFacts(next) })] : []),
          ...(tiered ? [warning('With another tier in it, it becomes a tiered (HDT) pool.')] : []),
          ...describePoolGrowth(pool, bytes),
        ],
        resources,
        choices,
      };
    },
    report: (pool) => [factList(poolResource.facts(pool))],
  },
  { showFacts: false },
);

/** Its form settles the pool first, so that it can say what that pool can take. */
export const poolExpand: ChangeCommand = {
  ...expand,
  prefill: {
    subject: Object.keys(poolResource.fields),
    async load(scope) {
      const { title, args } = await poolResource.locate(scope);
      const offer = describePoolOptions(await scope.finder.all(POOL_EXPANSION_OPTION_KIND));
      const advice = offer
        ? `can take ${offer}`
        : 'has no free parity group to take. Make one first, with parity-group create.';
      return { title: `${title} ${advice}`, args, current: {} };
    },
  },
};
