import { type Estate, itemsOnSystem, OperationRefused } from './estate.ts';
import type { Disk } from './media.ts';

export const isFree = (disk: Disk): boolean => !disk.spare && disk.parityGroupId === null;

export const freeDisks = (estate: Estate, systemId: string): Disk[] =>
  itemsOnSystem(estate.disks, systemId).filter(isFree);

export function checkFree(disk: Disk): void {
  if (isFree(disk)) return;
  const use = disk.spare ? 'a hot spare' : `in parity group ${disk.parityGroupId}`;
  throw new OperationRefused(`Disk ${disk.id} (${disk.location}) is ${use}.`);
}

export function setSpare(disk: Disk, spare: boolean): void {
  if (spare) checkFree(disk);
  else if (!disk.spare) throw new OperationRefused(`Disk ${disk.id} (${disk.location}) is not a hot spare.`);
  disk.spare = spare;
}
