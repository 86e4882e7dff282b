import { z } from 'zod';
import {
  addLock,
  describeLock,
  loadLocksOnResources,
  removeLock,
  resourceIdOfLock,
  resourceIdOfVolumeName,
  serializeVolumeFingerprint,
  type VolumeLock,
} from '../../../changes/guards/locks.ts';
import type { RememberedVolume } from '../../../changes/records/volume-identity.ts';
import { defineChangeCommand } from '../../../command-kit/declaration.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import { idsInUniqueKey } from '../../../inventory/finder.ts';
import { resourceId } from '../../../inventory/kinds/kind.ts';
import { VOLUME_KIND } from '../../../inventory/kinds/storage.ts';
import { isPatternOrRange } from '../../../inventory/sets.ts';
import { parseVolumeResourceId, volumeResourceId } from '../../../inventory/volume-ids.ts';
import { type DocumentPart, paragraph, table, warning } from '../../../text/document.ts';
import { CouldNotCheck, Refusal } from '../../../text/refusal.ts';
import { richText } from '../../../text/rich-text.ts';
import { hasWildcard } from '../../../text/wildcards.ts';
import { countWithNoun, joinAsShortList, normalizeName, quoteAndTruncate, unique } from '../../../text/words.ts';
import { loadLocksOfVolumes, planDependenciesOnLocks, withoutVolumesBeingDeleted } from './lock-checks.ts';
import {
  knownSystemId,
  loadVolumesOfUnfinishedChanges,
  matchRememberedVolumes,
  type RememberedMatch,
} from './remembered-volumes.ts';
import { loadPendingDeletes } from './removal-record.ts';
import { describeVolumes, VOLUME_COLUMNS, volumeDisplayName } from './volume-facts.ts';
import { volumesToLockField } from './volume-suggestions.ts';

const WHAT_A_LOCK_DOES = "hidbot will refuse to delete or detach. HID's own console still can.";

/** A volume that is locked already must not keep the others from being locked. */
function describeExistingLocks(held: VolumeLock[], othersToLock: number): DocumentPart[] {
  const [first] = held;
  if (!first) return [];
  if (othersToLock === 0)
    throw new Refusal(richText`${first.name} is already locked, ${describeLock(first)}`, 'volumes');
  return [paragraph(`Already locked, and left so: ${joinAsShortList(unique(held.map(({ name }) => name)))}.`)];
}

/**
 * What to lock for a word while HID cannot be asked: the retired volumes that it fits, and the id or the name as it stands.
 * Undefined if there is no telling.
 */
function lockTargetsOf(
  { word, volumes }: RememberedMatch<RememberedVolume>,
  systemId: string | undefined,
  remembered: RememberedVolume[],
): { resource: string; name: string }[] | undefined {
  const targetOf = (volume: Pick<RememberedVolume, 'systemId' | 'id'>) => {
    const resource = volumeResourceId(volume);
    const label = remembered.find((each) => volumeResourceId(each) === resource)?.label ?? '';
    return { resource, name: volumeDisplayName({ id: volume.id, label }) };
  };
  const ownId = VOLUME_KIND.idIn?.(word) ?? /^\d+$/.exec(word)?.[0];
  const [serial = systemId, id = ownId] = idsInUniqueKey(VOLUME_KIND, word) ?? [];
  if (serial && id) return [targetOf({ systemId: serial, id })];
  if (id || isPatternOrRange(VOLUME_KIND, word)) return volumes.length > 0 ? volumes.map(targetOf) : undefined;
  return [...volumes.map(targetOf), { resource: resourceIdOfVolumeName(word, systemId), name: word }];
}

export const volumeLock = defineChangeCommand({
  name: 'volume lock',
  ownsBareVerb: true,
  summary: 'Make volumes refuse delete and detach',
  example: 'ora_data1 --reason "production database"',
  roles: ['storage'],
  risk: 'change',
  isStop: true,
  fields: { volumes: volumesToLockField, system: systemField },
  memo: z.array(z.object({ resource: z.string(), name: z.string(), volume: z.string().nullable() })),

  async plan({ volumes: named }, { store }) {
    const { savable, warnings } = await withoutVolumesBeingDeleted(store.db, named, 'lock');
    const found = await loadLocksOfVolumes(store.db, savable);
    const volumes = found.flatMap(({ volume, lock }) => (lock ? [] : volume));
    const held = found.flatMap(({ volume, lock }) => (lock ? { ...lock, name: volumeDisplayName(volume) } : []));
    const notes = describeExistingLocks(held, volumes.length);
    return {
      ...planDependenciesOnLocks(volumes),
      title: `Lock ${describeVolumes(volumes)}`,
      parts: [table(volumes, VOLUME_COLUMNS), ...warnings, ...notes, paragraph(WHAT_A_LOCK_DOES)],
      memo: volumes.map((volume) => ({
        resource: resourceId(VOLUME_KIND, volume),
        name: volumeDisplayName(volume),
        volume: serializeVolumeFingerprint(volume),
      })),
      isStop: true,
    };
  },
  async planFromRecords(args, scope, { reason, kind }) {
    if (kind === 'refused') return undefined;
    if (kind === 'slow' && args.volumes?.some(hasWildcard)) return undefined;
    const { db } = scope.store;
    const remembered = await loadVolumesOfUnfinishedChanges(db);
    const systemId = knownSystemId(args.system, scope);
    const retired = (await loadPendingDeletes(db)).map(({ volume }) => volume);
    const targets = new Map<string, { resource: string; name: string }>();
    for (const match of matchRememberedVolumes(args, retired, scope)) {
      const found = lockTargetsOf(match, systemId, remembered);
      if (!found && kind === 'slow') return undefined;
      if (!found)
        throw new CouldNotCheck(
          `The volumes cannot be read, so hidbot cannot tell what ${quoteAndTruncate(match.word)} stands for. Give whole names.`,
          'volumes',
        );
      for (const each of found) targets.set(each.resource, each);
    }
    const held = await loadLocksOnResources(db, [...targets.keys()]);
    const wanted = [...targets.values()].filter(({ resource }) => !held.some((lock) => lock.resource === resource));
    const notes = describeExistingLocks(held, wanted.length);

    const names = [...new Map(wanted.toReversed().map(({ name }) => [normalizeName(name), name])).values()].reverse();
    const byName = wanted.filter(({ resource }) => !parseVolumeResourceId(resource)).map(({ name }) => name);
    const target = names.length <= 3 ? joinAsShortList(names) : countWithNoun(names.length, 'volume');
    return {
      title: `Lock ${target}`,
      parts: [
        paragraph(richText`The volumes cannot be read, so this goes by hidbot's own records. ${reason}`),
        table(wanted, { Name: ({ name }) => name, 'Lock on': ({ resource }) => resource }),
        ...(byName.length > 0
          ? [
              paragraph(
                'A lock on a name holds for every volume that has it. You are told if HID turns out to have none.',
              ),
            ]
          : []),
        ...(args.volumes?.some(hasWildcard) ? [warning('A pattern finds only the volumes that are retired.')] : []),
        ...notes,
        paragraph(WHAT_A_LOCK_DOES),
      ],
      target,
      names,
      resources: wanted.map(({ resource }) => resourceIdOfLock(resource)),
      calls: [],
      check: 'volume list --locked',
      memo: wanted.map((each) => ({ ...each, volume: null })),
      isStop: true,
    };
  },
  async apply(locks, tx, { id, name, at, reason }) {
    const replaced = await loadLocksOnResources(
      tx,
      locks.map(({ resource }) => resource),
    );
    for (const lock of replaced) await removeLock(tx, lock, `${name} has set another in its place`, id);
    for (const lock of locks) await addLock(tx, { ...lock, reason, locked_by: name, locked_by_id: id, locked_at: at });
  },
});
