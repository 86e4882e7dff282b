import { z } from 'zod';
import { facts, paragraph, table } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { code, say } from '../../basics/text.ts';
import { unique } from '../../basics/words.ts';
import { Blocked } from '../../changes/audit.ts';
import {
  addLock,
  describeLock,
  isOutlived,
  lockKey,
  removeLock,
  traitsOf,
  type VolumeTraits,
} from '../../changes/locks.ts';
import type { Volume } from '../../hid/api/volumes.ts';
import { resourceOf, VOLUME } from '../../inventory/kinds.ts';
import type { Db } from '../../store/store.ts';
import { change } from '../command.ts';
import { systemFlag } from '../fields/references.ts';
import { boundTo, someVolumes, VOLUME_COLUMNS, volumeName, volumeResource, volumesNamed } from './volume-facts.ts';

/** A volume as HID lists it, by itself or under a server. */
type Lockable = VolumeTraits & Pick<Volume, 'systemId' | 'id'>;

const resourcesOf = (volumes: Lockable[]): string[] => volumes.map(volumeResource);

/** Each volume with its lock, if it has one. A lock that was on an earlier volume with its id is given as `outlived`. */
export async function withLocks<V extends Lockable>(db: Db, volumes: V[]) {
  // There are few locks, and there can be more volumes than a query takes.
  const locks = new Map((await db.selectFrom('locks').selectAll().execute()).map((lock) => [lock.resource, lock]));
  return volumes.map((volume) => {
    const lock = locks.size > 0 ? locks.get(volumeResource(volume)) : undefined;
    return lock && isOutlived(lock, volume) ? { volume, outlived: lock } : { volume, lock };
  });
}

/** Refuses a change that deletes or cuts off a locked volume. Its plan must keep what this returns. */
export async function requireUnlocked(
  db: Db,
  volumes: Lockable[],
  title: string,
): Promise<{ outlivedLocks: string[] }> {
  const found = await withLocks(db, volumes);
  for (const { volume, lock } of found) {
    const unlock = code(`/hid volume unlock ${volume.systemId}:${volume.id}`);
    if (lock)
      throw new Blocked(say`${volumeName(volume)} is locked (${describeLock(lock)}). Unlock it first: ${unlock}`, {
        title,
        resources: resourcesOf(volumes),
        names: volumes.map(volumeName),
      });
  }
  return { outlivedLocks: found.flatMap(({ outlived }) => (outlived ? lockKey(outlived) : [])) };
}

/** As `requireUnlocked`, for volumes that a change does not name, and yet would cut off from their servers. */
export async function cuttingOff(db: Db, volumes: Lockable[], title: string) {
  const refusal = (error: unknown): never => {
    throw error instanceof Blocked
      ? new Blocked(say`This may cut off a locked volume. ${error.text}`, error.attempt)
      : error;
  };
  return { ...(await requireUnlocked(db, volumes, title).catch(refusal)), cutsOff: unique(resourcesOf(volumes)) };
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
  memo: z.array(z.object({ resource: z.string(), name: z.string(), volume: z.string().nullable().default(null) })),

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
      memo: volumes.map((volume) => ({
        resource: resourceOf(VOLUME, volume),
        name: volumeName(volume),
        volume: traitsOf(volume),
      })),
      isStop: true,
    };
  },
  async apply(locks, tx, { name, at, reason }) {
    for (const lock of locks) await addLock(tx, { ...lock, reason, locked_by: name, locked_at: at });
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
