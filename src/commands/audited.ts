import { type AuditEvent, record } from '../changes/audit.ts';
import type { Tx } from '../store/store.ts';
import type { Context } from './context.ts';

/** Does an action's work, and records it under the caller's name in the same transaction. */
export function audited<T>(
  { store, clock, standing, channel }: Context,
  event: Omit<AuditEvent, 'actor' | 'channel'>,
  work: (tx: Tx) => Promise<T>,
): Promise<T> {
  return store.transact(async (tx) => {
    const result = await work(tx);
    await record(tx, clock.now(), { ...event, actor: standing.person, channel });
    return result;
  });
}
