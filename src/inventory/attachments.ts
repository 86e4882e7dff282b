import pLimit from 'p-limit';
import { type AttachedVolume, type Server, serverApi } from '../hid/api/servers.ts';
import { type Volume, volumeApi } from '../hid/api/volumes.ts';
import { catchHidFailure } from '../hid/errors.ts';
import { compareNaturally, joinWords, unique } from '../text/words.ts';
import type { InventoryReader } from './reader.ts';

// Half of the client's limit, so that a site with thousands of servers leaves room for other people's calls.
const SERVERS_AT_ONCE = 4;

export interface VolumeAttachment {
  server: Server;
  volume: AttachedVolume;
}

export interface VolumeAttachments {
  all: VolumeAttachment[];
  of(volumeId: string): VolumeAttachment[];
  /** Says which servers could not be asked. When it is set, an empty answer does not mean "not attached". */
  doubt: string | undefined;
}

/** The attachments of every volume on a system, or of those that the servers in `only` have. */
export async function readSystemAttachments(
  reader: InventoryReader,
  systemId: string,
  only?: Server[],
): Promise<VolumeAttachments> {
  if (only || !(await reader.offers('volume summaries'))) return askServers(reader, systemId, only);
  const { rows, unreadable } = await reader.read(volumeApi.list(systemId));
  return unreadable.length > 0 ? askServers(reader, systemId) : readVolumeAttachments(reader, systemId, rows);
}

/** The attachments of these volumes, and perhaps of others. Servers are asked only if a volume's record does not say. */
export async function readVolumeAttachments(
  reader: InventoryReader,
  systemId: string,
  volumes: Volume[],
): Promise<VolumeAttachments> {
  if (!volumes.every(listsItsHosts)) return askServers(reader, systemId);
  const listed = volumes.flatMap((volume) =>
    (volume.recordedUse.hosts ?? []).flatMap(({ serverId, paths }) =>
      serverId === undefined ? [] : { volume, serverId, paths },
    ),
  );
  const servers = listed.length > 0 ? (await reader.read(serverApi.list())).rows : [];
  const byId = new Map(servers.map((server) => [server.id, server]));
  const all = listed.flatMap(({ volume: { id, label, size, used }, serverId, paths }) => {
    const server = byId.get(serverId);
    return server ? [{ server, volume: { systemId, id, label, size, used, paths } }] : [];
  });
  const unlisted = unique(listed.flatMap(({ serverId }) => (byId.has(serverId) ? [] : `server ${serverId}`)));
  return indexed(all, unlisted);
}

/** An attached volume with an empty list has not listed them, and an unattached one has none to list. */
const listsItsHosts = ({ recordedUse: { hosts, provisioning } }: Volume): boolean =>
  provisioning === 'unattached' || Boolean(hosts?.length);

async function askServers(reader: InventoryReader, systemId: string, only?: Server[]): Promise<VolumeAttachments> {
  const servers = only ? { rows: only, unreadable: [] } : await reader.read(serverApi.list());
  const unasked = servers.unreadable.map(() => 'a server that HID lists unreadably');
  const lists = await pLimit(SERVERS_AT_ONCE).map(servers.rows, async (server) => {
    const list = await reader.read(serverApi.volumes(server.id, systemId)).catch(catchHidFailure);
    if (list instanceof Error || list.unreadable.length > 0) unasked.push(server.name);
    return list instanceof Error ? [] : list.rows.map((volume) => ({ server, volume }));
  });
  return indexed(lists.flat(), unasked);
}

function indexed(all: VolumeAttachment[], unasked: string[]): VolumeAttachments {
  const byVolume = new Map<string, VolumeAttachment[]>();
  for (const each of all) {
    if (!byVolume.get(each.volume.id)?.push(each)) byVolume.set(each.volume.id, [each]);
  }
  return {
    all,
    of: (volumeId) => byVolume.get(volumeId) ?? [],
    doubt:
      unasked.length > 0
        ? `HID did not say what is attached to ${joinWords(unasked.sort(compareNaturally))}.`
        : undefined,
  };
}

export const attachedServerNames = (attachments: VolumeAttachment[]): string[] =>
  attachments.map(({ server }) => server.name).sort(compareNaturally);

export const attachedPorts = (volume: AttachedVolume): string[] => unique(volume.paths.map(({ port }) => port)).sort();

export const attachedLuns = (volume: AttachedVolume): number[] => unique(volume.paths.flatMap(({ lun }) => lun ?? []));
