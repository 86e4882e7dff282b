import { percentUsed, poolUsage } from './capacity.ts';
import {
  type AlertLevel,
  type FailedPart,
  type HardwareComponent,
  itemsOnSystem,
  type StorageEstate,
} from './estate.ts';

export type HardwarePartFailure = { level?: AlertLevel; location?: string; description?: string };

const PARTS: Record<HardwareComponent, { noun: string; prefix: string }> = {
  disk: { noun: 'Drive', prefix: 'HDD00-0' },
  powerSupply: { noun: 'Power supply', prefix: 'DKCPS-' },
  battery: { noun: 'Battery', prefix: 'BAT-' },
  fan: { noun: 'Fan', prefix: 'FAN-' },
  port: { noun: 'Channel board', prefix: 'CHB-' },
  cache: { noun: 'Cache module', prefix: 'DIMM-' },
  memory: { noun: 'Shared memory module', prefix: 'SM-' },
  processor: { noun: 'Processor', prefix: 'MPU-' },
};

const CLEARED_TOGETHER: HardwareComponent[] = ['port', 'processor'];

export function updatePoolAlerts(estate: StorageEstate, now: number): void {
  for (const pool of estate.pools) {
    const percent = percentUsed(poolUsage(estate, pool));
    const [warning, critical] = pool.thresholds;
    const level = percent > critical ? 'critical' : percent > warning ? 'warning' : undefined;
    if (level !== pool.alert?.level) pool.alert = level && { level, since: now };
  }
}

const failedParts = (estate: StorageEstate, systemId: string, component: HardwareComponent): FailedPart[] =>
  itemsOnSystem(estate.failedParts, systemId).filter((part) => part.component === component);

export function failHardwarePart(
  estate: StorageEstate,
  systemId: string,
  component: HardwareComponent,
  failure: HardwarePartFailure,
  now: number,
): void {
  const others = failedParts(estate, systemId, component);
  const { noun, prefix } = PARTS[component];
  const disks = component === 'disk' ? itemsOnSystem(estate.disks, systemId) : [];
  const healthy = disks.find((disk) => !others.some((part) => part.location === disk.location));
  const { level = 'critical', location = healthy?.location ?? `${prefix}${others.length + 1}` } = failure;
  const diskSpec = (disks.find((disk) => disk.location === location) ?? healthy)?.spec;
  const description =
    failure.description ?? `${noun} ${location} ${level === 'critical' ? 'has failed' : 'is degraded'}.`;
  const earlier = others.find((part) => part.location === location);
  estate.failedParts = estate.failedParts.filter((part) => part !== earlier);
  estate.failedParts.push({ systemId, component, location, diskSpec, level, description, since: now, repaired: false });
}

export function repairHardwareParts(estate: StorageEstate, systemId: string, component: HardwareComponent): void {
  for (const part of failedParts(estate, systemId, component)) part.repaired = true;
  const kinds = CLEARED_TOGETHER.includes(component) ? CLEARED_TOGETHER : [component];
  const parts = kinds.flatMap((kind) => failedParts(estate, systemId, kind));
  if (parts.every((part) => part.repaired)) {
    estate.failedParts = estate.failedParts.filter((part) => !parts.includes(part));
  }
}

/** Disks are reported one by one. Any other component has a single alert, which shows its latest worst part. */
export function hardwareAlerts(estate: StorageEstate, systemId: string, component: HardwareComponent): FailedPart[] {
  const parts = failedParts(estate, systemId, component);
  if (component === 'disk') return parts;
  const worst = parts.findLast((part) => part.level === 'critical') ?? parts.at(-1);
  return worst ? [worst] : [];
}
