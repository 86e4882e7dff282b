import pLimit from 'p-limit';
import { listOf, naturally, unique } from '../basics/words.ts';
import { type AttachedVolume, type Server, serverApi } from '../hid/api/servers.ts';
import { asFailure } from '../hid/errors.ts';
import type { Reader } from './inventory.ts';

// Half of the client's limit, so that a site with thousands of servers leaves room for other people's calls.
const SERVERS_AT_ONCE = 4;

export interface Attachment {
  server: Server;
  volume: AttachedVolume;
}

export interface Attachments {
  all: Attachment[];
  of(volumeId: string): Attachment[];
  /** Says which servers could not be asked. When it is set, an empty answer does not mean "not attached". */
  doubt: string | undefined;
}

/** A volume does not say where it is attached, so every server is asked, or every one of `only`. */
export async function attachmentsOn(reader: Reader, systemId: string, only?: Server[]): Promise<Attachments> {
  const servers = only ? { rows: only, unreadable: [] } : await reader.read(serverApi.list());
  const unasked = servers.unreadable.map(() => 'a server that HID lists unreadably');
  const lists = await pLimit(SERVERS_AT_ONCE).map(servers.rows, async (server) => {
    const list = await reader.read(serverApi.volumes(server.id, systemId)).catch(asFailure);
    if (list instanceof Error || list.unreadable.length > 0) unasked.push(server.name);
    return list instanceof Error ? [] : list.rows.map((volume) => ({ server, volume }));
  });

  const all = lists.flat();
  const byVolume = new Map<string, Attachment[]>();
  for (const each of all) {
    if (!byVolume.get(each.volume.id)?.push(each)) byVolume.set(each.volume.id, [each]);
  }
  return {
    all,
    of: (volumeId) => byVolume.get(volumeId) ?? [],
    doubt: unasked.length > 0 ? `HID did not say what is attached to ${listOf(unasked.sort(naturally))}.` : undefined,
  };
}

export const serverNames = (attachments: Attachment[]): string[] =>
  attachments.map(({ server }) => server.name).sort(naturally);

export const portsOf = (volume: AttachedVolume): string[] => unique(volume.paths.map(({ port }) => port)).sort();

export const lunsOf = (volume: AttachedVolume): number[] => unique(volume.paths.flatMap(({ lun }) => lun ?? []));
