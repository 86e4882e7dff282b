import { RequestProgress } from '../../inventory/request-progress.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../runtime/clock.ts';
import { reportWhileWaiting } from '../../runtime/tasks.ts';
import { paragraph } from '../../text/document.ts';
import { mention, type RichText, richText } from '../../text/rich-text.ts';
import type { Change } from '../change.ts';
import { endWithoutSending } from '../follow/end-without-sending.ts';
import { editChangeIfStateUnchanged, type PipelineServices } from '../pipeline-services.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { dueTimeOfDeletes, ON_TIME_WITHIN_MS } from '../recycle-bin/notice.ts';
import { currentLaterStage, hasReachedDeletes } from '../stages.ts';
import { type LastCheckResult, runLastChecks } from './last-checks.ts';

const SHOW_PROGRESS_AFTER = 1.5 * SECOND;
const SHOW_PROGRESS_EVERY = 3 * SECOND;
const CHECKS = { retryAfter: 10 * SECOND, giveUpAfter: 2 * MINUTE };

const nothingSent = (change: Change): string =>
  `Nothing ${currentLaterStage(change) ? 'of this stage ' : ''}has been sent${change.status.mayHaveRun ? ' since the restore' : ''}`;

export function runLastChecksShowingProgress(pipeline: PipelineServices, change: Change): Promise<LastCheckResult> {
  const progress = new RequestProgress();
  return reportWhileWaiting(
    pipeline.clock,
    runLastChecks(pipeline, change, progress),
    (reportsMade) => (reportsMade === 0 ? SHOW_PROGRESS_AFTER : SHOW_PROGRESS_EVERY),
    () =>
      editChangeIfStateUnchanged(pipeline, change, async (editor) => {
        // A change that is held or being retried has a note that matters more.
        if (editor.change.status.restored || editor.change.status.doubtSince !== undefined) return;
        await editor.amend(
          { note: `${nothingSent(change)} yet: the last checks are under way. ${progress.describe()}` },
          editor.change.dueAt,
        );
      }),
  );
}

export async function retryLastChecksOrFail(editor: ChangeEditor, reason: RichText): Promise<void> {
  const doubtSince = Math.min(editor.change.status.doubtSince ?? editor.now, editor.now);
  if (hasReachedDeletes(editor.change)) return retryDeletes(editor, reason, doubtSince);
  const { retryAfter, giveUpAfter } = CHECKS;
  if (editor.now - doubtSince >= giveUpAfter) {
    return endWithoutSending(editor, 'failed', 'The checks before sending could not be made', [paragraph(reason)]);
  }
  const note = richText`${nothingSent(editor.change)}: the last checks could not be made, and will be tried again. ${reason}`;
  // It may go on for long, and a recovery of one of its volumes must not wait for it.
  if (currentLaterStage(editor.change)) await editor.releaseClaims();
  await editor.amend({ note, doubtSince }, editor.now + retryAfter);
}

/** A retirement's delete has no window to keep to, so it outlasts any outage. Its checks are tried less and less often. */
async function retryDeletes(editor: ChangeEditor, reason: RichText, doubtSince: number): Promise<void> {
  const { change, now } = editor;
  const { toldOverdue } = change.status;
  const isOverdue = now - dueTimeOfDeletes(change) > ON_TIME_WITHIN_MS;
  const outlook = isOverdue ? 'Once they can, it will wait again, with fresh notice.' : 'They will be tried again.';
  const note = richText`The delete is not being sent, because its last checks cannot be made. ${outlook} ${reason}`;
  if (isOverdue && !toldOverdue) {
    const { requester, plan } = change.request;
    await editor.reply({ title: richText`${mention(requester.id)} ${note}`, parts: [], undoLabel: plan.undo?.label });
  }
  const pause = !isOverdue ? MINUTE : now - doubtSince < DAY ? 5 * MINUTE : HOUR;
  await editor.releaseClaims();
  await editor.amend({ note, doubtSince, toldOverdue: isOverdue }, now + pause);
}
