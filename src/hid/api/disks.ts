import { z } from 'zod';
import { many, one, path, post } from '../endpoint.ts';
import { bytes, id, maybe, number, text, word } from '../values.ts';

/** What makes disks interchangeable. Flash has no speed, or a speed of 0. */
export interface DiskSpec {
  type: string;
  speed?: number | undefined;
  capacity?: number | undefined;
}

const media = word('SAS', 'SATA', 'SSD', 'FMD');
export const diskType = z.union([z.object({ media }).transform((wire) => wire.media), media]).catch('');

const diskOn = (systemId: string) =>
  z
    .object({
      diskId: id,
      location: text,
      type: diskType,
      speed: maybe(number),
      capacityInBytes: maybe(bytes),
      purpose: word('Data', 'Spare', 'Data swapped', 'Reserved', 'Free'),
      parityGroupId: maybe(id),
      model: text,
      serialNumber: text,
      version: text,
    })
    .transform(({ diskId, capacityInBytes, ...rest }) => ({
      systemId,
      id: diskId,
      capacity: capacityInBytes,
      ...rest,
    }));
export type Disk = z.infer<ReturnType<typeof diskOn>>;

const pathOf = (systemId: string, diskId: string): string => path`/storage-systems/${systemId}/disks/${diskId}`;

export const diskApi = {
  list: (systemId: string) => many(path`/storage-systems/${systemId}/disks`, 'disks', diskOn(systemId)),
  get: (systemId: string, diskId: string) => one(pathOf(systemId, diskId), 'disks', diskOn(systemId)),
  setSpare: (disk: Pick<Disk, 'systemId' | 'id'>, spare: boolean) =>
    post(pathOf(disk.systemId, disk.id), { hotSpare: spare ? 'Yes' : 'No' }),
};
