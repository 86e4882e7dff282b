import { driftingWarning, facts, footnote, type Part, paragraph, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { formatPercent, formatSize } from '../../basics/sizes.ts';
import { code, say } from '../../basics/text.ts';
import { count, listOf } from '../../basics/words.ts';
import { poolTemplateApi } from '../../hid/api/pool-templates.ts';
import { holdsVolumes, type Pool, percentOf, poolApi } from '../../hid/api/pools.ts';
import { isReserved } from '../../hid/api/reserved.ts';
import { EXPANSION } from '../../inventory/block-kinds.ts';
import { keyOf, nameOf, POOL, VOLUME } from '../../inventory/kinds.ts';
import type { ChangeCommand } from '../command.ts';
import { advanced, optional } from '../fields/field.ts';
import { label } from '../fields/names.ts';
import { oneOf } from '../fields/plain.ts';
import { actOn } from '../resources/changes.ts';
import { setting, updateOf } from '../resources/updates.ts';
import { pools } from './pool.ts';
import { capacityFields, chooseCapacity, describeOptions, freeParityGroups, fromGroups } from './pool-capacity.ts';
import {
  criticalAt,
  limit,
  POLICY_FIELDS,
  policyFacts,
  policyFrom,
  requireUnusedName,
  warningAt,
} from './pool-policy.ts';

function growthOf(pool: Pool, bytes: number): Part[] {
  const grown = { ...pool, capacity: pool.capacity + bytes };
  const shift = (show: (each: Pool) => string): string => `${show(pool)} → ${show(grown)}`;
  return [
    facts({
      Size: shift(({ capacity }) => formatSize(capacity)),
      Used: shift((each) => formatPercent(percentOf(each, each.used))),
      Subscribed: shift((each) => formatPercent(percentOf(each, each.subscribed))),
    }),
    footnote('HID cannot take capacity out of a pool again.'),
  ];
}

const addsTier = (pool: Pool, tiers: string[]): boolean =>
  pool.tiers.length > 0 && tiers.some((tier) => !pool.tiers.includes(tier));

function requireOneTier(pool: Pool, tiers: string[]): void {
  if (pool.type === 'HDT' || !addsTier(pool, tiers)) return;
  const remedy =
    pool.type === 'HDP' ? say`, or first run ${code(`/hid pool update ${keyOf(POOL, pool)} --type HDT`)}` : '.';
  throw new Refusal(
    say`An ${pool.type} pool cannot mix tiers. Choose ${listOf(pool.tiers)} parity groups${remedy}`,
    'parityGroups',
  );
}

function requireNotReserved(pool: Pool): void {
  if (isReserved(pool.label))
    throw new Refusal(`${pool.label} is reserved for HID's own use, so hidbot leaves it alone.`);
}

const expand = actOn(
  pools,
  'expand',
  {
    summary: "Add capacity to a pool, from HID's template or chosen parity groups",
    example: 'gold-1 --size 5TiB',
    roles: ['storage'],
    risk: 'change',
    jobVerb: 'expand|updat',
    fields: {
      ...capacityFields(EXPANSION, 'The capacity to add.'),
      name: advanced(optional(label({ label: 'New name' }))),
      ...POLICY_FIELDS,
    },
    oneOf: ['template', 'size', 'parityGroups'],
    async plan(pool, values, scope) {
      requireNotReserved(pool);
      const ownTier = pool.tiers.length === 1 ? pool.tiers[0] : undefined;
      const capacity = await chooseCapacity(EXPANSION, pool.systemId, values, scope, ownTier);
      const { options, groupIds, bytes, tiers, parts, resources, choices } = capacity;
      if (groupIds.length > 0) requireOneTier(pool, tiers);
      await requireUnusedName(values.name, pool.id, scope);
      const next = { ...pool, ...policyFrom(pool, values) };
      const retuned = Boolean(values.warning ?? values.critical ?? values.limit);
      const tiered = pool.type === 'HDP' && addsTier(pool, tiers);
      return {
        title: `Expand pool ${nameOf(POOL, pool)} by ${formatSize(bytes)}`,
        write: options.length > 0 ? poolTemplateApi.apply(next, options) : poolApi.update(next, groupIds),
        parts: [
          ...parts,
          ...(retuned || values.name ? [facts({ 'New name': values.name, ...policyFacts(next) })] : []),
          ...(tiered ? [warning('With another tier in it, it becomes a tiered (HDT) pool.')] : []),
          ...growthOf(pool, bytes),
        ],
        resources,
        choices,
      };
    },
    report: (pool) => [facts(pools.facts(pool))],
  },
  { showFacts: false },
);

/** Its form settles the pool first, so that it can say what that pool can take. */
const poolExpand: ChangeCommand = {
  ...expand,
  prefill: {
    subject: Object.keys(pools.fields),
    async load(scope) {
      const { title, args } = await pools.locate(scope);
      const offer = describeOptions(await scope.finder.all(EXPANSION));
      const advice = offer
        ? `can take ${offer}`
        : 'has no free parity group to take. Run /hid parity-group create first.';
      return { title: `${title} ${advice}`, args, current: {} };
    },
  },
};

const percent = (value: number | string): string[] => [typeof value === 'number' ? `${value}%` : value];

const poolUpdate = updateOf(pools, 'update', {
  summary: "Change a pool's name, thresholds, subscription limit or type",
  example: 'gold-1 --warning 75 --critical 90',
  roles: ['storage'],
  risk: 'change',
  settings: {
    name: setting(label({ label: 'Name' }), (pool) => pool.label),
    warning: setting(warningAt, (pool) => pool.warningThreshold, percent),
    critical: setting(criticalAt, (pool) => pool.criticalThreshold, percent),
    limit: setting(limit, (pool) => pool.subscriptionLimit ?? 'unlimited', percent),
    type: setting(
      oneOf<string>({ label: 'Type', hint: 'HDP can become HDT, which is tiered.' }, ['HDP', 'HDT']),
      (pool) => pool.type,
    ),
    parityGroups: {
      ...setting(
        freeParityGroups('Add parity groups', 'They cannot be taken out again.'),
        () => undefined,
        (groups) => groups.map(({ id }) => id),
      ),
      before: (pool: Pool) => pool.parityGroupIds.join(', '),
    },
  },
  async plan(pool, { type, parityGroups = [], ...changed }, scope) {
    requireNotReserved(pool);
    if (type && (pool.type !== 'HDP' || type !== 'HDT')) {
      throw new Refusal(`The only change of type is from HDP to HDT, and this pool is ${pool.type}.`, 'type');
    }
    await requireUnusedName(changed.name, pool.id, scope);
    const { groupIds, bytes, tiers, parts, resources } = await fromGroups(parityGroups, scope);
    if (!type) requireOneTier(pool, tiers);
    const next = { ...pool, ...policyFrom(pool, changed), capacity: pool.capacity + bytes };
    const subscribed = percentOf(next, pool.subscribed);
    if (typeof changed.limit === 'number' && changed.limit < subscribed) {
      throw new Refusal(
        `It is ${formatPercent(subscribed)} subscribed already. Expand it or delete volumes first.`,
        'limit',
      );
    }
    const used = percentOf(next, pool.used);
    const alerting = [changed.warning, changed.critical].some((at) => at !== undefined && at <= used);
    return {
      write: poolApi.update(next, groupIds, type ? 'HDT' : undefined),
      parts: [
        ...parts,
        ...(bytes > 0 ? growthOf(pool, bytes) : []),
        ...(type ? [warning('HID cannot turn it back into an HDP pool.')] : []),
        ...(alerting
          ? [
              driftingWarning(`It is ${formatPercent(used)} used, which is past the new threshold.`, [
                'Its use is past the new threshold.',
              ]),
            ]
          : []),
      ],
      resources,
    };
  },
});

const poolDelete = actOn(pools, 'delete', {
  summary: 'Delete an empty pool, and free its parity groups',
  example: 'gold-2 --reason "no longer needed"',
  roles: ['storage'],
  risk: 'guarded',
  async plan(pool, _values, { finder, reader }) {
    requireNotReserved(pool);
    const volumes = (await finder.all(VOLUME)).filter(({ poolId }) => poolId === pool.id);
    if (volumes.length > 0) {
      const held = `${count(volumes.length, 'volume')} (${listOf(
        volumes.map((volume) => nameOf(VOLUME, volume)),
        'and',
        4,
      )})`;
      const list = code(`/hid volume list --pool ${keyOf(POOL, pool)}`);
      throw new Refusal(say`${nameOf(POOL, pool)} holds ${held}. Delete its volumes first: ${list}`);
    }
    if (!holdsVolumes(pool) && pool.used > 0) {
      throw new Refusal(`${nameOf(POOL, pool)} holds ${formatSize(pool.used)} of snapshots. Delete them first.`);
    }
    return {
      write: poolApi.remove(pool),
      parts: [paragraph('Its parity groups become free for other pools.')],
      doubt: [...reader.gaps].join(' ') || undefined,
    };
  },
});

export const POOL_EDITS = [poolExpand, poolUpdate, poolDelete];
