import type { Attachment, Estate, Server, Volume } from '../state/estate.ts';
import { volumeBody } from './volumes.ts';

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

export const attachedVolumeBody = (estate: Estate, server: Server, volume: Volume, attachment: Attachment) => ({
  ...volumeBody(estate, volume),
  serverId: server.id,
  paths: attachment.paths.map(({ portId, wwpns }) => ({
    name: `${server.name}_${portId}`,
    storageSystemId: attachment.systemId,
    storagePortId: portId,
    lun: attachment.lun,
    wwns: wwpns,
    hostMode: attachment.hostMode,
    hostModeOptions: attachment.hostModeOptions,
  })),
});
