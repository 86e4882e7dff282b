import { isDeepStrictEqual } from 'node:util';
import { createdVolumeIds, type JobFamily, jobFailureCauses, withJobReportsHidden } from '../../hid/api/jobs.ts';
import { hasWaitElapsed, MINUTE, SECOND } from '../../runtime/clock.ts';
import { LeaseLost } from '../../runtime/loop.ts';
import { inlineCode, type RichText, richText, toPlainText } from '../../text/rich-text.ts';
import { quoteAndTruncate } from '../../text/words.ts';
import type { Change, ChangeStep, StepUpdate } from '../change.ts';
import {
  editChangeIfStateUnchanged,
  type LeasedPipelineServices,
  type PipelineServices,
} from '../pipeline-services.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { loadChangesByQuery } from '../records/load.ts';
import { hasReachedDeletes, stepsOfCurrentStage } from '../stages.ts';
import { isUnfinishedStep } from './finish.ts';
import { type JobSnapshot, readJobSnapshot } from './job-snapshot.ts';
import { searchForLostJob } from './match-lost-job.ts';
import { finishStage } from './next-stage.ts';
import { reportIfJobIsSlow } from './slow-jobs.ts';

const WAIT_FOR_CHILDREN = MINUTE;
const BETWEEN_PROGRESS_REPLIES = 30 * SECOND;

/** One look at HID's jobs for every running change. Returns how long to wait before the next. */
export async function followRunningJobs(pipeline: LeasedPipelineServices): Promise<number | undefined> {
  const { db } = pipeline.store;
  const changes = await loadChangesByQuery(db, db.selectFrom('changes').select('id').where('state', '=', 'running'));
  if (changes.length === 0) return undefined;

  const open = changes.flatMap(({ steps }) => steps.filter(isUnfinishedStep));
  const jobIds = open.flatMap(({ jobId }) => jobId ?? []);
  const since = Math.min(pipeline.clock.now(), ...open.flatMap(({ sentAt }) => sentAt ?? []));
  const snapshot = await readJobSnapshot(pipeline.hid, jobIds, {
    since,
    until: Math.max(pipeline.clock.now(), ...open.flatMap(({ sentAt }) => sentAt ?? [])),
    searching: jobIds.length < open.length,
  });
  await Promise.all(
    changes.map((change) => {
      const report = pipeline.health.reporterFor('following jobs', change.id);
      return follow(pipeline, change, snapshot).then(report.worked, (err: unknown) => {
        if (err instanceof LeaseLost) throw err;
        pipeline.log.error({ err, change: change.id }, 'A change could not be followed');
        report.failed();
      });
    }),
  );
  // Most jobs end within a minute. One that has not is likely to take many more.
  if (changes.some(({ movedAt }) => !hasWaitElapsed(MINUTE, movedAt, pipeline.clock.now()))) return SECOND;
  return 5 * SECOND;
}

async function follow(pipeline: PipelineServices, change: Change, snapshot: JobSnapshot): Promise<void> {
  const updates: [ChangeStep, StepUpdate][] = [];
  let silence: string | undefined;
  for (const step of change.steps.filter(isUnfinishedStep)) {
    const news = step.jobId
      ? lookUpJob(step.jobId, snapshot, pipeline.clock.now(), pipeline.hid.canRedact(step.call.write, step.jobId))
      : await searchForLostJob(pipeline, change, step, snapshot);
    if (typeof news === 'string') silence = news;
    else if (news && changesStep(step, news)) updates.push([step, news]);
  }

  const quiet =
    updates.length === 0 && toPlainText(noteOn(change, silence) ?? '') === toPlainText(change.status.note ?? '');
  const current = quiet
    ? change
    : await editChangeIfStateUnchanged(pipeline, change, (editor) => applyStepUpdates(editor, updates, silence));
  if (current)
    await (current.steps.some(isUnfinishedStep)
      ? reportIfJobIsSlow(pipeline, current)
      : finishStage(pipeline, current));
}

const changesStep = (step: ChangeStep, { state, findings }: StepUpdate): boolean =>
  state !== step.state || !isDeepStrictEqual({ ...step.findings, ...findings }, step.findings);

/** News of a job, or why there is none. */
function lookUpJob(jobId: string, snapshot: JobSnapshot, now: number, quotable: boolean): StepUpdate | string {
  const lookUp = snapshot.lookUp(jobId);
  if (lookUp.seen === 'nothing') return lookUp.why;
  if (lookUp.seen === 'forgotten') {
    return {
      state: 'outcome unknown',
      findings: { causes: [`HID has forgotten job ${jobId}, so how it ended is not known.`] },
    };
  }
  // New ids and causes are in the children, so they are worth a short wait.
  const { endedAt = now } = lookUp.family.job;
  if (!lookUp.withChildren && !hasWaitElapsed(WAIT_FOR_CHILDREN, endedAt, now))
    return "HID's list of jobs cannot be read.";
  return stepUpdateFrom(quotable ? lookUp.family : withJobReportsHidden(lookUp.family));
}

function stepUpdateFrom(family: JobFamily): StepUpdate {
  const { job, descendants } = family;
  const created = createdVolumeIds(family);
  const findings = {
    causes: jobFailureCauses(family),
    createdVolumeIds: created,
    children: descendants.length,
    childrenDone: descendants.filter(({ state }) => state !== 'running').length,
  };
  if (job.state === 'unrecognised') {
    if (job.endedAt === undefined) return { state: 'running', findings };
    const causes = [`HID ended the job with the status ${quoteAndTruncate(job.status)}, which hidbot does not know.`];
    return { state: 'outcome unknown', findings: { ...findings, causes: [...causes, ...findings.causes] } };
  }
  const childWorked = descendants.some(({ parentId, state }) => parentId === job.id && state === 'succeeded');
  const mixed =
    (job.state === 'failed' && (created.length > 0 || childWorked)) ||
    (job.state === 'succeeded' && descendants.some(({ state }) => state === 'failed'));
  return { state: mixed ? 'partly succeeded' : job.state, findings };
}

async function applyStepUpdates(
  editor: ChangeEditor,
  updates: [ChangeStep, StepUpdate][],
  silence: string | undefined,
): Promise<Change> {
  const { change, now } = editor;
  const before = progressOf(change);
  for (const [step, news] of updates) {
    if ((await editor.moveStep(step, news)) && news.jobId) {
      await editor.record('job adopted', { detail: { call: step.call.title, jobId: news.jobId } });
      const title = richText`HID's reply was lost, but the call arrived. Following its job, ${inlineCode(news.jobId)}.`;
      await editor.reply({ title, parts: [] });
    }
  }
  await editor.addCreated();
  if (!change.steps.some(isUnfinishedStep)) return change;

  const progress = progressOf(change);
  const worthPosting =
    progress !== before && hasWaitElapsed(BETWEEN_PROGRESS_REPLIES, change.status.progressPostedAt ?? 0, now);
  if (progress && worthPosting) await editor.reply({ title: progress, parts: [] }, 'progress');
  const outOfTouchSince = change.status.outOfTouchSince ?? (silence && hasReachedDeletes(change) ? now : undefined);
  await editor.amend({
    note: noteOn(change, silence),
    outOfTouchSince,
    ...(progress && worthPosting && { progressPostedAt: now }),
  });
  return change;
}

/** HID gives no percentage, so progress is the count of finished jobs. */
function progressOf(change: Change): string | undefined {
  const steps = stepsOfCurrentStage(change);
  const [only] = steps;
  const [done, total] =
    only && steps.length === 1
      ? [only.findings.childrenDone, only.findings.children]
      : [steps.filter((step) => !isUnfinishedStep(step)).length, steps.length];
  return done > 0 && done < total ? `${done} of ${total} steps done.` : undefined;
}

function noteOn(change: Change, silence: string | undefined): RichText | undefined {
  if (silence) return `No news of the job, which is still being followed. ${silence}`;
  if (change.steps.some(({ state }) => state === 'lost')) return "HID's reply was lost. Looking for its job.";
  return progressOf(change);
}
