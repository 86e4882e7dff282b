import { type Estate, OperationRefused, sameName, type Tier } from './estate.ts';
import type { DiskSpec } from './media.ts';

export const tierOf = (estate: Estate, spec: DiskSpec): Tier | undefined =>
  estate.tiers.find(({ disks }) => disks.some(({ type, speed }) => type === spec.type && speed === spec.speed));

export function renameTier(estate: Estate, tier: Tier, name: string): void {
  if (estate.tiers.some((other) => other !== tier && sameName(other.name, name))) {
    throw new OperationRefused(`A tier named ${name} already exists.`);
  }
  tier.name = name;
}
