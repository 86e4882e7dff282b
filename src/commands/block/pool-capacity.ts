import { type Part, table, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { formatSize, parseSize } from '../../basics/sizes.ts';
import { code, say } from '../../basics/text.ts';
import { listOf, sameWord, unique } from '../../basics/words.ts';
import type { Args } from '../../changes/plan.ts';
import type { ParityGroup } from '../../hid/api/parity-groups.ts';
import type { PoolOption } from '../../hid/api/pool-templates.ts';
import { describeDisk, describeRaid, mediaOf, PARITY_GROUP } from '../../inventory/block-kinds.ts';
import { type Kind, keyOf, resourceOf, shortKeyOf, TIER } from '../../inventory/kinds.ts';
import type { Scope } from '../context.ts';
import { advanced, type Field, optional, type Values } from '../fields/field.ts';
import { several, word } from '../fields/plain.ts';
import { nameFrom, reference } from '../fields/references.ts';
import { sizeColumn, sum } from '../listing.ts';
import { templates } from './template.ts';

// Where a pool's capacity comes from: shared by `pool create`, `pool expand` and `pool update`.

/** Sizes are shown rounded, so one that is typed back can be this much over. */
const ROUNDING = 1.005;

export const freeParityGroups = (label: string, hint: string): Field<ParityGroup[]> =>
  several(
    reference(PARITY_GROUP, { label, hint }, ({ status }) => status === 'Available'),
    64,
  );

const size: Field<number> = {
  ...word(
    { label: 'Size', hint: 'In place of a template: the least that you need.', example: '5TiB' },
    'size',
    (typed) => parseSize(typed.replace(/^\+\s*/, '')),
  ),
  takes: 'size',
};

const tier = nameFrom(
  { label: 'Tier', hint: 'For a size, when several tiers are on offer.' },
  'tier',
  async ({ finder }) => (await finder.all(TIER)).map(({ name }) => ({ label: name })),
);

export const capacityFields = (kind: Kind<PoolOption>, hint: string) => ({
  template: optional(templates(kind, hint)),
  size: optional(size),
  tier: advanced(optional(tier)),
  parityGroups: advanced(optional(freeParityGroups('Parity groups', 'In place of a template or a size.'))),
});

interface Capacity {
  options: PoolOption[];
  groupIds: string[];
  bytes: number;
  tiers: string[];
  parts: Part[];
  resources: string[];
  choices: Args;
}

/** As in "Gold 5 TiB or 10 TiB; Silver 8 TiB". */
export const describeOptions = (options: PoolOption[]): string =>
  unique(options.map((option) => option.tier))
    .map((name) => {
      const sizes = options.filter((option) => option.tier === name).map((option) => option.size);
      return `${name} ${listOf(unique(sizes.sort((a, b) => a - b).map(formatSize)), 'or')}`;
    })
    .join('; ');

const noCapacity = (systemId: string) =>
  say`${systemId} has no free parity group that fits. Create one first: ${code(`/hid parity-group create --system ${systemId}`)}`;

export async function fromGroups(groups: ParityGroup[], { finder }: Pick<Scope, 'finder'>): Promise<Capacity> {
  const unfit = groups.find(({ status }) => status !== 'Available');
  if (unfit) {
    const remedy =
      unfit.status === 'Uninitialized'
        ? say`Initialize it first: ${code(`/hid parity-group initialize ${keyOf(PARITY_GROUP, unfit)}`)}`
        : 'Choose one that is available.';
    throw new Refusal(say`Parity group ${unfit.id} is ${unfit.status.toLowerCase()}. ${remedy}`, 'parityGroups');
  }
  const tiers = groups.length > 0 ? await finder.all(TIER) : [];
  const tierOf = ({ disk }: ParityGroup) =>
    tiers.find(({ disks }) => disks?.map(mediaOf).includes(mediaOf(disk)))?.name;
  const sizeOf = (group: ParityGroup) => group.free ?? group.capacity;
  const columns = {
    'Parity group': (group: ParityGroup) => group.id,
    Disks: (group: ParityGroup) => describeDisk(group.disk),
    RAID: describeRaid,
    Size: sizeColumn(sizeOf),
  };
  return {
    options: [],
    groupIds: groups.map(({ id }) => id),
    bytes: sum(groups, sizeOf),
    tiers: unique(groups.flatMap((group) => tierOf(group) ?? [])),
    parts: groups.length > 0 ? [table(groups, columns)] : [],
    resources: groups.map((group) => resourceOf(PARITY_GROUP, group)),
    choices: {},
  };
}

/** The smallest size on offer that is enough. A pool takes whole parity groups, so few sizes are possible. */
function optionOfSize(kind: Kind<PoolOption>, offered: PoolOption[], bytes: number, tierName?: string): PoolOption {
  if (tierName === undefined && unique(offered.map((option) => option.tier)).length > 1) {
    throw new Refusal(`Say which. HID offers ${describeOptions(offered)}.`, 'tier');
  }
  const enough = offered
    .filter((option) => option.size * ROUNDING >= bytes && sameWord(option.tier, tierName ?? option.tier))
    .sort((a, b) => a.size - b.size);
  const [best] = enough;
  if (!best) {
    throw new Refusal(`HID offers only ${describeOptions(offered)}. For more, create parity groups first.`, 'size');
  }
  const rivals = enough.filter((option) => option.size === best.size);
  if (rivals.length === 1) return best;
  const keys = rivals.map((option) => `${keyOf(kind, option)} (${kind.describe(option)})`);
  throw new Refusal(`Several kinds of parity group make that size. Choose ${listOf(keys, 'or')}.`, 'template');
}

export async function chooseCapacity(
  kind: Kind<PoolOption>,
  systemId: string,
  values: Values<ReturnType<typeof capacityFields>>,
  { finder }: Scope,
  usualTier?: string,
): Promise<Capacity> {
  const given = (['template', 'size', 'parityGroups'] as const).filter((name) => values[name] !== undefined);
  if (given.length > 1) throw new Refusal('Give only one of a template, a size and parity groups.', given[1]);
  if (values.tier && values.size === undefined) throw new Refusal('A tier goes with a size.', 'tier');
  if (values.parityGroups) return fromGroups(values.parityGroups, { finder });

  const offered = await finder.all(kind);
  if (offered.length === 0) throw new Refusal(noCapacity(systemId));
  const options = values.template ?? [optionOfSize(kind, offered, values.size ?? 0, values.tier ?? usualTier)];
  if (unique(options.map(kind.describe)).length < options.length) {
    throw new Refusal('Those sizes come from the same parity groups. Choose one of them.', 'template');
  }
  const bytes = sum(options, (option) => option.size);
  const asked = values.size ?? bytes;
  return {
    options,
    groupIds: [],
    bytes,
    tiers: unique(options.map((option) => option.tier)),
    parts: [
      table(options, {
        Tier: (option) => option.tier,
        Disks: (option) => describeDisk(option.disk),
        RAID: describeRaid,
        Size: sizeColumn((option) => option.size),
      }),
      ...(bytes > asked * ROUNDING
        ? [warning(`A pool takes whole parity groups, so ${formatSize(asked)} is rounded up to ${formatSize(bytes)}.`)]
        : []),
    ],
    resources: [],
    choices: { template: options.map((option) => shortKeyOf(kind, option)), size: [], tier: [] },
  };
}
