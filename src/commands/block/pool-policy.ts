import { Refusal } from '../../basics/refusal.ts';
import { quoted, sameWord } from '../../basics/words.ts';
import type { PoolPolicy } from '../../hid/api/pools.ts';
import { nameOf, POOL } from '../../inventory/kinds.ts';
import type { Scope } from '../context.ts';
import { advanced, alsoCalled, type Field, optional } from '../fields/field.ts';
import { word } from '../fields/plain.ts';

function percentage(typed: string, most: number, or = ''): number {
  const value = Number(/^(\d+) ?%?$/.exec(typed)?.[1]);
  if (value >= 1 && value <= most) return value;
  throw new Refusal(`It must be a percentage from 1 to ${most}${or}, and ${quoted(typed)} is not.`);
}

const threshold = (label: string): Field<number> =>
  word({ label, hint: 'A percentage of the pool in use.' }, 'percent', (typed) => percentage(typed, 100));

export const warningAt = threshold('Warning threshold');
export const criticalAt = threshold('Critical threshold');
export const limit = alsoCalled(
  word(
    { label: 'Subscription limit', hint: 'A percentage of its size, or "unlimited".' },
    'percent|unlimited',
    (typed) =>
      /^(unlimited|none)$/i.test(typed) ? ('unlimited' as const) : percentage(typed, 65_534, ' or "unlimited"'),
  ),
  'subscription-limit',
);

export const POLICY_FIELDS = {
  warning: advanced(optional(warningAt)),
  critical: advanced(optional(criticalAt)),
  limit: advanced(optional(limit)),
};

interface Given {
  name?: string | undefined;
  warning?: number | undefined;
  critical?: number | undefined;
  limit?: number | 'unlimited' | undefined;
}

/** The policy with what was given laid over it. */
export function policyFrom(base: PoolPolicy, given: Given): PoolPolicy {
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

export async function requireUnusedName(name: string | undefined, ownId: string, { finder }: Scope): Promise<void> {
  const namesake = (await finder.all(POOL)).find(
    (pool) => pool.id !== ownId && name !== undefined && sameWord(pool.label, name),
  );
  if (namesake) throw new Refusal(`There is already pool ${nameOf(POOL, namesake)} on ${namesake.systemId}.`, 'name');
}

export const describeThresholds = ({ warningThreshold: warning, criticalThreshold: critical }: PoolPolicy): string =>
  Object.entries({ warning, critical })
    .flatMap(([level, at]) => (at === undefined ? [] : `${level} at ${at}%`))
    .join(', ');

export const policyFacts = (policy: PoolPolicy) => ({
  Thresholds: describeThresholds(policy),
  'Subscription limit': policy.subscriptionLimit === undefined ? 'none' : `${policy.subscriptionLimit}%`,
});
