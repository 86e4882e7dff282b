import { z } from 'zod';
import { many, one, path, post, remove } from '../../endpoint.ts';
import { bytes, flag, id, maybe, text, word } from '../../values.ts';
import { type Drive, driveList } from './drives.ts';

const poolOn = (clusterId: string) =>
  z
    .object({
      id,
      label: text,
      capacityInBytes: maybe(bytes),
      usedBytes: maybe(bytes),
      freeBytes: maybe(bytes),
      status: word('Healthy'),
      chunkSizeInBytes: maybe(bytes),
      type: text,
      autoExpansionEnabled: maybe(flag),
      isAutoExpansionEnabled: maybe(flag),
    })
    .transform((wire) => ({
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

const at = ({ clusterId, id }: Pick<FilePool, 'clusterId' | 'id'>) => path`/file/clusters/${clusterId}/pools/${id}`;

export const filePoolApi = {
  list: (clusterId: string) => many(path`/file/clusters/${clusterId}/pools`, KEYS, poolOn(clusterId)),
  get: (clusterId: string, id: string) => one(at({ clusterId, id }), KEYS, poolOn(clusterId)),
  create: (clusterId: string, label: string, chunkSizeInGB: number, drives: Drive[]) =>
    post(path`/file/clusters/${clusterId}/pools`, { label, chunkSizeInGB, ...driveList(drives) }),
  expand: (pool: FilePool, drives: Drive[]) => post(`${at(pool)}/expand`, driveList(drives)),
  allow: (pool: FilePool) => post(`${at(pool)}/allow-access`),
  deny: (pool: FilePool) => post(`${at(pool)}/deny-access`),
  remove: (pool: FilePool) => remove(at(pool)),
};
