import { itemsOnSystem, OperationRefused, type StorageEstate } from './estate.ts';
import type { Disk } from './hardware-specs.ts';

export const isDiskFree = (disk: Disk): boolean => !disk.spare && disk.parityGroupId === null;

export const freeDisks = (estate: StorageEstate, systemId: string): Disk[] =>
  itemsOnSystem(estate.disks, systemId).filter(isDiskFree);

export function requireDiskFree(disk: Disk): void {
  if (isDiskFree(disk)) return;
  const use = disk.spare ? 'a hot spare' : `in parity group ${disk.parityGroupId}`;
  throw new OperationRefused(`Disk ${disk.id} (${disk.location}) is ${use}.`);
}

export function setHotSpare(disk: Disk, spare: boolean): void {
  if (spare) requireDiskFree(disk);
  else if (!disk.spare) throw new OperationRefused(`Disk ${disk.id} (${disk.location}) is not a hot spare.`);
  disk.spare = spare;
}
