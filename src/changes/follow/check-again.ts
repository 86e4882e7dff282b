import type { Change } from '../change.ts';
import { editChange, type PipelineServices } from '../pipeline-services.ts';
import { loadChangeOrRefuse } from '../records/load.ts';
import { auditFieldsOfPerson, type DecidingPerson, requireChangeInState } from '../request/decisions.ts';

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
    await editor.move('running', {
      ...auditFieldsOfPerson(actor),
      status: { note: 'Checking again.', slowNoticeAt: undefined },
      detail: { checkAgain: true },
    });
    return editor.change;
  });
}
