import { z } from 'zod';
import {
  apiPath,
  defineListRead,
  defineRecordRead,
  deleteCall,
  type HidListResult,
  type HidRead,
  postCall,
} from '../endpoint.ts';
import {
  arrayOfValidItems,
  hidBytesSchema,
  hidEnumSchemaFor,
  hidIdSchema,
  hidNumberSchema,
  hidTextSchema,
  undefinedIfInvalid,
} from '../reply-values.ts';
import {
  type FieldSearchCriteria,
  type ListWithSearchQueries,
  type NameOrIdCriteria,
  numericIdCriteria,
  pathWithQuery,
  queriesForCriteria,
} from './queries.ts';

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

export const wwpnSchema = hidTextSchema.transform((spelled) => spelled.replace(/^0x|[\s:.-]/gi, '').toUpperCase());

const server = z
  .object({
    serverId: hidIdSchema,
    serverName: hidTextSchema,
    ipAddress: hidTextSchema,
    osType: hidEnumSchemaFor(...OPERATING_SYSTEMS),
    wwpns: arrayOfValidItems(wwpnSchema),
    protocol: hidTextSchema,
    iscsiNames: arrayOfValidItems(hidTextSchema),
    description: hidTextSchema,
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

export const lunPathSchema = z
  .object({
    storagePortId: hidTextSchema,
    lun: undefinedIfInvalid(hidNumberSchema),
    wwns: arrayOfValidItems(wwpnSchema),
    name: hidTextSchema,
    hostMode: hidEnumSchemaFor(...OPERATING_SYSTEMS),
    hostModeOptions: arrayOfValidItems(hidNumberSchema),
    iscsiTargetInformation: z
      .object({ iscsiInitiatorNames: arrayOfValidItems(hidTextSchema) })
      .nullish()
      .catch(undefined),
  })
  .transform(({ storagePortId, lun, wwns, name, hostMode, hostModeOptions, iscsiTargetInformation }) => ({
    port: storagePortId,
    lun,
    wwpns: wwns,
    ...(name && { hostGroup: name }),
    ...(hostMode && { hostMode }),
    ...(hostModeOptions.length > 0 && { hostModeOptions }),
    ...(iscsiTargetInformation && { iqns: iscsiTargetInformation.iscsiInitiatorNames }),
  }));
export type LunPath = z.infer<typeof lunPathSchema>;

const attachedFields = z.object({
  volumeId: hidIdSchema,
  storageSystemId: undefinedIfInvalid(hidIdSchema),
  label: hidTextSchema,
  size: undefinedIfInvalid(hidBytesSchema),
  usedCapacity: undefinedIfInvalid(hidBytesSchema),
  paths: arrayOfValidItems(lunPathSchema),
});

const attachedOn = (asked: string) =>
  attachedFields.transform(({ volumeId, storageSystemId = asked, usedCapacity, ...rest }) => ({
    systemId: storageSystemId,
    id: volumeId,
    used: usedCapacity,
    ...rest,
  }));
export type AttachedVolume = z.infer<ReturnType<typeof attachedOn>>;

function volumes(serverId: string, systemId: string): HidRead<HidListResult<AttachedVolume>> {
  const address = apiPath`/compute/0/servers/${serverId}/storage-systems/${systemId}/volumes`;
  const attached = defineListRead(address, 'attachedVolumes', attachedOn(systemId));
  return {
    path: attached.path,
    async run(get) {
      // A successor is asked with a query. If it ignored the system in that, ids from other systems would pass for these.
      const { rows, unreadable } = await attached.run(get);
      return { rows: rows.filter((volume) => volume.systemId === systemId), unreadable };
    },
  };
}

const list = () => defineListRead(apiPath`/compute/0/servers`, 'servers', server);

function search(
  wanted: NameOrIdCriteria & { address?: FieldSearchCriteria; wwpn?: FieldSearchCriteria; iqn?: FieldSearchCriteria },
): ListWithSearchQueries<Server> {
  const whole = list();
  const queries = queriesForCriteria({
    serverName: wanted.name,
    serverId: numericIdCriteria(wanted.ids),
    ipAddress: wanted.address,
    wwpns: wanted.wwpn,
    iscsiNames: wanted.iqn,
  });
  return {
    whole,
    queries: queries.map((query) => defineListRead(pathWithQuery(whole.path, query), 'servers', server)),
  };
}

export const serverApi = {
  list,
  search,
  get: (serverId: string) => defineRecordRead(apiPath`/compute/0/servers/${serverId}`, 'servers', server),
  volumes,
  create: (servers: Omit<Server, 'id'>[]) =>
    postCall(apiPath`/compute/0/servers`, {
      servers: servers.map(({ name, address, os, wwpns, iqns, description }) => ({
        serverName: name,
        ipAddress: address,
        osType: os,
        ...(iqns ? { protocol: 'ISCSI', iscsiNames: iqns } : { wwpns }),
        description: description || undefined,
      })),
    }),
  update: ({ id, name, address, os, description }: Server) =>
    postCall(apiPath`/compute/0/servers/${id}`, { serverName: name, ipAddress: address, osType: os, description }),
  delete: (serverId: string) => deleteCall(apiPath`/compute/0/servers/${serverId}`),
  addWwpns: (serverId: string, wwpns: string[]) =>
    postCall(apiPath`/compute/0/servers/${serverId}/add-wwpn`, { wwpns }),
  removeWwpns: (serverId: string, wwpns: string[]) =>
    postCall(apiPath`/compute/0/servers/${serverId}/remove-wwpn`, { wwpns }),
  /** Needs the capability 'path updates'. The bot changes zones only when someone asks it to. */
  replaceWwpns: (serverId: string, swaps: { from: string; to: string }[]) =>
    postCall(apiPath`/compute/0/servers/${serverId}/update-wwpns`, {
      updates: swaps.map(({ from, to }) => ({ currentValue: from, newValue: to })),
      updateAttachedVolumes: true,
      updateZones: false,
    }),
};
