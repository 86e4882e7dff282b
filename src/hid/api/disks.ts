import { z } from 'zod';
import { apiPath, defineListRead, defineRecordRead, postCall } from '../endpoint.ts';
import {
  hidBytesSchema,
  hidEnumSchemaFor,
  hidIdSchema,
  hidNumberSchema,
  hidTextSchema,
  undefinedIfInvalid,
} from '../reply-values.ts';

/** What makes disks interchangeable. Flash has no speed, or a speed of 0. */
export interface DiskSpec {
  type: string;
  speed?: number | undefined;
  capacity?: number | undefined;
}

const media = hidEnumSchemaFor('SAS', 'SATA', 'SSD', 'FMD');
export const diskTypeSchema = z.union([z.object({ media }).transform((wire) => wire.media), media]).catch('');

const diskFields = z.object({
  diskId: hidIdSchema,
  location: hidTextSchema,
  type: diskTypeSchema,
  speed: undefinedIfInvalid(hidNumberSchema),
  capacityInBytes: undefinedIfInvalid(hidBytesSchema),
  purpose: hidEnumSchemaFor('Data', 'Spare', 'Data swapped', 'Reserved', 'Free'),
  parityGroupId: undefinedIfInvalid(hidIdSchema),
  model: hidTextSchema,
  serialNumber: hidTextSchema,
  version: hidTextSchema,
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
  list: (systemId: string) => defineListRead(apiPath`/storage-systems/${systemId}/disks`, 'disks', diskOn(systemId)),
  get: (systemId: string, diskId: string) => defineRecordRead(pathOf(systemId, diskId), 'disks', diskOn(systemId)),
  setSpare: (disk: Pick<Disk, 'systemId' | 'id'>, spare: boolean) =>
    postCall(pathOf(disk.systemId, disk.id), { hotSpare: spare ? 'Yes' : 'No' }),
};
