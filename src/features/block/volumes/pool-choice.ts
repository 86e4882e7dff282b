import { type Field, type FieldOption, hiddenFromForm, optional } from '../../../command-kit/fields/field.ts';
import { nameFromListField, resourceField } from '../../../command-kit/fields/references.ts';
import { sumOf } from '../../../command-kit/lists.ts';
import { type Pool, percentOfPoolCapacity, poolCanHoldVolumes } from '../../../hid/api/pools.ts';
import { isReservedLabel } from '../../../hid/api/volume-record.ts';
import type { ResourceFinder } from '../../../inventory/finder.ts';
import { displayName } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND, TIER_KIND } from '../../../inventory/kinds/storage.ts';
import { CouldNotCheck, Refusal } from '../../../text/refusal.ts';
import { formatSize } from '../../../text/sizes.ts';
import { createNameContainsTest, isSameName, joinAsShortList, normalizeName, unique } from '../../../text/words.ts';
import { bytesUnderSubscriptionLimit } from '../pools/oversubscription-limit.ts';

// HID takes a type of pool wherever it takes a tier.
const POOL_TYPES = ['HDP', 'HDT'];

const OUT_OF_SERVICE = ['Full', 'Suspended', 'Failed', 'Blocked'];

/** Why no new volume may ever go in the pool, if none may. */
function whyPoolTakesNoNewVolumes(pool: Pool): string | undefined {
  if (!poolCanHoldVolumes(pool)) return 'holds snapshots, not volumes';
  if (isReservedLabel(pool.label)) return "is reserved for HID's own use";
  return pool.mapsExternalVolumes ? 'only maps the volumes of an external array' : undefined;
}

const takesVolumes = (pool: Pool): boolean => whyPoolTakesNoNewVolumes(pool) === undefined;

const isInService = (pool: Pool): boolean => !OUT_OF_SERVICE.includes(pool.status);

/** Apart from `choosePool`, because an import can name such a pool for volumes that are in it already. */
export function requirePoolInService(pool: Pool): void {
  if (!isInService(pool))
    throw new Refusal(
      `${displayName(POOL_KIND, pool)} is ${pool.status.toLowerCase()}, so it takes no new volumes. Choose another pool or tier.`,
      'pool',
    );
}

const inTier = (pool: Pool, tier: string): boolean =>
  takesVolumes(pool) && (pool.type === tier || (pool.tiers.length === 1 && isSameName(pool.tiers.join(), tier)));

const poolField = resourceField(POOL_KIND, { label: 'Pool' }, (pool) => takesVolumes(pool) && isInService(pool));

const tierField = nameFromListField(
  { label: 'Tier', hint: "Uses the tier's emptiest pool." },
  'tier',
  async ({ finder }) => {
    const [tiers, pools] = await Promise.all([finder.all(TIER_KIND), finder.all(POOL_KIND)]);
    return [...tiers.map(({ name }) => name), ...POOL_TYPES].map((label) => {
      const free = sumOf(pools, (pool) => (inTier(pool, label) && isInService(pool) ? pool.free : 0));
      return { label, detail: `${formatSize(free)} free` };
    });
  },
);

export const POOL_AND_TIER_FIELDS = { pool: optional(poolField), tier: optional(tierField) };

const TIER_OPTION = 'tier:';

/** A form asks for one choice, of a pool or of a tier. A tier that is chosen there comes as this field's value. */
export const poolOrTierField: Field<Pool | string> = {
  label: 'Pool or tier',
  hint: 'A pool, or a tier, whose emptiest pool is then used.',
  metavar: 'pool',
  takes: 'word',
  required: true,
  prepositions: ['in', 'from'],
  control: {
    kind: 'lookup',
    async search(query, scope) {
      const optionsOf = ({ control }: Field<unknown>, text: string) =>
        'search' in control ? control.search(text, scope) : [];
      const [pools, tiers] = await Promise.all([optionsOf(poolField, query), optionsOf(tierField, '')]);
      const usable = tiers
        .filter(({ detail }) => detail !== `${formatSize(0)} free`)
        .map(({ value, detail }) => ({ ...tierOption(value), detail }));
      // One letter of "Any" or "pool" would bring up every tier.
      const fits = ({ value, label }: FieldOption) =>
        createNameContainsTest(query)(value.slice(TIER_OPTION.length)) ||
        normalizeName(label).startsWith(normalizeName(query));
      return [...pools, ...usable.filter(fits)];
    },
  },
  async read(words, scope) {
    const typed = words.join(' ');
    if (typed.startsWith(TIER_OPTION)) return tierField.read([typed.slice(TIER_OPTION.length)], scope);
    try {
      return await poolField.read(words, scope);
    } catch (error) {
      const isAbsent = error instanceof Refusal && !(error instanceof CouldNotCheck) && error.corrections.length < 2;
      const tier = isAbsent && (await scope.finder.all(TIER_KIND)).find(({ name }) => isSameName(name, typed));
      if (!tier) throw error;
      // It could as well be a pool's name cut short, so the tier is only offered.
      const anyPool = { typed, meant: TIER_OPTION + tier.name, label: `any ${tier.name} pool` };
      throw new Refusal(error.text, error.field, [...error.corrections, anyPool]);
    }
  },
  chosen: (value) => (typeof value === 'string' ? [tierOption(value)] : (poolField.chosen?.(value) ?? [])),
};

const tierOption = (name: string): FieldOption => ({ value: TIER_OPTION + name, label: `Any ${name} pool` });

/** `--tier`, which a form shows in the field above. */
export const tierFlagHiddenFromForm: Field<string | undefined> = {
  ...hiddenFromForm(optional(tierField)),
  shownIn: { field: 'pool', as: (name) => TIER_OPTION + name },
};

/** The pool for new volumes. HID could choose one for a tier, but then the plan could not say which, nor hold it to that. */
export async function choosePool(
  finder: ResourceFinder,
  pool: Pool | undefined,
  tier: string | undefined,
  bytes: number,
  promisedFrom: (pool: Pool) => number = () => 0,
): Promise<Pool> {
  if (pool && !takesVolumes(pool))
    throw new Refusal(`${displayName(POOL_KIND, pool)} ${whyPoolTakesNoNewVolumes(pool)}.`, 'pool');
  if (pool && tier && !inTier(pool, tier)) {
    throw new Refusal(
      `${displayName(POOL_KIND, pool)} is not a ${tier} pool. Give the pool or the tier alone.`,
      'tier',
    );
  }
  if (pool) return pool;

  const pools = (await finder.all(POOL_KIND)).filter((each) => tier !== undefined && inTier(each, tier));
  const systems = unique(pools.map(({ systemId }) => systemId));
  if (systems.length > 1)
    throw new Refusal(
      `There are ${tier} pools on ${joinAsShortList(systems)}. Say which system.`,
      'system',
      systems.map((meant) => ({ meant })),
    );
  finder.requireAllSeen(POOL_KIND);

  const emptiestFirst = pools
    .filter(isInService)
    .sort((a, b) => percentOfPoolCapacity(a, a.used) - percentOfPoolCapacity(b, b.used));
  const chosen =
    emptiestFirst.find((each) => bytesUnderSubscriptionLimit(each) - promisedFrom(each) >= bytes) ??
    emptiestFirst[0] ??
    pools[0];
  if (!chosen) throw new Refusal(`There is no ${tier} pool here. Choose another tier, or a pool.`, 'tier');
  finder.settle(POOL_KIND, chosen);
  return chosen;
}
