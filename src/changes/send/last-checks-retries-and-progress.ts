import { RequestProgress } from '../../inventory/request-progress.ts';
import { DAY, MINUTE, SECOND } from '../../runtime/clock.ts';
import { reportWhileWaiting } from '../../runtime/tasks.ts';
import { paragraph } from '../../text/document.ts';
import { type RichText, richText } from '../../text/rich-text.ts';
import type { Change } from '../change.ts';
import { endWithoutSending } from '../follow/finish.ts';
import { editChangeIfStateUnchanged, type PipelineServices } from '../pipeline-services.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { currentLaterStage } from '../stages.ts';
import { type LastCheckResult, runLastChecks } from './last-checks.ts';

const SHOW_PROGRESS_AFTER = 1.5 * SECOND;
const SHOW_PROGRESS_EVERY = 3 * SECOND;
const CHECKS = { retryAfter: 10 * SECOND, giveUpAfter: 2 * MINUTE };
/** Nobody is waiting for a delayed stage, and it has no window to keep to, so it outlasts an outage. */
const DELAYED_CHECKS = { retryAfter: 5 * MINUTE, giveUpAfter: DAY };

const nothingSent = (change: Change): string =>
  `Nothing ${currentLaterStage(change) ? 'of this stage ' : ''}has been sent`;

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
  const { retryAfter, giveUpAfter } = currentLaterStage(editor.change)?.sparesItems ? DELAYED_CHECKS : CHECKS;
  if (editor.now - doubtSince >= giveUpAfter) {
    return endWithoutSending(editor, 'failed', 'The checks before sending could not be made', [paragraph(reason)]);
  }
  const note = richText`${nothingSent(editor.change)}: the last checks could not be made, and will be tried again. ${reason}`;
  // It may go on for long, and a recovery of one of its volumes must not wait for it.
  if (currentLaterStage(editor.change)) await editor.releaseClaims();
  await editor.amend({ note, doubtSince }, editor.now + retryAfter);
}
