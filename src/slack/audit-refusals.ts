import { AccessDenied } from '../access/refusals.ts';
import { recordAuditEvent } from '../audit/record.ts';
import { BlockedByLockOrFreeze } from '../changes/guards/blocked-by-lock-or-freeze.ts';
import { loadChanges } from '../changes/records/load.ts';
import type { BotServices } from '../command-kit/services.ts';
import type { Refusal } from '../text/refusal.ts';
import type { SlackInteraction } from './interaction.ts';

export const isAuditedRefusal = (error: unknown): error is AccessDenied | BlockedByLockOrFreeze =>
  error instanceof AccessDenied || error instanceof BlockedByLockOrFreeze;

/** A failure to write the entry is only logged, so that the person still hears why they were refused. */
export async function auditRefusal(
  { store, clock, workspace, log }: BotServices,
  { personId, channel }: SlackInteraction,
  refusal: Refusal,
  changeId: string | undefined,
): Promise<void> {
  try {
    const actor = await workspace.profile(personId, 'recent').catch(() => ({ id: personId, name: personId }));
    const [change] = await loadChanges(store.db, changeId ? [changeId] : []);
    const attempt = refusal instanceof BlockedByLockOrFreeze ? refusal.attempt : change?.request.plan;
    const summary = attempt ? `${attempt.title}: ${refusal.message}` : refusal.message;
    const resources = attempt && [...attempt.resources, ...attempt.names];
    await store.transact((tx) =>
      recordAuditEvent(tx, clock.now(), { event: 'refused', actor, channel, changeId, summary, resources }),
    );
  } catch (error) {
    log.error({ err: error }, 'A refusal could not be recorded');
  }
}
