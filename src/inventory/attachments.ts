import { type AttachedVolume, type Server, serverApi } from '../hid/api/servers.ts';
import { type Volume, volumeApi } from '../hid/api/volumes.ts';
import { compareNaturally, countWithNoun, joinAsShortList, unique } from '../text/words.ts';
import type { InventoryReader } from './reader.ts';
import type { ServerVolumesOrFailure } from './server-volumes-cache.ts';
import type { ServerVolumesFreshness } from './server-volumes-reader.ts';

export interface VolumeAttachment {
  server: Server;
  volume: AttachedVolume;
}

export interface VolumeAttachments {
  all: VolumeAttachment[];
  of(volumeId: string): VolumeAttachment[];
  /** Says which servers could not be asked. When it is set, an empty answer does not mean "not attached". */
  doubt: string | undefined;
  /** False when servers were passed over on purpose, because the request does not depend on them. */
  complete: boolean;
}

/** Which servers to ask, where a volume's own record does not say who has it. */
export interface ServersToAsk {
  /** These are always asked afresh. */
  named?: Server[];
  others: ServerVolumesFreshness;
  /** Whoever the map says has one of the volumes is asked again, because a refusal or a plan's basis will rest on it. */
  confirmHolders?: boolean;
}

export const NO_ATTACHMENTS: VolumeAttachments = { all: [], of: () => [], doubt: undefined, complete: false };

/** The attachments of every volume on a system. */
export async function readSystemAttachments(
  reader: InventoryReader,
  systemId: string,
  others: ServerVolumesFreshness = 'from the map',
): Promise<VolumeAttachments> {
  if (!(await reader.offers('volume summaries'))) return askServers(reader, systemId, { others });
  const { rows, unreadable } = await reader.read(volumeApi.list(systemId));
  if (unreadable.length > 0) return askServers(reader, systemId, { others });
  return readVolumeAttachments(reader, systemId, rows, { others });
}

/** Everything that these servers have on a system. */
export async function readServerAttachments(
  reader: InventoryReader,
  systemId: string,
  servers: Server[],
  freshness: ServerVolumesFreshness = 'afresh',
): Promise<VolumeAttachments> {
  return seenBy(reader, fromAnswers(await answersOf(reader, systemId, servers, freshness)));
}

/** The attachments of these volumes, and perhaps of others. Servers are asked only if a volume's record does not say. */
export async function readVolumeAttachments(
  reader: InventoryReader,
  systemId: string,
  volumes: Volume[],
  toAsk: ServersToAsk,
): Promise<VolumeAttachments> {
  if (!volumes.every(listsItsHosts)) return askServers(reader, systemId, toAsk, volumes);
  const listed = volumes.flatMap((volume) =>
    (volume.recordedUse.hosts ?? []).flatMap(({ serverId, paths }) =>
      serverId === undefined ? [] : { volume, serverId, paths },
    ),
  );
  const byId = await readServerMapCovering(reader, unique(listed.map(({ serverId }) => serverId)));
  const all = listed.flatMap(({ volume: { id, label, size, used }, serverId, paths }) => {
    const server = byId.get(serverId);
    return server ? [{ server, volume: { systemId, id, label, size, used, paths } }] : [];
  });
  const unlisted = unique(listed.flatMap(({ serverId }) => (byId.has(serverId) ? [] : `server ${serverId}`)));
  return seenBy(reader, indexed(all, unlisted, true));
}

/** One server's volumes on a system, as a list for people: a recent answer will do, and unreadable rows are a gap. */
export async function listServerVolumes(
  reader: InventoryReader,
  systemId: string,
  server: Server,
): Promise<AttachedVolume[]> {
  const volumes = await reader.list(serverApi.volumes(server.id, systemId), 'volume');
  seenBy(
    reader,
    indexed(
      volumes.map((volume) => ({ server, volume })),
      [],
      false,
    ),
  );
  return volumes;
}

function seenBy(reader: InventoryReader, attachments: VolumeAttachments): VolumeAttachments {
  if (attachments.all.length > 0) reader.attachmentsSeen.push(attachments);
  return attachments;
}

/** An attached volume with an empty list has not listed them, and an unattached one has none to list. */
const listsItsHosts = ({ recordedUse: { hosts, provisioning } }: Volume): boolean =>
  provisioning === 'unattached' || Boolean(hosts?.length);

export async function readServerMapCovering(reader: InventoryReader, ids: string[]): Promise<Map<string, Server>> {
  const mapOf = (servers: Server[]) => new Map(servers.map((server) => [server.id, server]));
  const found = mapOf(ids.length > 0 ? await reader.candidates(serverApi.search({ ids }), 'server') : []);
  return ids.every((id) => found.has(id)) ? found : mapOf((await reader.read(serverApi.list())).rows);
}

type Answers = Map<string, { server: Server; answer: ServerVolumesOrFailure | undefined }>;

async function answersOf(
  reader: InventoryReader,
  systemId: string,
  servers: Server[],
  freshness: ServerVolumesFreshness,
): Promise<Answers> {
  const answers = await reader.serverVolumes.read(systemId, servers, freshness);
  return new Map(servers.map((server, index) => [server.id, { server, answer: answers[index] }]));
}

async function askServers(
  reader: InventoryReader,
  systemId: string,
  { named = [], others, confirmHolders }: ServersToAsk,
  volumes: Volume[] = [],
): Promise<VolumeAttachments> {
  const [{ rows, unreadable }, ofNamed] = await Promise.all([
    reader.read(serverApi.list()),
    answersOf(reader, systemId, named, 'afresh'),
  ]);
  const rest = rows.filter(({ id }) => !ofNamed.has(id));
  const answers = new Map([...(await answersOf(reader, systemId, rest, others)), ...ofNamed]);
  const unlisted = unreadable.map(() => 'a server that HID lists unreadably');
  const found = seenBy(reader, fromAnswers(answers, unlisted, others === 'if known' || others === 'if known or few'));
  if (!confirmHolders) return found;

  // The volume's own record can show that the map has missed an attachment.
  if (volumes.some(({ id, recordedUse }) => recordedUse.provisioning === 'attached' && found.of(id).length === 0))
    return fromAnswers(await answersOf(reader, systemId, rows, 'afresh'), unlisted);
  const holders = unique(volumes.flatMap(({ id }) => found.of(id).map(({ server }) => server)));
  if (holders.length === 0) return found;
  return fromAnswers(new Map([...answers, ...(await answersOf(reader, systemId, holders, 'afresh'))]), unlisted);
}

function fromAnswers(answers: Answers, unlisted: string[] = [], mayPassOver = false): VolumeAttachments {
  const all: VolumeAttachment[] = [];
  const failed: string[] = [];
  let unasked = 0;
  for (const { server, answer } of answers.values()) {
    if (!answer) unasked++;
    else if (answer instanceof Error || answer.unreadable.length > 0) failed.push(server.name);
    if (answer && !(answer instanceof Error)) for (const volume of answer.rows) all.push({ server, volume });
  }
  if (mayPassOver) return indexed(all, failed, unasked + unlisted.length === 0);
  const awaited = unasked > 0 ? [`${countWithNoun(unasked, 'server')} yet`] : [];
  return indexed(all, [...failed, ...unlisted, ...awaited], true);
}

function indexed(all: VolumeAttachment[], silent: string[], complete: boolean): VolumeAttachments {
  const byVolume = new Map<string, VolumeAttachment[]>();
  for (const each of all) {
    if (!byVolume.get(each.volume.id)?.push(each)) byVolume.set(each.volume.id, [each]);
  }
  return {
    all,
    of: (volumeId) => byVolume.get(volumeId) ?? [],
    doubt:
      silent.length > 0
        ? `HID did not say what is attached to ${joinAsShortList(silent.sort(compareNaturally))}.`
        : undefined,
    complete,
  };
}

export const attachedServerNames = (attachments: VolumeAttachment[]): string[] =>
  attachments.map(({ server }) => server.name).sort(compareNaturally);

export const attachedPorts = (volume: AttachedVolume): string[] => unique(volume.paths.map(({ port }) => port)).sort();

export const attachedLuns = (volume: AttachedVolume): number[] => unique(volume.paths.flatMap(({ lun }) => lun ?? []));
