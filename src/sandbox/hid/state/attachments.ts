import {
  itemsOnSystem,
  type LunPath,
  lowestFreeNumber,
  OperationRefused,
  type OsType,
  requireStillExists,
  type Server,
  type StorageEstate,
  type Volume,
  type VolumeAttachment,
} from './estate.ts';
import { attachmentsOfVolume, describeVolume } from './volumes.ts';

/** A server may appear more than once, to send different WWPNs to different ports. */
export type HostToAttach = { server: Server; wwpns?: string[]; iscsiNames?: string[]; portIds?: string[] };

export type AttachOptions = {
  lun?: number;
  unifyLuns?: boolean;
  hostMode?: OsType;
  hostModeOptions?: number[];
  zoned?: boolean;
};

export const attachmentsToServer = (estate: StorageEstate, server: Server, systemId: string): VolumeAttachment[] =>
  itemsOnSystem(estate.attachments, systemId).filter(({ serverId }) => serverId === server.id);

export const serversOfHosts = (hosts: HostToAttach[]): Server[] => [...new Set(hosts.map(({ server }) => server))];

/** One port on each controller: the one the server already uses there, or else the one with the fewest paths. */
function pickPorts(estate: StorageEstate, server: Server, systemId: string): string[] {
  const portIdsOf = (attachments: VolumeAttachment[]) =>
    attachments.flatMap(({ paths }) => paths.map((path) => path.portId));
  const familiar = new Set(portIdsOf(attachmentsToServer(estate, server, systemId)));
  const load = (id: string) =>
    portIdsOf(itemsOnSystem(estate.attachments, systemId)).filter((other) => other === id).length;
  return [1, 2].flatMap((controller) => {
    const ids = itemsOnSystem(estate.ports, systemId)
      .filter((port) => port.controller === controller && port.protocol === server.protocol)
      .map((port) => port.id);
    return ids.find((id) => familiar.has(id)) ?? ids.sort((a, b) => load(a) - load(b)).slice(0, 1);
  });
}

/** The WWPNs or iSCSI names that were asked for, or else all that the server has. */
function initiators(server: Server, kind: string, owned: string[], wanted = owned): string[] {
  if (owned.length === 0) throw new OperationRefused(`Server ${server.name} has no ${kind}.`);
  const foreign = wanted.find((name) => !owned.includes(name));
  if (foreign) throw new OperationRefused(`${kind} ${foreign} does not belong to server ${server.name}.`);
  return [...wanted];
}

function pathsFor(
  estate: StorageEstate,
  { server, wwpns, iscsiNames, portIds }: HostToAttach,
  systemId: string,
): LunPath[] {
  const ports = portIds ?? pickPorts(estate, server, systemId);
  if (ports.length === 0) throw new OperationRefused(`Storage system ${systemId} has no ${server.protocol} port.`);
  return ports.map((portId) =>
    server.protocol === 'ISCSI'
      ? { portId, wwpns: [], iscsiNames: initiators(server, 'iSCSI name', server.iscsiNames, iscsiNames) }
      : { portId, wwpns: initiators(server, 'WWPN', server.wwpns, wwpns) },
  );
}

function pickLun(estate: StorageEstate, volume: Volume, server: Server, all: Server[], options: AttachOptions): number {
  const lunsOf = (host: Server) => attachmentsToServer(estate, host, volume.systemId).map(({ lun }) => lun);
  if (options.lun !== undefined) {
    if (!lunsOf(server).includes(options.lun)) return options.lun;
    throw new OperationRefused(`LUN ${options.lun} is already in use on server ${server.name}.`);
  }
  if (!options.unifyLuns) return lowestFreeNumber(lunsOf(server));
  const taken = all.flatMap(lunsOf);
  const elsewhere = attachmentsOfVolume(estate, volume).find(({ lun }) => !taken.includes(lun));
  return elsewhere?.lun ?? lowestFreeNumber(taken);
}

/** Attaches the volume to every host, or to none. */
export function attachVolume(
  estate: StorageEstate,
  volume: Volume,
  hosts: HostToAttach[],
  options: AttachOptions = {},
): VolumeAttachment[] {
  const servers = serversOfHosts(hosts);
  for (const server of servers) requireStillExists(estate.servers, server, `Server ${server.name}`);
  const osTypes = [...new Set(servers.map(({ osType }) => osType))];
  if (osTypes.length > 1 && !options.hostMode) {
    throw new OperationRefused(
      `The servers run different operating systems (${osTypes.join(', ')}). Give intendedImageType.`,
    );
  }
  const attachments = servers.map((server): VolumeAttachment => {
    if (attachmentsOfVolume(estate, volume).some(({ serverId }) => serverId === server.id)) {
      throw new OperationRefused(`Volume ${describeVolume(volume)} is already attached to server ${server.name}.`);
    }
    return {
      systemId: volume.systemId,
      volumeId: volume.id,
      serverId: server.id,
      lun: pickLun(estate, volume, server, servers, options),
      paths: hosts.filter((host) => host.server === server).flatMap((host) => pathsFor(estate, host, volume.systemId)),
      hostMode: options.hostMode ?? server.osType,
      hostModeOptions: options.hostModeOptions ?? [],
      zoned: options.zoned ?? false,
    };
  });
  estate.attachments.push(...attachments);
  return attachments;
}

export function detachVolume(estate: StorageEstate, volume: Volume, server: Server): void {
  const attachment = attachmentsOfVolume(estate, volume).find(({ serverId }) => serverId === server.id);
  if (!attachment)
    throw new OperationRefused(`Volume ${describeVolume(volume)} is not attached to server ${server.name}.`);
  estate.attachments = estate.attachments.filter((other) => other !== attachment);
}
