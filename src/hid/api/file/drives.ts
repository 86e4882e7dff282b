import { z } from 'zod';
import { apiPath, listRead, postCall, recordRead } from '../../endpoint.ts';
import { bytes, enumValue, flag, id, lenientOptional, number, text } from '../../reply-values.ts';
import { DRIVE_STATUSES, wordForCode } from './codes.ts';

const status = z.union([
  number.transform((code) => wordForCode(DRIVE_STATUSES, code) ?? ''),
  enumValue(...Object.keys(DRIVE_STATUSES)),
]);

const driveFields = z.object({
  deviceId: id.pipe(z.string().regex(/^\d{1,15}$/)),
  capacity: lenientOptional(bytes),
  status: status.catch(''),
  accessAllowed: lenientOptional(flag),
  poolId: lenientOptional(id),
  label: text,
  rackName: text,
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

export const driveListBody = (drives: Drive[]) => ({ listOfSystemDrives: drives.map((drive) => Number(drive.id)) });

export const driveApi = {
  list: (clusterId: string) =>
    listRead(apiPath`/file/clusters/${clusterId}/system-drives`, 'systemDrives', driveOn(clusterId)),
  get: (clusterId: string, driveId: string) =>
    recordRead(apiPath`/file/clusters/${clusterId}/system-drives/${driveId}`, 'systemDrives', driveOn(clusterId)),
  allow: (clusterId: string, drives: Drive[]) =>
    postCall(apiPath`/file/clusters/${clusterId}/system-drives/allow-access`, driveListBody(drives)),
  deny: (clusterId: string, drives: Drive[]) =>
    postCall(apiPath`/file/clusters/${clusterId}/system-drives/deny-access`, driveListBody(drives)),
};
