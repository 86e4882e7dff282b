import { poolCapacityByTier } from './capacity.ts';
import { itemsOnSystem, OperationRefused, type Pool, type StorageEstate, type Tier } from './estate.ts';
import {
  type DiskSpec,
  isSameDiskSpec,
  type ParityGroup,
  parityGroupCapacity,
  RAID_LAYOUTS,
  type RaidLayout,
} from './hardware-specs.ts';
import { isParityGroupAvailable } from './parity-groups.ts';
import { tierOfDiskSpec } from './tiers.ts';

/** Available parity groups that are alike in disks and layout. A pool takes a whole number of them. */
export type AlikeParityGroups = { tier: Tier; spec: DiskSpec; layout: RaidLayout; groups: ParityGroup[] };

/** A size, and whichever of the other properties the caller cares about. */
export type PoolCapacityRequest = Partial<DiskSpec> & {
  bytes: number;
  tierName?: string;
  level?: string;
  layout?: string;
};

export const possiblePoolSizes = (offer: AlikeParityGroups): number[] =>
  offer.groups.map((_, index) => (index + 1) * parityGroupCapacity(offer));

/** An HTI pool cannot become tiered, so it is offered only the tier that it has. */
export function alikeParityGroupsFor(estate: StorageEstate, systemId: string, pool?: Pool): AlikeParityGroups[] {
  const tiers = pool?.type === 'HTI' ? poolCapacityByTier(estate, pool).map(({ tier }) => tier) : estate.tiers;
  const offers: AlikeParityGroups[] = [];
  for (const group of itemsOnSystem(estate.parityGroups, systemId)) {
    const { spec, layout } = group;
    const tier = tierOfDiskSpec(estate, spec);
    if (!tier || !tiers.includes(tier) || !isParityGroupAvailable(estate, group)) continue;
    const alike = offers.find((offer) => offer.layout === layout && isSameDiskSpec(offer.spec, spec));
    if (alike) alike.groups.push(group);
    else offers.push({ tier, spec, layout, groups: [group] });
  }
  return offers;
}

const suits = ({ tier, spec, layout }: AlikeParityGroups, choice: PoolCapacityRequest): boolean =>
  [
    [choice.tierName, tier.name],
    [choice.type, spec.type],
    [choice.speed, spec.speed],
    [choice.size, spec.size],
    [choice.level, RAID_LAYOUTS[layout].level],
    [choice.layout, layout],
  ].every(([wanted, actual]) => wanted === undefined || wanted === actual);

/** Takes the groups out of `offers`, so that two choices cannot get the same one. */
export const takeRequestedParityGroups = (offers: AlikeParityGroups[], choices: PoolCapacityRequest[]): ParityGroup[] =>
  choices.flatMap((choice) => {
    const suitable = offers.filter((offer) => suits(offer, choice));
    const offer = suitable.find((candidate) => possiblePoolSizes(candidate).includes(choice.bytes));
    if (offer) return offer.groups.splice(0, choice.bytes / parityGroupCapacity(offer));
    const sizes = suitable.flatMap(possiblePoolSizes).join(', ') || 'none';
    throw new OperationRefused(
      `${choice.bytes} bytes is not a size on offer for ${choice.tierName ?? choice.type}. On offer: ${sizes}.`,
    );
  });
