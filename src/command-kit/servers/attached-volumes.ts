import type { AttachedVolume, Server } from '../../hid/api/servers.ts';
import type { Volume } from '../../hid/api/volumes.ts';
import { readServerAttachments } from '../../inventory/attachments.ts';
import { SYSTEM_KIND } from '../../inventory/kinds/storage.ts';
import { readVolumesById } from '../../inventory/volumes-by-id.ts';
import { factList } from '../../text/document.ts';
import { CouldNotCheck, Refusal } from '../../text/refusal.ts';
import { inlineCode, richText } from '../../text/rich-text.ts';
import { compareNaturally, countWithNoun, joinAsShortList, unique } from '../../text/words.ts';
import type { CommandScope } from '../context.ts';
import { formatWwpn, formatWwpns } from '../fields/names.ts';
import {
  groupedBySystem,
  MAX_VOLUMES_PER_CHANGE,
  uniqueKeyOfVolume,
  volumeDisplayName,
} from '../volumes/volume-facts.ts';

export async function readServerVolumes(server: Server, { finder, reader }: CommandScope) {
  const systems = await finder.all(SYSTEM_KIND);
  const found = await Promise.all(systems.map(({ id }) => readServerAttachments(reader, id, [server])));
  const unseen = systems.filter((_, index) => found[index]?.doubt).map(({ id }) => id);
  return {
    volumes: found.flatMap(({ all }) => all.map(({ volume }) => volume)),
    doubt:
      unseen.length > 0 ? `HID did not say what ${server.name} has attached on ${joinAsShortList(unseen)}.` : undefined,
  };
}

/**
 * The volumes that any of the servers has, in full, on the settled system or else on each that has some. It refuses to
 * go on without every answer. `members` has the keys of the only volumes that count.
 */
export async function readVolumesOfServers(
  servers: Server[],
  { finder, reader }: CommandScope,
  members?: string[],
): Promise<[systemId: string, volumes: Volume[]][]> {
  const systemIds = finder.settled(SYSTEM_KIND) ?? (await finder.all(SYSTEM_KIND)).map(({ id }) => id);
  const wanted = members && new Set(members);
  const found = await Promise.all(
    systemIds.map(async (systemId) => {
      const { all, doubt } = await readServerAttachments(reader, systemId, servers);
      if (doubt) throw new CouldNotCheck(`On ${systemId}, ${doubt}`);
      const ids = unique(
        all.flatMap(({ volume }) => ((wanted?.has(uniqueKeyOfVolume(volume)) ?? true) ? volume.id : [])),
      );
      return readVolumesById(reader, systemId, ids.sort(compareNaturally));
    }),
  );
  const volumes = found.flat();
  if (volumes.length <= MAX_VOLUMES_PER_CHANGE) return groupedBySystem(volumes);
  throw new Refusal(
    `That is ${countWithNoun(volumes.length, 'volume')}, and one change can take ${MAX_VOLUMES_PER_CHANGE}. Name some of them first.`,
  );
}

/** The volumes that have a path through one of these WWPNs, and those of them that have no other. */
export function volumesReachedByWwpns(server: Server, volumes: AttachedVolume[], wwpns: string[]) {
  const isOne = (wwpn: string) => wwpns.includes(wwpn);
  // A path that names no WWPN may use any of the server's.
  const used = ({ paths }: AttachedVolume) =>
    paths.flatMap((path) => (path.wwpns.length > 0 ? path.wwpns : server.wwpns));
  const affected = volumes.filter((volume) => used(volume).some(isOne));
  return { affected, cutOff: affected.filter((volume) => used(volume).every(isOne)) };
}

export function requireServerHasWwpns(server: Server, wwpns: string[], field: string): void {
  const strangers = wwpns.filter((wwpn) => !server.wwpns.includes(wwpn));
  if (strangers.length > 0)
    throw new Refusal(
      `${server.name} does not have ${joinWwpns(strangers)}. It has ${joinWwpns(server.wwpns) || 'none'}.`,
      field,
    );
}

/** HID itself keeps a WWPN that a path uses. Only its successors carry the change to the paths. */
export const wwpnInUseRefusal = (server: Server, wwpns: string[], volumes: AttachedVolume[], field: string): Refusal =>
  new Refusal(
    richText`This release of HID cannot take ${joinWwpns(wwpns)} from ${server.name} while ${countWithNoun(volumes.length, 'volume')} ${volumes.length > 1 ? 'are' : 'is'} attached through it: ${joinVolumeNames(volumes)}. Detach them with ${inlineCode(`/hid volume detach --all --from ${server.name}`)}, change the WWPN, and press Attach again in that change's thread, which restores the same LUNs.`,
    field,
  );

export const joinVolumeNames = (volumes: AttachedVolume[], most?: number): string =>
  joinAsShortList(volumes.map(volumeDisplayName).sort(compareNaturally), 'and', most);

export const joinWwpns = (wwpns: string[]): string => joinAsShortList(wwpns.map(formatWwpn));

export const wwpnFacts = (server: Server) => [factList({ WWPNs: formatWwpns(server.wwpns) || 'none' })];
