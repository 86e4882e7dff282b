import { joinRoleTitles } from '../../access/permissions.ts';
import { DAY, MINUTE } from '../../runtime/clock.ts';
import { paragraph } from '../../text/document.ts';
import { mention, richText } from '../../text/rich-text.ts';
import { formatDuration } from '../../text/times.ts';
import type { Change } from '../change.ts';
import { editChange, editChangeIfStateUnchanged, type PipelineServices } from '../pipeline-services.ts';
import { loadChangeOrRefuse } from '../records/load.ts';
import { auditFieldsOfPerson, type DecidingPerson, requireChangeInState } from '../request/decisions.ts';
import { isUnfinishedStep } from './finish.ts';
import { finishStage } from './next-stage.ts';

/** Most jobs end within a minute. Formatting can take hours, so this is only a reason to look. */
const UNUSUALLY_LONG = 15 * MINUTE;

/** Tells the requester that a job has not ended, and again each day. Until it does, other changes to its target wait. */
export async function reportIfJobIsSlow(pipeline: PipelineServices, change: Change): Promise<void> {
  const { slowNoticeAt } = change.status;
  const now = pipeline.clock.now();
  if (now - change.movedAt < UNUSUALLY_LONG || now - (slowNoticeAt ?? 0) < DAY) return;
  await editChangeIfStateUnchanged(pipeline, change, async (editor) => {
    const { requester, roles } = change.request;
    await editor.amend({ slowNoticeAt: now });
    await editor.redraw('decision');
    await editor.reply({
      title: richText`${mention(requester.id)} This job has been running for ${formatDuration(now - change.movedAt)}, which is unusually long.`,
      parts: [
        paragraph(
          `Other changes to its target wait for it. Look at the job in HID's own console. If it is stuck, a ${joinRoleTitles(roles)} can press Stop following.`,
        ),
      ],
    });
  });
}

/** Gives up on a change's jobs, and frees its resources. HID cannot cancel a job, so the outcome is unknown. */
export async function stopFollowingJob(pipeline: PipelineServices, id: string, actor: DecidingPerson): Promise<Change> {
  const { roles } = (await loadChangeOrRefuse(pipeline.store.db, id)).request;
  await pipeline.access.require(actor.permissions, { roles }, 'stop following this change');
  const abandoned = await editChange(pipeline, id, async (editor) => {
    requireChangeInState(editor, 'running');
    const causes = [`${actor.permissions.person.name} stopped following its job, which may still be running in HID.`];
    for (const step of editor.change.steps.filter(isUnfinishedStep))
      await editor.moveStep(step, { state: 'outcome unknown', findings: { causes } });
    await editor.record('stopped following', auditFieldsOfPerson(actor));
    return editor.change;
  });
  await finishStage(pipeline, abandoned);
  return loadChangeOrRefuse(pipeline.store.db, id);
}
