import { totalPoolUsage } from '../state/capacity.ts';
import { itemsOnSystem, POOL_TYPES, type Pool, type StorageEstate, type StorageSystem } from '../state/estate.ts';
import type { ClockSettings } from '../state/settings.ts';
import { subscriptionLimitBody } from './pools.ts';

const LICENSED_POOLS: Record<string, readonly Pool['type'][]> = {
  'Dynamic Provisioning': POOL_TYPES,
  'Dynamic Tiering': ['HDT'],
  'Thin Image': ['HTI'],
};

export const systemNameAndContactBody = ({ nickname, settings }: StorageSystem) => ({
  storageSystemName: nickname,
  location: settings.location,
  contact: settings.contact,
});

export const clockSettingsBody = ({ aheadMs, timeZone, ntp }: ClockSettings, now: number) => ({
  time: String(Math.floor((now + aheadMs) / 1000)),
  timeZone,
  ntp,
});

export const licenseBodies = (estate: StorageEstate, system: StorageSystem) =>
  system.settings.licenses.map(({ product, installed, permitted }) => {
    const pools = itemsOnSystem(estate.pools, system.id).filter(({ type }) => LICENSED_POOLS[product]?.includes(type));
    return {
      productName: product,
      installed,
      licenseCapacity: {
        permitted: subscriptionLimitBody(installed ? permitted : 0),
        usedCapacity: String(totalPoolUsage(estate, pools).capacity),
      },
    };
  });
