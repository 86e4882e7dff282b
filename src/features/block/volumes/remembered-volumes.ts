import type { CommandArgs } from '../../../changes/plan.ts';
import { loadChangesByQuery } from '../../../changes/records/load.ts';
import type { RememberedVolume } from '../../../changes/records/volume-identity.ts';
import { volumesRememberedIn } from '../../../changes/records/volumes-in-plans.ts';
import { UNFINISHED_STATES } from '../../../changes/states.ts';
import type { CommandScope } from '../../../command-kit/context.ts';
import { idsInUniqueKey } from '../../../inventory/finder.ts';
import { VOLUME_KIND } from '../../../inventory/kinds/storage.ts';
import { isNumberRange, parseNumberRange } from '../../../inventory/number-ranges.ts';
import { volumeResourceId } from '../../../inventory/volume-ids.ts';
import type { ReadOnlyDb } from '../../../store/store.ts';
import { wordReadAs } from '../../../text/interpretations.ts';
import { createNameFitsPatternTest, hasWildcard } from '../../../text/wildcards.ts';
import { isSameName, joinAsShortList, unique } from '../../../text/words.ts';
import { MAX_VOLUMES_PER_CHANGE } from './fields.ts';
import { volumeDisplayName } from './volume-facts.ts';

// Finding volumes among those that the bot's own records hold, for a stop that cannot ask HID.

export async function loadVolumesOfUnfinishedChanges(db: ReadOnlyDb): Promise<RememberedVolume[]> {
  const unfinished = await loadChangesByQuery(
    db,
    db.selectFrom('changes').select('id').where('state', 'in', UNFINISHED_STATES),
  );
  return unfinished.flatMap(({ request }) => volumesRememberedIn(request.plan));
}

/** The serial that `--system` stands for, as far as is known without HID. */
export function knownSystemId([typed]: string[] = [], { reader }: CommandScope): string | undefined {
  if (typed === undefined) return undefined;
  const [named] = [...reader.systemNames.known].find(([, name]) => isSameName(name, typed)) ?? [];
  return named ?? /^(?:id:)?(\d+)$/i.exec(typed)?.[1];
}

export interface RememberedMatch<V> {
  word: string;
  volumes: V[];
}

function createWordTest(word: string): (volume: RememberedVolume) => boolean {
  const key = idsInUniqueKey(VOLUME_KIND, word)?.join();
  const id = VOLUME_KIND.idIn?.(word) ?? word;
  const fits = hasWildcard(word) ? createNameFitsPatternTest(word) : (label: string) => isSameName(label, word);
  return (volume) => key === `${volume.systemId},${volume.id}` || id === volume.id || fits(volume.label);
}

/** What each word names among these volumes. A range of names counts as those names. */
export function matchRememberedVolumes<V extends RememberedVolume>(
  { volumes: typed = [], system }: CommandArgs,
  remembered: V[],
  scope: CommandScope,
): RememberedMatch<V>[] {
  const { interpretations } = scope.reader;
  const systemId = knownSystemId(system, scope);
  const candidates = remembered.filter((volume) => systemId === undefined || volume.systemId === systemId);
  return unique(typed).flatMap((given) => {
    const words = isNumberRange(given) ? parseNumberRange(given, MAX_VOLUMES_PER_CHANGE) : [given];
    const matches = words.map((word) => ({ word, volumes: candidates.filter(createWordTest(word)) }));
    const found = matches.flatMap(({ volumes }) => volumes);
    if (words.length > 1 || hasWildcard(given) || unique(found.map(volumeResourceId)).length > 1) {
      const names = matches.flatMap(({ word, volumes }) =>
        volumes.length > 0 ? volumes.map(volumeDisplayName) : word,
      );
      interpretations.push(wordReadAs(given, `${joinAsShortList(names)}, going by hidbot's own records`));
    }
    return matches;
  });
}
