import { z } from 'zod';
import {
  addLock,
  describeLock,
  loadLocksOnResources,
  removeLock,
  resourceIdOfLock,
  resourceIdOfVolumeName,
  serializeVolumeFingerprint,
} from '../../changes/guards/locks.ts';
import type { RememberedVolume } from '../../changes/records/volume-identity.ts';
import { defineChangeCommand } from '../../command-kit/declaration.ts';
import { systemField } from '../../command-kit/fields/references.ts';
import { loadLocksOfVolumes, planDependenciesOnLocks } from '../../command-kit/volumes/lock-checks.ts';
import {
  knownSystemId,
  loadVolumesOfUnfinishedChanges,
  matchRememberedVolumes,
  type RememberedMatch,
} from '../../command-kit/volumes/remembered-volumes.ts';
import { describeVolumes, VOLUME_COLUMNS, volumeDisplayName } from '../../command-kit/volumes/volume-facts.ts';
import { volumesToLockField } from '../../command-kit/volumes/volume-suggestions.ts';
import { idsInUniqueKey } from '../../inventory/finder.ts';
import { resourceId } from '../../inventory/kinds/kind.ts';
import { VOLUME_KIND } from '../../inventory/kinds/storage.ts';
import { isPatternOrRange } from '../../inventory/sets.ts';
import { parseVolumeResourceId, volumeResourceId } from '../../inventory/volume-ids.ts';
import { paragraph, table, warning } from '../../text/document.ts';
import { CouldNotCheck, Refusal } from '../../text/refusal.ts';
import { richText } from '../../text/rich-text.ts';
import { hasWildcard } from '../../text/wildcards.ts';
import { countWithNoun, joinAsShortList, quoteAndTruncate } from '../../text/words.ts';

const WHAT_A_LOCK_DOES = "hidbot will refuse to delete or detach. HID's own console still can.";

/** What to lock for a word while HID cannot be asked: the volumes on record, or else the id or the name as it stands. */
function lockTargetsOf(
  { word, volumes }: RememberedMatch<RememberedVolume>,
  systemId: string | undefined,
): { resource: string; name: string }[] {
  if (volumes.length > 0)
    return volumes.map((volume) => ({ resource: volumeResourceId(volume), name: volumeDisplayName(volume) }));
  const ownId = VOLUME_KIND.idIn?.(word) ?? /^\d+$/.exec(word)?.[0];
  const [serial = systemId, id = ownId] = idsInUniqueKey(VOLUME_KIND, word) ?? [];
  if (serial && id) return [{ resource: volumeResourceId({ systemId: serial, id }), name: `volume ${id}` }];
  if (id || isPatternOrRange(VOLUME_KIND, word))
    throw new CouldNotCheck(
      `The volumes cannot be read, so hidbot cannot tell what ${quoteAndTruncate(word)} stands for. Give whole names.`,
      'volumes',
    );
  return [{ resource: resourceIdOfVolumeName(word, systemId), name: word }];
}

export const volumeLock = defineChangeCommand({
  name: 'volume lock',
  summary: 'Make volumes refuse delete and detach',
  example: 'ora_data1 --reason "production database"',
  roles: ['storage'],
  risk: 'change',
  isStop: true,
  fields: { volumes: volumesToLockField, system: systemField },
  memo: z.array(z.object({ resource: z.string(), name: z.string(), volume: z.string().nullable().default(null) })),

  async plan({ volumes }, { store }) {
    for (const { volume, lock } of await loadLocksOfVolumes(store.db, volumes)) {
      if (lock)
        throw new Refusal(richText`${volumeDisplayName(volume)} is already locked, ${describeLock(lock)}`, 'volumes');
    }
    return {
      ...planDependenciesOnLocks(volumes),
      title: `Lock ${describeVolumes(volumes)}`,
      parts: [table(volumes, VOLUME_COLUMNS), paragraph(WHAT_A_LOCK_DOES)],
      memo: volumes.map((volume) => ({
        resource: resourceId(VOLUME_KIND, volume),
        name: volumeDisplayName(volume),
        volume: serializeVolumeFingerprint(volume),
      })),
      isStop: true,
    };
  },
  async planFromRecords(args, scope, { reason, isCertain }) {
    if (isCertain) return undefined;
    const { db } = scope.store;
    const remembered = await loadVolumesOfUnfinishedChanges(db);
    const systemId = knownSystemId(args.system, scope);
    const targets = matchRememberedVolumes(args, remembered, scope).flatMap((match) => lockTargetsOf(match, systemId));
    const wanted = [...new Map(targets.map((each) => [each.resource, each])).values()];
    const [held] = await loadLocksOnResources(
      db,
      wanted.map(({ resource }) => resource),
    );
    if (held) throw new Refusal(richText`${held.name} is already locked, ${describeLock(held)}`, 'volumes');

    const names = wanted.map(({ name }) => name);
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
        ...(args.volumes?.some(hasWildcard)
          ? [warning('A pattern finds only the volumes that a pending change names.')]
          : []),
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
