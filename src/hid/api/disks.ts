import { z } from 'zod';
import { apiPath, listRead, postCall, recordRead } from '../endpoint.ts';
import { bytes, enumValue, id, lenientOptional, number, text } from '../reply-values.ts';

/** What makes disks interchangeable. Flash has no speed, or a speed of 0. */
export interface DiskSpec {
  type: string;
  speed?: number | undefined;
  capacity?: number | undefined;
}

const media = enumValue('SAS', 'SATA', 'SSD', 'FMD');
export const diskType = z.union([z.object({ media }).transform((wire) => wire.media), media]).catch('');

const diskFields = z.object({
  diskId: id,
  location: text,
  type: diskType,
  speed: lenientOptional(number),
  capacityInBytes: lenientOptional(bytes),
  purpose: enumValue('Data', 'Spare', 'Data swapped', 'Reserved', 'Free'),
  parityGroupId: lenientOptional(id),
  model: text,
  serialNumber: text,
  version: text,
});

const diskOn = (systemId: string) =>
  diskFields.transform(({ diskId, capacityInBytes, ...rest }) => ({
    systemId,
    id: diskId,
    capacity: capacityInBytes,
    ...rest,
  }));
export type Disk = z.infer<ReturnType<typeof diskOn>>;

const pathOf = (systemId: string, diskId: string): string => apiPath`/storage-systems/${systemId}/disks/${diskId}`;

export const diskApi = {
  list: (systemId: string) => listRead(apiPath`/storage-systems/${systemId}/disks`, 'disks', diskOn(systemId)),
  get: (systemId: string, diskId: string) => recordRead(pathOf(systemId, diskId), 'disks', diskOn(systemId)),
  setSpare: (disk: Pick<Disk, 'systemId' | 'id'>, spare: boolean) =>
    postCall(pathOf(disk.systemId, disk.id), { hotSpare: spare ? 'Yes' : 'No' }),
};
