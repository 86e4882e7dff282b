import { enumField } from '../../../command-kit/fields/basic.ts';
import { labelField } from '../../../command-kit/fields/names.ts';
import { defineUpdateCommand, updatableSetting } from '../../../command-kit/resources/updates.ts';
import { type Pool, percentOfPoolCapacity, poolApi } from '../../../hid/api/pools.ts';
import { warning, warningWithGists } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { formatPercent } from '../../../text/sizes.ts';
import { freeParityGroupsField, requireCapacityOfParityGroups } from './new-capacity.ts';
import {
  describePoolGrowth,
  requireAllowedPoolName,
  requireHdtToMixTiers,
  requireUnreservedPool,
} from './pool-changes.ts';
import { poolResource } from './pool-resource.ts';
import {
  checkSubscriptionLimitApplies,
  criticalThresholdField,
  requireFreePoolName,
  requireValidMergedPolicy,
  subscriptionLimitField,
  warningThresholdField,
} from './thresholds.ts';

const percent = (value: number | string): string[] => [typeof value === 'number' ? `${value}%` : value];

export const poolUpdate = defineUpdateCommand(poolResource, 'update', {
  summary: "Change a pool's name, thresholds, subscription limit or type",
  example: 'gold-1 --warning 75 --critical 90',
  roles: ['storage'],
  risk: 'change',
  settings: {
    name: updatableSetting(labelField({ label: 'Name', hint: 'At most 32 characters.' }), (pool) => pool.label),
    warning: updatableSetting(warningThresholdField, (pool) => pool.warningThreshold, percent),
    critical: updatableSetting(criticalThresholdField, (pool) => pool.criticalThreshold, percent),
    limit: updatableSetting(subscriptionLimitField, (pool) => pool.subscriptionLimit ?? 'unlimited', percent),
    type: updatableSetting(
      enumField<string>({ label: 'Type', hint: 'HDP can become HDT, which is tiered.' }, ['HDP', 'HDT']),
      (pool) => pool.type,
    ),
    parityGroups: {
      ...updatableSetting(
        freeParityGroupsField('Add parity groups', 'They cannot be taken out again.'),
        () => undefined,
        (groups) => groups.map(({ id }) => id),
      ),
      before: (pool: Pool) => pool.parityGroupIds.join(', '),
    },
  },
  async plan(pool, { type, parityGroups = [], ...changed }, scope) {
    requireUnreservedPool(pool);
    if (type && (pool.type !== 'HDP' || type !== 'HDT')) {
      throw new Refusal(`The only change of type is from HDP to HDT, and this pool is ${pool.type}.`, 'type');
    }
    await requireAllowedPoolName(scope, pool.systemId, changed.name);
    await checkSubscriptionLimitApplies(scope, pool.systemId, changed);
    await requireFreePoolName(changed.name, pool.id, scope);
    const { groupIds, bytes, tiers, parts, resources } = await requireCapacityOfParityGroups(parityGroups, scope);
    if (!type) requireHdtToMixTiers(pool, tiers);
    const next = { ...pool, ...requireValidMergedPolicy(pool, changed), capacity: pool.capacity + bytes };
    const subscribed = percentOfPoolCapacity(next, pool.subscribed);
    if (typeof changed.limit === 'number' && changed.limit < subscribed) {
      throw new Refusal(
        `It is ${formatPercent(subscribed)} subscribed already. Expand it or delete volumes first.`,
        'limit',
      );
    }
    const used = percentOfPoolCapacity(next, pool.used);
    const alerting = [changed.warning, changed.critical].some((at) => at !== undefined && at <= used);
    return {
      write: poolApi.update(next, groupIds, type ? 'HDT' : undefined),
      parts: [
        ...parts,
        ...(bytes > 0 ? describePoolGrowth(pool, bytes) : []),
        ...(type ? [warning('HID cannot turn it back into an HDP pool.')] : []),
        ...(alerting
          ? [
              warningWithGists(`It is ${formatPercent(used)} used, which is past the new threshold.`, [
                'Its use is past the new threshold.',
              ]),
            ]
          : []),
      ],
      resources,
    };
  },
});
