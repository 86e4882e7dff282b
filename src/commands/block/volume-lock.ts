import { z } from 'zod';
import { facts, paragraph, table } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { code, say } from '../../basics/text.ts';
import { Blocked } from '../../changes/audit.ts';
import { addLock, describeLock, locksOn, removeLock } from '../../changes/locks.ts';
import type { Volume } from '../../hid/api/volumes.ts';
import { keyOf, resourceOf, VOLUME } from '../../inventory/kinds.ts';
import type { Db } from '../../store/store.ts';
import { change } from '../command.ts';
import { systemFlag } from '../fields/references.ts';
import { boundTo, someVolumes, VOLUME_COLUMNS, volumeName, volumesNamed } from './volume-facts.ts';

const resourcesOf = (volumes: Volume[]): string[] => volumes.map((volume) => resourceOf(VOLUME, volume));

/** Each volume with its lock, if it has one. */
export async function withLocks<V extends Volume>(db: Db, volumes: V[]) {
  const locks = await locksOn(db, resourcesOf(volumes));
  return volumes.map((volume) => ({
    volume,
    lock: locks.find(({ resource }) => resource === resourceOf(VOLUME, volume)),
  }));
}

export async function requireUnlocked(db: Db, volumes: Volume[], verb: string): Promise<void> {
  for (const { volume, lock } of await withLocks(db, volumes)) {
    const unlock = code(`/hid volume unlock ${keyOf(VOLUME, volume)}`);
    if (lock)
      throw new Blocked(say`${volumeName(volume)} is locked (${describeLock(lock)}). Unlock it first: ${unlock}`, {
        title: `${verb} ${volumesNamed(volumes)}`,
        resources: resourcesOf(volumes),
        names: volumes.map(volumeName),
      });
  }
}

/** The lock is the resource here, so that setting one waits for no job and spoils no plan to expand the volume. */
const onLocks = (volumes: Volume[]) => ({
  ...boundTo(volumes),
  resources: resourcesOf(volumes).map((resource) => `the lock on ${resource}`),
  calls: [],
});

export const volumeLock = change({
  name: 'volume lock',
  summary: 'Make volumes refuse delete and detach',
  example: 'ora_data1 --reason "production database"',
  roles: ['storage'],
  risk: 'change',
  fields: { volumes: someVolumes, system: systemFlag },
  memo: z.array(z.object({ resource: z.string(), name: z.string() })),

  async plan({ volumes }, { store }) {
    for (const { volume, lock } of await withLocks(store.db, volumes)) {
      if (lock) throw new Refusal(say`${volumeName(volume)} is already locked, ${describeLock(lock)}`, 'volumes');
    }
    return {
      ...onLocks(volumes),
      title: `Lock ${volumesNamed(volumes)}`,
      parts: [
        table(volumes, VOLUME_COLUMNS),
        paragraph("hidbot will refuse to delete or detach. HID's own console still can."),
      ],
      memo: volumes.map((volume) => ({ resource: resourceOf(VOLUME, volume), name: volumeName(volume) })),
    };
  },
  async apply(locks, tx, { name, at, reason }) {
    for (const lock of locks) await addLock(tx, { ...lock, reason, locked_by: name, locked_at: at, volume: null });
  },
});

export const volumeUnlock = change({
  name: 'volume unlock',
  summary: 'Let locked volumes be deleted and detached again',
  roles: ['storage'],
  risk: 'guarded',
  fields: { volumes: someVolumes, system: systemFlag },
  memo: z.array(z.string()),

  async plan({ volumes }, { store }) {
    const lines = (await withLocks(store.db, volumes)).map(({ volume, lock }) => {
      if (!lock) throw new Refusal(`${volumeName(volume)} is not locked.`, 'volumes');
      return [`${lock.name} was locked`, describeLock(lock)] as const;
    });
    return {
      ...onLocks(volumes),
      title: `Unlock ${volumesNamed(volumes)}`,
      parts: [table(volumes, VOLUME_COLUMNS), facts(Object.fromEntries(lines))],
      memo: resourcesOf(volumes),
    };
  },
  async apply(resources, tx) {
    for (const resource of resources) await removeLock(tx, resource);
  },
});
