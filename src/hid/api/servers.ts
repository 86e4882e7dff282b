import { z } from 'zod';
import { many, one, path, post, remove } from '../endpoint.ts';
import { arrayOf, bytes, id, maybe, number, text, word } from '../values.ts';

export const OPERATING_SYSTEMS = [
  'LINUX',
  'VMWARE',
  'VMWARE_EX',
  'WIN',
  'WIN_EX',
  'AIX',
  'SOLARIS',
  'HP_UX',
  'TRU64',
  'OVMS',
  'NETWARE',
] as const;

export const wwpn = text.transform((spelled) => spelled.replace(/^0x|[\s:.-]/gi, '').toUpperCase());

const server = z
  .object({
    serverId: id,
    serverName: text,
    ipAddress: text,
    osType: word(...OPERATING_SYSTEMS),
    wwpns: arrayOf(wwpn),
    description: text,
  })
  .transform((wire) => ({
    id: wire.serverId,
    name: wire.serverName,
    address: wire.ipAddress,
    os: wire.osType,
    wwpns: wire.wwpns.filter(Boolean),
    description: wire.description,
  }));
export type Server = z.infer<typeof server>;

const lunPath = z
  .object({ storagePortId: text, lun: maybe(number), wwns: arrayOf(wwpn) })
  .transform((wire) => ({ port: wire.storagePortId, lun: wire.lun, wwpns: wire.wwns }));

const attachedOn = (systemId: string) =>
  z
    .object({ volumeId: id, label: text, size: maybe(bytes), usedCapacity: maybe(bytes), paths: arrayOf(lunPath) })
    .transform(({ volumeId, usedCapacity, ...rest }) => ({ systemId, id: volumeId, used: usedCapacity, ...rest }));
export type AttachedVolume = z.infer<ReturnType<typeof attachedOn>>;

export const serverApi = {
  list: () => many(path`/compute/0/servers`, 'servers', server),
  get: (serverId: string) => one(path`/compute/0/servers/${serverId}`, 'servers', server),
  volumes: (serverId: string, systemId: string) =>
    many(
      path`/compute/0/servers/${serverId}/storage-systems/${systemId}/volumes`,
      'attachedVolumes',
      attachedOn(systemId),
    ),
  create: (servers: Omit<Server, 'id'>[]) =>
    post(path`/compute/0/servers`, {
      servers: servers.map(({ name, address, os, wwpns, description }) => ({
        serverName: name,
        ipAddress: address,
        osType: os,
        wwpns,
        description: description || undefined,
      })),
    }),
  update: ({ id, name, address, os, description }: Server) =>
    post(path`/compute/0/servers/${id}`, { serverName: name, ipAddress: address, osType: os, description }),
  delete: (serverId: string) => remove(path`/compute/0/servers/${serverId}`),
  addWwpns: (serverId: string, wwpns: string[]) => post(path`/compute/0/servers/${serverId}/add-wwpn`, { wwpns }),
  removeWwpns: (serverId: string, wwpns: string[]) => post(path`/compute/0/servers/${serverId}/remove-wwpn`, { wwpns }),
};
