import type { HidWrite } from '../hid/endpoint.ts';
import type { Db } from '../store/store.ts';

/** The scope of a write to a server, a cluster or anything else that is on no one system. */
const ELSEWHERE = '*';

function systemOf({ path, body }: HidWrite): string {
  const inBody = body instanceof Object && 'storageSystemId' in body ? String(body.storageSystemId) : undefined;
  return /^\/v1\/storage-systems\/([^/]+)/.exec(path)?.[1] ?? inBody ?? ELSEWHERE;
}

/** Counts a write against its system, so that every replica knows to drop what it has cached of that system. */
export async function recordCacheInvalidations(db: Db, writes: HidWrite[]): Promise<void> {
  for (const scope of new Set(writes.map(systemOf))) {
    await db
      .insertInto('touches')
      .values({ scope, count: 1 })
      .onConflict((conflict) =>
        conflict.column('scope').doUpdateSet((row) => ({ count: row('touches.count', '+', 1) })),
      )
      .execute();
  }
}

/** Whether a write to `scope` may have changed what a read of `path` gives. Only a system's own volumes are safe from others. */
export function invalidatesPath(scope: string, path: string): boolean {
  const owner = /^\/v1\/storage-systems\/([^/]+)\/volumes$/.exec(path)?.[1];
  return owner === undefined || owner === scope;
}
