import type { CommandArgs } from '../../../changes/plan.ts';
import type { CommandScope } from '../../../command-kit/context.ts';
import { listField, wordField } from '../../../command-kit/fields/basic.ts';
import { type Field, type FieldValues, inAdvancedSection, optional } from '../../../command-kit/fields/field.ts';
import { nameFromListField, resourceField } from '../../../command-kit/fields/references.ts';
import { sumOf } from '../../../command-kit/lists.ts';
import type { ParityGroup } from '../../../hid/api/parity-groups.ts';
import type { PoolSizeOption } from '../../../hid/api/pool-templates.ts';
import {
  describeDiskTypeAndSpeed,
  describeRaid,
  diskSpecDisplayName,
  PARITY_GROUP_KIND,
} from '../../../inventory/kinds/hardware.ts';
import { type ResourceKind, resourceId, shortUniqueKey, uniqueKey } from '../../../inventory/kinds/kind.ts';
import { TIER_KIND } from '../../../inventory/kinds/storage.ts';
import { groupedBy } from '../../../runtime/grouping.ts';
import { sizeColumn } from '../../../text/columns.ts';
import { type DocumentPart, table, warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { formatSize, parseSize } from '../../../text/sizes.ts';
import { isSameName, joinAsShortList, unique } from '../../../text/words.ts';
import { templateChoicesField } from './template-field.ts';

// Where a pool's capacity comes from: shared by `pool create`, `pool expand` and `pool update`.

/** Sizes are shown rounded, so one that is typed back can be this much over. */
const ROUNDING = 1.005;

export const freeParityGroupsField = (label: string, hint: string): Field<ParityGroup[]> =>
  listField(
    resourceField(PARITY_GROUP_KIND, { label, hint }, ({ status }) => status === 'Available'),
    64,
  );

const size: Field<number> = {
  ...wordField(
    { label: 'Size', hint: 'In place of a template: the least that you need.', example: '5TiB' },
    'size',
    (typed) => parseSize(typed.replace(/^\+\s*/, '')),
  ),
  takes: 'size',
};

const tier = nameFromListField(
  { label: 'Tier', hint: 'For a size, when several tiers are on offer.' },
  'tier',
  async ({ finder }) => (await finder.all(TIER_KIND)).map(({ name }) => ({ label: name })),
);

export const newPoolCapacityFields = (kind: ResourceKind<PoolSizeOption>, hint: string) => ({
  template: optional(templateChoicesField(kind, hint)),
  size: optional(size),
  tier: inAdvancedSection(optional(tier)),
  parityGroups: inAdvancedSection(
    optional(freeParityGroupsField('Parity groups', 'In place of a template or a size.')),
  ),
});

interface Capacity {
  options: PoolSizeOption[];
  groupIds: string[];
  bytes: number;
  tiers: string[];
  parts: DocumentPart[];
  resources: string[];
  choices: CommandArgs;
}

/** As in "Gold 5 TiB or 10 TiB; Silver 8 TiB". */
export const describePoolOptions = (options: PoolSizeOption[]): string =>
  unique(options.map((option) => option.tier))
    .map((name) => {
      const sizes = options.filter((option) => option.tier === name).map((option) => option.size);
      return `${name} ${joinAsShortList(unique(sizes.sort((a, b) => a - b).map(formatSize)), 'or')}`;
    })
    .join('; ');

const noCapacity = (systemId: string) =>
  richText`${systemId} has no free parity group that fits. Create one first: ${commandToType(`parity-group create --system ${systemId}`)}`;

export async function requireCapacityOfParityGroups(
  groups: ParityGroup[],
  { finder }: Pick<CommandScope, 'finder'>,
): Promise<Capacity> {
  const unfit = groups.find(({ status }) => status !== 'Available');
  if (unfit) {
    const remedy =
      unfit.status === 'Uninitialized'
        ? richText`Initialize it first: ${commandToType(`parity-group initialize ${uniqueKey(PARITY_GROUP_KIND, unfit)}`)}`
        : 'Choose one that is available.';
    throw new Refusal(richText`Parity group ${unfit.id} is ${unfit.status.toLowerCase()}. ${remedy}`, 'parityGroups');
  }
  const tiers = groups.length > 0 ? await finder.all(TIER_KIND) : [];
  const tierOf = ({ disk }: ParityGroup) =>
    tiers.find(({ disks }) => disks?.map(describeDiskTypeAndSpeed).includes(describeDiskTypeAndSpeed(disk)))?.name;
  const sizeOf = (group: ParityGroup) => group.free ?? group.capacity;
  const columns = {
    'Parity group': (group: ParityGroup) => group.id,
    Disks: (group: ParityGroup) => diskSpecDisplayName(group.disk),
    RAID: describeRaid,
    Size: sizeColumn(sizeOf),
  };
  return {
    options: [],
    groupIds: groups.map(({ id }) => id),
    bytes: sumOf(groups, sizeOf),
    tiers: unique(groups.flatMap((group) => tierOf(group) ?? [])),
    parts: groups.length > 0 ? [table(groups, columns)] : [],
    resources: groups.map((group) => resourceId(PARITY_GROUP_KIND, group)),
    choices: {},
  };
}

/** The smallest size on offer that is enough. A pool takes whole parity groups, so few sizes are possible. */
function optionOfSize(
  kind: ResourceKind<PoolSizeOption>,
  offered: PoolSizeOption[],
  bytes: number,
  tierName?: string,
): PoolSizeOption {
  if (tierName === undefined && unique(offered.map((option) => option.tier)).length > 1) {
    throw new Refusal(`Say which. HID offers ${describePoolOptions(offered)}.`, 'tier');
  }
  const enough = offered.filter((option) => option.size * ROUNDING >= bytes).sort((a, b) => a.size - b.size);
  const ofTier = enough.filter((option) => isSameName(option.tier, tierName ?? option.tier));
  const [best] = ofTier;
  if (!best && enough.length > 0) {
    const corrections = groupedBy(enough, (option) => option.tier).map(([smallest]) => ({
      meant: smallest.tier,
      label: `${smallest.tier} ${formatSize(smallest.size)}`,
    }));
    throw new Refusal(
      `HID offers no ${tierName} of that size, only ${describePoolOptions(offered)}.`,
      'tier',
      corrections,
    );
  }
  if (!best) {
    throw new Refusal(`HID offers only ${describePoolOptions(offered)}. For more, create parity groups first.`, 'size');
  }
  const rivals = ofTier.filter((option) => option.size === best.size);
  if (rivals.length === 1) return best;
  const keys = rivals.map((option) => `${uniqueKey(kind, option)} (${kind.describe(option)})`);
  throw new Refusal(`Several kinds of parity group make that size. Choose ${joinAsShortList(keys, 'or')}.`, 'template');
}

export async function choosePoolCapacity(
  kind: ResourceKind<PoolSizeOption>,
  systemId: string,
  values: FieldValues<ReturnType<typeof newPoolCapacityFields>>,
  { finder }: CommandScope,
  usualTier?: string,
): Promise<Capacity> {
  const given = (['template', 'size', 'parityGroups'] as const).filter((name) => values[name] !== undefined);
  if (given.length > 1) throw new Refusal('Give only one of a template, a size and parity groups.', given[1]);
  if (values.tier && values.size === undefined) throw new Refusal('A tier goes with a size.', 'tier');
  if (values.parityGroups) return requireCapacityOfParityGroups(values.parityGroups, { finder });

  const offered = await finder.all(kind);
  if (offered.length === 0) throw new Refusal(noCapacity(systemId));
  const options = values.template ?? [optionOfSize(kind, offered, values.size ?? 0, values.tier ?? usualTier)];
  if (unique(options.map(kind.describe)).length < options.length) {
    throw new Refusal('Those sizes come from the same parity groups. Choose one of them.', 'template');
  }
  const bytes = sumOf(options, (option) => option.size);
  const asked = values.size ?? bytes;
  return {
    options,
    groupIds: [],
    bytes,
    tiers: unique(options.map((option) => option.tier)),
    parts: [
      table(options, {
        Tier: (option) => option.tier,
        Disks: (option) => diskSpecDisplayName(option.disk),
        RAID: describeRaid,
        Size: sizeColumn((option) => option.size),
      }),
      ...(bytes > asked * ROUNDING
        ? [warning(`A pool takes whole parity groups, so ${formatSize(asked)} is rounded up to ${formatSize(bytes)}.`)]
        : []),
    ],
    resources: [],
    choices: { template: options.map((option) => shortUniqueKey(kind, option)), size: [], tier: [] },
  };
}
