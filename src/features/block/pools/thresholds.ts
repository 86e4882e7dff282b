import type { CommandScope } from '../../../command-kit/context.ts';
import { wordField } from '../../../command-kit/fields/basic.ts';
import { type Field, inAdvancedSection, optional, withFlagAliases } from '../../../command-kit/fields/field.ts';
import type { PoolLabelAndLimits } from '../../../hid/api/pools.ts';
import { canLimitSubscription, systemApi } from '../../../hid/api/systems.ts';
import { displayName } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND } from '../../../inventory/kinds/storage.ts';
import { Refusal } from '../../../text/refusal.ts';
import { isSameName, quoteAndTruncate } from '../../../text/words.ts';

function percentage(typed: string, most: number, or = ''): number {
  const value = Number(/^(\d+) ?%?$/.exec(typed)?.[1]);
  if (value >= 1 && value <= most) return value;
  throw new Refusal(`It must be a percentage from 1 to ${most}${or}, and ${quoteAndTruncate(typed)} is not.`);
}

const threshold = (label: string): Field<number> =>
  wordField({ label, hint: 'A percentage of the pool in use.' }, 'percent', (typed) => percentage(typed, 100));

export const warningThresholdField = threshold('Warning threshold');
export const criticalThresholdField = threshold('Critical threshold');
export const subscriptionLimitField = withFlagAliases(
  wordField(
    { label: 'Subscription limit', hint: 'A percentage of its size, or "unlimited".' },
    'percent|unlimited',
    (typed) =>
      /^(unlimited|none)$/i.test(typed) ? ('unlimited' as const) : percentage(typed, 65_534, ' or "unlimited"'),
  ),
  'subscription-limit',
);

export const POOL_POLICY_FIELDS = {
  warning: inAdvancedSection(optional(warningThresholdField)),
  critical: inAdvancedSection(optional(criticalThresholdField)),
  limit: inAdvancedSection(optional(subscriptionLimitField)),
};

/** A new pool's policy: what its template suggests, and otherwise the guide's defaults. */
export function defaultPoolPolicy(suggested: Omit<PoolLabelAndLimits, 'label'> | undefined): PoolLabelAndLimits {
  const { warningThreshold = 70, criticalThreshold = 80, subscriptionLimit } = suggested ?? { subscriptionLimit: 100 };
  return { label: '', warningThreshold, criticalThreshold, subscriptionLimit };
}

interface Given {
  name?: string | undefined;
  warning?: number | undefined;
  critical?: number | undefined;
  limit?: number | 'unlimited' | undefined;
}

/** The policy with what was given laid over it. */
export function requireValidMergedPolicy(base: PoolLabelAndLimits, given: Given): PoolLabelAndLimits {
  const { name = base.label, warning = base.warningThreshold, critical = base.criticalThreshold } = given;
  const touched = given.warning !== undefined || given.critical !== undefined;
  if (touched && warning !== undefined && critical !== undefined && warning >= critical) {
    throw new Refusal(
      `The warning threshold (${warning}%) must be below the critical one (${critical}%).`,
      given.warning === undefined ? 'critical' : 'warning',
    );
  }
  return {
    label: name,
    warningThreshold: warning,
    criticalThreshold: critical,
    subscriptionLimit: given.limit === 'unlimited' ? undefined : (given.limit ?? base.subscriptionLimit),
  };
}

/** Whether the system's pools have a subscription limit. One that is given where they have none is refused. */
export async function checkSubscriptionLimitApplies(
  { reader }: CommandScope,
  systemId: string,
  given: Given,
): Promise<boolean> {
  const system = await reader.read(systemApi.get(systemId));
  if (canLimitSubscription(system)) return true;
  if (given.limit === undefined || given.limit === 'unlimited') return false;
  throw new Refusal(`The pools of a ${system.model} have no subscription limit to set.`, 'limit');
}

export async function requireFreePoolName(
  name: string | undefined,
  ownId: string,
  { finder }: CommandScope,
): Promise<void> {
  const namesake = (await finder.all(POOL_KIND)).find(
    (pool) => pool.id !== ownId && name !== undefined && isSameName(pool.label, name),
  );
  if (namesake)
    throw new Refusal(`There is already pool ${displayName(POOL_KIND, namesake)} on ${namesake.systemId}.`, 'name');
}

export const describeThresholds = ({
  warningThreshold: warning,
  criticalThreshold: critical,
}: PoolLabelAndLimits): string =>
  Object.entries({ warning, critical })
    .flatMap(([level, at]) => (at === undefined ? [] : `${level} at ${at}%`))
    .join(', ');

export const poolPolicyFacts = (policy: PoolLabelAndLimits) => ({
  Thresholds: describeThresholds(policy),
  'Subscription limit': policy.subscriptionLimit === undefined ? 'none' : `${policy.subscriptionLimit}%`,
});
