import { z } from 'zod';
import type { AttachedVolume } from '../hid/api/servers.ts';
import type { HidWrite } from '../hid/endpoint.ts';
import type { Db, ReadOnlyDb } from '../store/store.ts';

// A write outdates some scopes: a system's id, "server 7", "volume 410395:12", or "*" for what is on no one system.

export const SYSTEM_NAMES_CACHE_SCOPE = 'system names';

/** SQLite sorts text after every number, so this bound leaves out a count that is damaged. */
const MAX_COUNT = Number.MAX_SAFE_INTEGER;

const id = z.coerce.string();
const subjectsInBody = z.object({
  storageSystemId: id.optional(),
  serverId: id.optional(),
  ports: z
    .array(z.object({ serverId: id }))
    .optional()
    .catch(undefined),
});

function scopesOf({ method, path, body }: HidWrite): string[] {
  const { storageSystemId, serverId, ports = [] } = subjectsInBody.safeParse(body).data ?? {};
  const [, systemInPath, volumeId] = /^\/v1\/storage-systems\/([^/]+)(?:\/volumes\/([^/]+))?/.exec(path) ?? [];
  const serverIds = [
    /^\/v1\/compute\/0\/servers\/([^/]+)/.exec(path)?.[1],
    serverId,
    ...ports.map((port) => port.serverId),
  ];
  return [
    systemInPath ?? storageSystemId ?? '*',
    ...(/^\/v1\/storage-systems(\/[^/]+(\/settings\/common)?)?$/.test(path) ? [SYSTEM_NAMES_CACHE_SCOPE] : []),
    ...serverIds.flatMap((each) => (each === undefined ? [] : `server ${each}`)),
    ...(volumeId !== undefined && method === 'POST' ? [`volume ${systemInPath}:${volumeId}`] : []),
  ];
}

/** Marks each scope with a count above all others, so that every replica can find what it has not yet dropped. */
export async function recordCacheInvalidations(db: Db, writes: HidWrite[]): Promise<void> {
  if (writes.length === 0) return;
  const latest = await db
    .selectFrom('touches')
    .select('count')
    .where('count', '<', MAX_COUNT)
    .orderBy('count', 'desc')
    .limit(1)
    .executeTakeFirst();
  const count = (latest?.count ?? 0) + 1;
  for (const scope of new Set(writes.flatMap(scopesOf))) {
    await db
      .insertInto('touches')
      .values({ scope, count })
      .onConflict((conflict) => conflict.column('scope').doUpdateSet({ count }))
      .execute();
  }
}

/** The scopes that were marked with this count or a later one. */
export const loadInvalidationsSince = (db: ReadOnlyDb, count: number) =>
  db.selectFrom('touches').selectAll().where('count', '>=', count).where('count', '<', MAX_COUNT).execute();

/** Whether the writes may have changed what a read of `path` gives. Only a system's own volumes are safe from others. */
export function invalidatesPath(scopes: ReadonlySet<string>, path: string): boolean {
  const owner = /^\/v1\/storage-systems\/([^/]+)\/volumes$/.exec(path)?.[1];
  return owner === undefined || scopes.has(owner);
}

export const invalidatesServerVolumes = (
  scopes: ReadonlySet<string>,
  serverId: string,
  volumes: AttachedVolume[],
): boolean =>
  scopes.has(`server ${serverId}`) || volumes.some(({ systemId, id }) => scopes.has(`volume ${systemId}:${id}`));
