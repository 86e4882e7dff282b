import type { CommandScope } from '../../../command-kit/context.ts';
import type { AttachedVolume, Server } from '../../../hid/api/servers.ts';
import type { Volume } from '../../../hid/api/volumes.ts';
import { readServerAttachments } from '../../../inventory/attachments.ts';
import { SYSTEM_KIND } from '../../../inventory/kinds/storage.ts';
import { readVolumesById } from '../../../inventory/volumes-by-id.ts';
import { CouldNotCheck, Refusal } from '../../../text/refusal.ts';
import { compareNaturally, countWithNoun, joinAsShortList, unique } from '../../../text/words.ts';
import { MAX_VOLUMES_PER_CHANGE } from '../volumes/fields.ts';
import { groupedBySystem, uniqueKeyOfVolume, volumeDisplayName } from '../volumes/volume-facts.ts';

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

const MOST_CALLS_FOR_A_PICKER = 32;

/**
 * Those of the servers that have a volume, for a picker. A large site's servers are not asked, so there it is undefined
 * until the attachment map has them all.
 */
export async function serversThatHaveVolumes(
  servers: Server[],
  { finder, reader }: CommandScope,
): Promise<Server[] | undefined> {
  const systems = await finder.all(SYSTEM_KIND);
  const freshness = servers.length * systems.length > MOST_CALLS_FOR_A_PICKER ? 'if known' : 'if known or few';
  const found = await Promise.all(systems.map(({ id }) => readServerAttachments(reader, id, servers, freshness)));
  if (found.some(({ doubt }) => doubt)) return undefined;
  const holders = new Set(found.flatMap(({ all }) => all.map(({ server }) => server.id)));
  return servers.filter(({ id }) => holders.has(id));
}

/**
 * The volumes that any of the servers has, in full, on the settled system or else on each that has some. It refuses to
 * go on without every answer. `members` has the keys of the only volumes that count.
 */
export async function requireServersVolumesBySystem(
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
  if (volumes.length > 0)
    finder.noteInterpretation(
      `The volumes were not named. They come from the ${volumes.length} attached to ${joinAsShortList(servers.map(({ name }) => name))}.`,
    );
  if (volumes.length <= MAX_VOLUMES_PER_CHANGE) return groupedBySystem(volumes);
  throw new Refusal(
    `That is ${countWithNoun(volumes.length, 'volume')}, and one change can take ${MAX_VOLUMES_PER_CHANGE}. Name some of them first.`,
  );
}

export const shortListOfVolumeNames = (volumes: AttachedVolume[], most?: number): string =>
  joinAsShortList(volumes.map(volumeDisplayName).sort(compareNaturally), 'and', most);
