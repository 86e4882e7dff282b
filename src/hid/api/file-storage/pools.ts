import { z } from 'zod';
import { apiPath, defineListRead, defineRecordRead, deleteCall, postCall } from '../../endpoint.ts';
import {
  hidBooleanSchema,
  hidBytesSchema,
  hidEnumSchemaFor,
  hidIdSchema,
  hidTextSchema,
  undefinedIfInvalid,
} from '../../reply-values.ts';
import { type Drive, requestBodyWithDriveIds } from './drives.ts';

const poolFields = z.object({
  id: hidIdSchema,
  label: hidTextSchema,
  capacityInBytes: undefinedIfInvalid(hidBytesSchema),
  usedBytes: undefinedIfInvalid(hidBytesSchema),
  freeBytes: undefinedIfInvalid(hidBytesSchema),
  status: hidEnumSchemaFor('Healthy'),
  chunkSizeInBytes: undefinedIfInvalid(hidBytesSchema),
  type: hidTextSchema,
  autoExpansionEnabled: undefinedIfInvalid(hidBooleanSchema),
  isAutoExpansionEnabled: undefinedIfInvalid(hidBooleanSchema),
});

const poolOn = (clusterId: string) =>
  poolFields.transform((wire) => ({
    clusterId,
    id: wire.id,
    label: wire.label,
    capacity: wire.capacityInBytes,
    used: wire.usedBytes,
    free: wire.freeBytes,
    status: wire.status,
    chunkSize: wire.chunkSizeInBytes,
    type: wire.type,
    expandsItself: wire.autoExpansionEnabled ?? wire.isAutoExpansionEnabled,
  }));
export type FilePool = z.infer<ReturnType<typeof poolOn>>;

const KEYS = ['pools', 'storagePools'];

const at = ({ clusterId, id }: Pick<FilePool, 'clusterId' | 'id'>) => apiPath`/file/clusters/${clusterId}/pools/${id}`;

export const filePoolApi = {
  list: (clusterId: string) => defineListRead(apiPath`/file/clusters/${clusterId}/pools`, KEYS, poolOn(clusterId)),
  get: (clusterId: string, id: string) => defineRecordRead(at({ clusterId, id }), KEYS, poolOn(clusterId)),
  create: (clusterId: string, label: string, chunkSizeInGB: number, drives: Drive[]) =>
    postCall(apiPath`/file/clusters/${clusterId}/pools`, { label, chunkSizeInGB, ...requestBodyWithDriveIds(drives) }),
  expand: (pool: FilePool, drives: Drive[]) => postCall(`${at(pool)}/expand`, requestBodyWithDriveIds(drives)),
  allow: (pool: FilePool) => postCall(`${at(pool)}/allow-access`),
  deny: (pool: FilePool) => postCall(`${at(pool)}/deny-access`),
  remove: (pool: FilePool) => deleteCall(at(pool)),
};
