import { z } from 'zod';
import { apiPath, defineListRead, defineRecordRead, postCall } from '../../endpoint.ts';
import {
  hidBooleanSchema,
  hidBytesSchema,
  hidEnumSchemaFor,
  hidIdSchema,
  hidNumberSchema,
  hidTextSchema,
  undefinedIfInvalid,
} from '../../reply-values.ts';
import { DRIVE_STATUS_CODES, wordForCode } from './codes.ts';

const status = z.union([
  hidNumberSchema.transform((code) => wordForCode(DRIVE_STATUS_CODES, code) ?? ''),
  hidEnumSchemaFor(...Object.keys(DRIVE_STATUS_CODES)),
]);

const driveFields = z.object({
  deviceId: hidIdSchema.pipe(z.string().regex(/^\d{1,15}$/)),
  capacity: undefinedIfInvalid(hidBytesSchema),
  status: status.catch(''),
  accessAllowed: undefinedIfInvalid(hidBooleanSchema),
  poolId: undefinedIfInvalid(hidIdSchema),
  label: hidTextSchema,
  rackName: hidTextSchema,
});

const driveOn = (clusterId: string) =>
  driveFields.transform(({ deviceId, accessAllowed, rackName, ...rest }) => ({
    ...rest,
    clusterId,
    id: deviceId,
    allowed: accessAllowed,
    rack: rackName,
  }));
export type Drive = z.infer<ReturnType<typeof driveOn>>;

export const requestBodyWithDriveIds = (drives: Drive[]) => ({
  listOfSystemDrives: drives.map((drive) => Number(drive.id)),
});

export const driveApi = {
  list: (clusterId: string) =>
    defineListRead(apiPath`/file/clusters/${clusterId}/system-drives`, 'systemDrives', driveOn(clusterId)),
  get: (clusterId: string, driveId: string) =>
    defineRecordRead(apiPath`/file/clusters/${clusterId}/system-drives/${driveId}`, 'systemDrives', driveOn(clusterId)),
  allow: (clusterId: string, drives: Drive[]) =>
    postCall(apiPath`/file/clusters/${clusterId}/system-drives/allow-access`, requestBodyWithDriveIds(drives)),
  deny: (clusterId: string, drives: Drive[]) =>
    postCall(apiPath`/file/clusters/${clusterId}/system-drives/deny-access`, requestBodyWithDriveIds(drives)),
};
