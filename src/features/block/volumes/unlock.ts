import { z } from 'zod';
import {
  describeLock,
  isSameLock,
  loadLocksOnResources,
  lockableResourceIdsOf,
  removeLock,
} from '../../../changes/guards/locks.ts';
import { defineChangeCommand } from '../../../command-kit/declaration.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import { factList, table } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { toPlainText } from '../../../text/rich-text.ts';
import { joinAsShortList, unique } from '../../../text/words.ts';
import { loadLocksOfVolumes, planDependenciesOnLocks } from './lock-checks.ts';
import { describeVolumes, VOLUME_COLUMNS, volumeDisplayName } from './volume-facts.ts';
import { volumesToUnlockField } from './volume-suggestions.ts';

export const volumeUnlock = defineChangeCommand({
  name: 'volume unlock',
  ownsBareVerb: true,
  summary: 'Let locked volumes be deleted and detached again',
  roles: ['storage'],
  risk: 'guarded',
  fields: { volumes: volumesToUnlockField, system: systemField },
  memo: z.array(z.string()),

  async plan({ volumes }, { store }) {
    const locks = (await loadLocksOfVolumes(store.db, volumes)).map(({ volume, lock }) => {
      if (!lock) throw new Refusal(`${volumeDisplayName(volume)} is not locked.`, 'volumes');
      return lock;
    });
    // Volumes that were locked together get one line.
    const byEvent = new Map(locks.map((lock) => [toPlainText(describeLock(lock)), lock]));
    const lines = [...byEvent].map(([event, lock]) => {
      const names = locks.filter((each) => toPlainText(describeLock(each)) === event).map(({ name }) => name);
      return [`${joinAsShortList(names)} ${names.length > 1 ? 'were' : 'was'} locked`, describeLock(lock)] as const;
    });
    return {
      ...planDependenciesOnLocks(volumes),
      title: `Unlock ${describeVolumes(volumes)}`,
      parts: [table(volumes, VOLUME_COLUMNS), factList(Object.fromEntries(lines))],
      memo: unique(volumes.flatMap(lockableResourceIdsOf)),
    };
  },
  async apply(resources, tx, { id, name, reason }) {
    const locks = await loadLocksOnResources(tx, resources);
    for (const [index, lock] of locks.entries()) {
      const isRepeat = locks.slice(0, index).some((other) => isSameLock(other, lock));
      await removeLock(
        tx,
        isRepeat ? { ...lock, locked_by_id: null } : lock,
        `${name} unlocked it${reason ? ` (${reason})` : ''}`,
        id,
      );
    }
  },
});
