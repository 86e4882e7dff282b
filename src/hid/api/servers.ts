import { z } from 'zod';
import { many, one, path, post, type Read, type Rows, remove } from '../endpoint.ts';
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
    protocol: text,
    iscsiNames: arrayOf(text),
    description: text,
  })
  .transform((wire) => ({
    id: wire.serverId,
    name: wire.serverName,
    address: wire.ipAddress,
    os: wire.osType,
    wwpns: wire.wwpns.filter(Boolean),
    description: wire.description,
    /** Set for an iSCSI server, which has no WWPNs. */
    ...(/iscsi/i.test(wire.protocol) && { iqns: wire.iscsiNames.filter(Boolean) }),
  }));
export type Server = z.infer<typeof server>;

export const lunPath = z
  .object({
    storagePortId: text,
    lun: maybe(number),
    wwns: arrayOf(wwpn),
    name: text,
    iscsiTargetInformation: z
      .object({ iscsiInitiatorNames: arrayOf(text) })
      .nullish()
      .catch(undefined),
  })
  .transform(({ storagePortId, lun, wwns, name, iscsiTargetInformation }) => ({
    port: storagePortId,
    lun,
    wwpns: wwns,
    ...(name && { hostGroup: name }),
    ...(iscsiTargetInformation && { iqns: iscsiTargetInformation.iscsiInitiatorNames }),
  }));
export type LunPath = z.infer<typeof lunPath>;

const attachedOn = (asked: string) =>
  z
    .object({
      volumeId: id,
      storageSystemId: maybe(id),
      label: text,
      size: maybe(bytes),
      usedCapacity: maybe(bytes),
      paths: arrayOf(lunPath),
    })
    .transform(({ volumeId, storageSystemId = asked, usedCapacity, ...rest }) => ({
      systemId: storageSystemId,
      id: volumeId,
      used: usedCapacity,
      ...rest,
    }));
export type AttachedVolume = z.infer<ReturnType<typeof attachedOn>>;

function volumes(serverId: string, systemId: string): Read<Rows<AttachedVolume>> {
  const address = path`/compute/0/servers/${serverId}/storage-systems/${systemId}/volumes`;
  const list = many(address, 'attachedVolumes', attachedOn(systemId));
  return {
    path: list.path,
    async run(get) {
      // A successor is asked with a query. If it ignored the system in that, ids from other systems would pass for these.
      const { rows, unreadable } = await list.run(get);
      return { rows: rows.filter((volume) => volume.systemId === systemId), unreadable };
    },
  };
}

export const serverApi = {
  list: () => many(path`/compute/0/servers`, 'servers', server),
  get: (serverId: string) => one(path`/compute/0/servers/${serverId}`, 'servers', server),
  volumes,
  create: (servers: Omit<Server, 'id'>[]) =>
    post(path`/compute/0/servers`, {
      servers: servers.map(({ name, address, os, wwpns, iqns, description }) => ({
        serverName: name,
        ipAddress: address,
        osType: os,
        ...(iqns ? { protocol: 'ISCSI', iscsiNames: iqns } : { wwpns }),
        description: description || undefined,
      })),
    }),
  update: ({ id, name, address, os, description }: Server) =>
    post(path`/compute/0/servers/${id}`, { serverName: name, ipAddress: address, osType: os, description }),
  delete: (serverId: string) => remove(path`/compute/0/servers/${serverId}`),
  addWwpns: (serverId: string, wwpns: string[]) => post(path`/compute/0/servers/${serverId}/add-wwpn`, { wwpns }),
  removeWwpns: (serverId: string, wwpns: string[]) => post(path`/compute/0/servers/${serverId}/remove-wwpn`, { wwpns }),
};
