import { BOT_ACTOR, recordAuditEvent } from '../../audit/record.ts';
import type { Db } from '../../store/store.ts';
import { mention, richText } from '../../text/rich-text.ts';
import { unique } from '../../text/words.ts';
import type { Change } from '../change.ts';
import { DATABASE_RESTORED_CARD_TEXT, HELD_AFTER_RESTORE_CARD_TEXT } from '../description.ts';
import { editChange, type PipelineServices } from '../pipeline-services.ts';
import { ChangeEditor } from '../records/change-editor.ts';
import { loadChangeOrRefuse, loadChangesByQuery } from '../records/load.ts';
import {
  auditFieldsOfPerson,
  ChangeAlreadyMovedOn,
  type DecidingPerson,
  requireChangeInState,
  requireMayApprove,
} from '../request/decisions.ts';
import { MAX_START_DELAY_MS } from '../send/start-time.ts';
import { currentLaterStage, isWaitingStep, nextStageNumber, plannedStartOf } from '../stages.ts';
import { UNFINISHED_STATES } from '../states.ts';

// A backup knows nothing of what came after it, so a change that is pending in one may since have been stopped, or run.

/** Marks a database as a copy, so that the bot holds back its pending changes when it first starts on it. */
export async function markAsRestored(db: Db): Promise<void> {
  await db.updateTable('gate').set({ restored: 1 }).execute();
  // The lease in a copy is that of a process which is working on the original.
  await db.updateTable('lease').set({ term: '', until: 0 }).execute();
}

/** Must run before any background work does. */
export async function holdRestoredChanges({
  store,
  clock,
  policy,
}: Pick<PipelineServices, 'store' | 'clock' | 'policy'>): Promise<void> {
  const isMarked = async (db: Db) =>
    (await db.selectFrom('gate').select('restored').executeTakeFirstOrThrow()).restored === 1;
  if (!(await isMarked(store.db))) return;
  await store.transact(async (tx) => {
    if (!(await isMarked(tx))) return;
    const now = clock.now();
    await recordAuditEvent(tx, now, {
      event: 'restored',
      actor: BOT_ACTOR,
      summary: 'The database was restored from a backup',
    });
    const pending = tx.selectFrom('changes').select('id').where('state', 'in', UNFINISHED_STATES);
    for (const change of await loadChangesByQuery(tx, pending)) {
      const editor = new ChangeEditor(tx, change, now);
      const { plan, requester } = change.request;
      await editor.amend({ mayHaveRun: true }, change.dueAt);
      if (change.state === 'planned' || plan.outdated) continue;
      if (change.state === 'submitting' || change.state === 'running') {
        // Its jobs are followed to their end, and its next stage is what is held.
        if (nextStageNumber(change) !== undefined)
          await editor.amend({ restored: true, expiresAt: now + policy.ttl }, change.dueAt);
        continue;
      }
      // An approval that is yet to come is itself a person's word, and a freeze or a lock sends nothing.
      if (change.state === 'awaiting approval' || plan.isStop) {
        await editor.amend({ note: DATABASE_RESTORED_CARD_TEXT }, change.dueAt);
        continue;
      }
      const startAt = plannedStartOf(change);
      const hasWindow = startAt !== undefined && !currentLaterStage(change);
      const expiresAt = hasWindow ? startAt + MAX_START_DELAY_MS : Math.max(now, startAt ?? 0) + policy.ttl;
      const note = HELD_AFTER_RESTORE_CARD_TEXT;
      await editor.amend({ restored: true, note, expiresAt }, expiresAt);
      await editor.record('held after a restore');
      if (expiresAt > now) await editor.reply({ title: richText`${mention(requester.id)} ${note}`, parts: [] });
    }
    await tx.updateTable('gate').set({ restored: 0 }).execute();
  });
}

/** Releases a held change. One that needed approval needs it again: an approver may be who stopped it. */
export async function confirmAfterRestore(
  pipeline: PipelineServices,
  id: string,
  actor: DecidingPerson,
): Promise<Change> {
  const change = await loadChangeOrRefuse(pipeline.store.db, id);
  const { approvals, roles, plan } = change.request;
  if (approvals > 0) await requireMayApprove(pipeline, change, actor, 'approve');
  const ofStages = unique(
    change.steps.filter(isWaitingStep).flatMap(({ call }) => plan.stages[call.stage ?? 0]?.role ?? []),
  );
  const need = ofStages.length > 0 ? { roles: ofStages, everyRole: true } : { roles };
  await pipeline.access.require(actor.permissions, need, 'confirm this change');
  return editChange(pipeline, id, async (editor) => {
    requireChangeInState(editor, 'ready');
    if (!editor.change.status.restored) throw new ChangeAlreadyMovedOn('It has already been confirmed again.');
    await editor.amend(
      { restored: undefined, note: undefined },
      (currentLaterStage(change) ? undefined : change.request.runAt) ?? editor.now,
    );
    await editor.record('confirmed again', auditFieldsOfPerson(actor));
    await editor.reply({ title: `${actor.permissions.person.name} confirmed it again.`, parts: [] });
    return editor.change;
  });
}
