import type { HostLunMapping, LunPath, Server } from '../state/estate.ts';

export const serverBody = (server: Server) => ({
  // Text here, although requests and attached volumes carry the same id as a number.
  serverId: String(server.id),
  serverName: server.name,
  ipAddress: server.address,
  osType: server.osType,
  wwpns: server.wwpns,
  description: server.description,
  dpStatus: null,
  dpType: [],
});

export const lunPathBody = (systemId: string, hostName: string, group: HostLunMapping, { portId, wwpns }: LunPath) => ({
  name: `${hostName}_${portId}`,
  storageSystemId: systemId,
  storagePortId: portId,
  lun: group.lun,
  wwns: wwpns,
  hostMode: group.hostMode,
  hostModeOptions: group.hostModeOptions,
});
