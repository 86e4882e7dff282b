import { tierShares } from './capacity.ts';
import { type Estate, itemsOnSystem, OperationRefused, type Pool, type Tier } from './estate.ts';
import { capacityOf, type DiskSpec, LAYOUTS, type Layout, type ParityGroup, sameSpec } from './media.ts';
import { isAvailable } from './parity-groups.ts';
import { tierOf } from './tiers.ts';

/** Available parity groups that are alike in disks and layout. A pool takes a whole number of them. */
export type AlikeParityGroups = { tier: Tier; spec: DiskSpec; layout: Layout; groups: ParityGroup[] };

/** A size, and whichever of the other properties the caller cares about. */
export type PoolCapacityRequest = Partial<DiskSpec> & {
  bytes: number;
  tierName?: string;
  level?: string;
  layout?: string;
};

export const possiblePoolSizes = (offer: AlikeParityGroups): number[] =>
  offer.groups.map((_, index) => (index + 1) * capacityOf(offer));

/** An HTI pool cannot become tiered, so it is offered only the tier that it has. */
export function alikeParityGroupsFor(estate: Estate, systemId: string, pool?: Pool): AlikeParityGroups[] {
  const tiers = pool?.type === 'HTI' ? tierShares(estate, pool).map(({ tier }) => tier) : estate.tiers;
  const offers: AlikeParityGroups[] = [];
  for (const group of itemsOnSystem(estate.parityGroups, systemId)) {
    const { spec, layout } = group;
    const tier = tierOf(estate, spec);
    if (!tier || !tiers.includes(tier) || !isAvailable(estate, group)) continue;
    const alike = offers.find((offer) => offer.layout === layout && sameSpec(offer.spec, spec));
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
    [choice.level, LAYOUTS[layout].level],
    [choice.layout, layout],
  ].every(([wanted, actual]) => wanted === undefined || wanted === actual);

/** Takes the groups out of `offers`, so that two choices cannot get the same one. */
export const takeGroups = (offers: AlikeParityGroups[], choices: PoolCapacityRequest[]): ParityGroup[] =>
  choices.flatMap((choice) => {
    const suitable = offers.filter((offer) => suits(offer, choice));
    const offer = suitable.find((candidate) => possiblePoolSizes(candidate).includes(choice.bytes));
    if (offer) return offer.groups.splice(0, choice.bytes / capacityOf(offer));
    const sizes = suitable.flatMap(possiblePoolSizes).join(', ') || 'none';
    throw new OperationRefused(
      `${choice.bytes} bytes is not a size on offer for ${choice.tierName ?? choice.type}. On offer: ${sizes}.`,
    );
  });
