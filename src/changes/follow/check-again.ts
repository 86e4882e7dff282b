import type { Change } from '../change.ts';
import { editChange, type PipelineServices } from '../pipeline-services.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { loadChangeOrRefuse } from '../records/load.ts';
import { auditFieldsOfPerson, type DecidingPerson, requireChangeInState } from '../request/decisions.ts';

/** For a change that ended under the first release, which did not note its place in the audit log. */
async function firstEnding({ tx, change }: ChangeEditor): Promise<number | undefined> {
  const entries = tx
    .selectFrom('audit')
    .select('seq')
    .where((row) => row.and({ change_id: change.id, event: 'outcome unknown' }));
  return (await entries.orderBy('seq').limit(1).executeTakeFirst())?.seq;
}

/** Looks again for what became of a change whose outcome is unknown. It sends HID nothing but reads. */
export async function reopenChangeOfUnknownOutcome(
  pipeline: PipelineServices,
  id: string,
  actor: DecidingPerson,
): Promise<Change> {
  const { roles, selfService } = (await loadChangeOrRefuse(pipeline.store.db, id)).request;
  await pipeline.access.require(actor.permissions, { roles, selfService }, 'check on this change');
  return editChange(pipeline, id, async (editor) => {
    requireChangeInState(editor, 'outcome unknown');
    for (const step of editor.change.steps.filter(({ state }) => state === 'outcome unknown')) {
      await editor.moveStep(step, { state: step.jobId ? 'running' : 'lost', findings: { lostAt: editor.now } });
    }
    const endedSeq = editor.change.status.endedSeq ?? (await firstEnding(editor));
    await editor.move('running', {
      ...auditFieldsOfPerson(actor),
      status: { note: 'Checking again.', endedSeq, slowNoticeAt: undefined },
      detail: { checkAgain: true },
    });
    return editor.change;
  });
}
