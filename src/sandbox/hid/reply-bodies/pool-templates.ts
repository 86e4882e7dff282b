import type { Pool, StorageEstate } from '../state/estate.ts';
import { describeDiskSpec, RAID_LAYOUTS } from '../state/hardware-specs.ts';
import { type AlikeParityGroups, alikeParityGroupsFor, possiblePoolSizes } from '../state/pool-templates.ts';
import { POOL_DEFAULTS } from '../state/pools.ts';
import { subscriptionLimitBody } from './pools.ts';

const offerBody = (offer: AlikeParityGroups) => ({
  description: `${describeDiskSpec(offer.spec)}, ${offer.layout}`,
  diskType: offer.spec.type,
  speed: offer.spec.speed,
  capacity: { bytes: offer.spec.size },
  raidLevel: RAID_LAYOUTS[offer.layout].level,
  raidLayout: offer.layout,
  availableSizesInBytes: possiblePoolSizes(offer).map(String),
});

/** For a pool that exists, each size is an amount to add, not a new total. */
export function poolTemplateBody(estate: StorageEstate, systemId: string, pool?: Pool) {
  const { thresholds, subscriptionLimit } = pool ?? POOL_DEFAULTS;
  const offers = alikeParityGroupsFor(estate, systemId, pool);
  return {
    label: pool?.label ?? '',
    utilizationThreshold1: thresholds[0],
    utilizationThreshold2: thresholds[1],
    subscriptionLimit: subscriptionLimitBody(subscriptionLimit),
    tiers: estate.tiers
      .map((tier) => ({
        name: tier.name,
        templateSubTiers: offers.filter((offer) => offer.tier === tier).map(offerBody),
      }))
      .filter(({ templateSubTiers }) => templateSubTiers.length > 0),
  };
}
