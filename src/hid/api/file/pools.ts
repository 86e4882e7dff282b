import { z } from 'zod';
import { apiPath, deleteCall, listRead, postCall, recordRead } from '../../endpoint.ts';
import {
  hidBooleanSchema,
  hidBytesSchema,
  hidEnumSchema,
  hidIdSchema,
  hidTextSchema,
  lenientOptional,
} from '../../reply-values.ts';
import { type Drive, driveListBody } from './drives.ts';

const poolFields = z.object({
  id: hidIdSchema,
  label: hidTextSchema,
  capacityInBytes: lenientOptional(hidBytesSchema),
  usedBytes: lenientOptional(hidBytesSchema),
  freeBytes: lenientOptional(hidBytesSchema),
  status: hidEnumSchema('Healthy'),
  chunkSizeInBytes: lenientOptional(hidBytesSchema),
  type: hidTextSchema,
  autoExpansionEnabled: lenientOptional(hidBooleanSchema),
  isAutoExpansionEnabled: lenientOptional(hidBooleanSchema),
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
  list: (clusterId: string) => listRead(apiPath`/file/clusters/${clusterId}/pools`, KEYS, poolOn(clusterId)),
  get: (clusterId: string, id: string) => recordRead(at({ clusterId, id }), KEYS, poolOn(clusterId)),
  create: (clusterId: string, label: string, chunkSizeInGB: number, drives: Drive[]) =>
    postCall(apiPath`/file/clusters/${clusterId}/pools`, { label, chunkSizeInGB, ...driveListBody(drives) }),
  expand: (pool: FilePool, drives: Drive[]) => postCall(`${at(pool)}/expand`, driveListBody(drives)),
  allow: (pool: FilePool) => postCall(`${at(pool)}/allow-access`),
  deny: (pool: FilePool) => postCall(`${at(pool)}/deny-access`),
  remove: (pool: FilePool) => deleteCall(at(pool)),
};
