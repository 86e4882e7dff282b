import { type AuditEvent, recordAuditEvent } from '../audit/record.ts';
import type { Tx } from '../store/store.ts';
import type { ActionContext } from './context.ts';

/** Does an action's work, and records it under the caller's name in the same transaction. */
export function runAuditedAction<T>(
  { store, clock, permissions, channel }: ActionContext,
  event: Omit<AuditEvent, 'actor' | 'channel'>,
  work: (tx: Tx) => Promise<T>,
): Promise<T> {
  return store.transact(async (tx) => {
    const result = await work(tx);
    await recordAuditEvent(tx, clock.now(), { ...event, actor: permissions.person, channel });
    return result;
  });
}
