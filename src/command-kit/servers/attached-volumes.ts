import type { AttachedVolume, Server } from '../../hid/api/servers.ts';
import { readServerAttachments } from '../../inventory/attachments.ts';
import { SYSTEM } from '../../inventory/kinds/storage.ts';
import { facts } from '../../text/document.ts';
import { compareNaturally, joinWords } from '../../text/words.ts';
import type { CommandScope } from '../context.ts';
import { formatWwpn, formatWwpns } from '../fields/names.ts';
import { volumeName } from '../volumes/volume-facts.ts';

export async function readServerVolumes(server: Server, { finder, reader }: CommandScope) {
  const systems = await finder.all(SYSTEM);
  const found = await Promise.all(systems.map(({ id }) => readServerAttachments(reader, id, [server])));
  const unseen = systems.filter((_, index) => found[index]?.doubt).map(({ id }) => id);
  return {
    volumes: found.flatMap(({ all }) => all.map(({ volume }) => volume)),
    doubt: unseen.length > 0 ? `HID did not say what ${server.name} has attached on ${joinWords(unseen)}.` : undefined,
  };
}

export const joinVolumeNames = (volumes: AttachedVolume[], most?: number): string =>
  joinWords(volumes.map(volumeName).sort(compareNaturally), 'and', most);

export const joinWwpns = (wwpns: string[]): string => joinWords(wwpns.map(formatWwpn));

export const wwpnFacts = (server: Server) => [facts({ WWPNs: formatWwpns(server.wwpns) || 'none' })];
