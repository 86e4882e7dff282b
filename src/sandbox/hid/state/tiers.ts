import { isSameName, OperationRefused, type StorageEstate, type Tier } from './estate.ts';
import type { DiskSpec } from './hardware-specs.ts';

export const tierOfDiskSpec = (estate: StorageEstate, spec: DiskSpec): Tier | undefined =>
  estate.tiers.find(({ disks }) => disks.some(({ type, speed }) => type === spec.type && speed === spec.speed));

export function renameTier(estate: StorageEstate, tier: Tier, name: string): void {
  if (estate.tiers.some((other) => other !== tier && isSameName(other.name, name))) {
    throw new OperationRefused(`A tier named ${name} already exists.`);
  }
  tier.name = name;
}
