import { z } from 'zod';
import { many, one, path, post } from '../../endpoint.ts';
import { bytes, flag, id, maybe, number, text, word } from '../../values.ts';
import { DRIVE_STATUSES, wordFor } from './codes.ts';

const status = z.union([
  number.transform((code) => wordFor(DRIVE_STATUSES, code) ?? ''),
  word(...Object.keys(DRIVE_STATUSES)),
]);

const driveOn = (clusterId: string) =>
  z
    .object({
      deviceId: id.pipe(z.string().regex(/^\d{1,15}$/)),
      capacity: maybe(bytes),
      status: status.catch(''),
      accessAllowed: maybe(flag),
      poolId: maybe(id),
      label: text,
      rackName: text,
    })
    .transform(({ deviceId, accessAllowed, rackName, ...rest }) => ({
      ...rest,
      clusterId,
      id: deviceId,
      allowed: accessAllowed,
      rack: rackName,
    }));
export type Drive = z.infer<ReturnType<typeof driveOn>>;

export const driveList = (drives: Drive[]) => ({ listOfSystemDrives: drives.map((drive) => Number(drive.id)) });

export const driveApi = {
  list: (clusterId: string) =>
    many(path`/file/clusters/${clusterId}/system-drives`, 'systemDrives', driveOn(clusterId)),
  get: (clusterId: string, driveId: string) =>
    one(path`/file/clusters/${clusterId}/system-drives/${driveId}`, 'systemDrives', driveOn(clusterId)),
  allow: (clusterId: string, drives: Drive[]) =>
    post(path`/file/clusters/${clusterId}/system-drives/allow-access`, driveList(drives)),
  deny: (clusterId: string, drives: Drive[]) =>
    post(path`/file/clusters/${clusterId}/system-drives/deny-access`, driveList(drives)),
};
