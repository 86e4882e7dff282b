import { isDeepStrictEqual } from 'node:util';
import { hasWaited, MINUTE, SECOND } from '../basics/clock.ts';
import { Superseded } from '../basics/loop.ts';
import { code, plain, say, type Text } from '../basics/text.ts';
import { quoted } from '../basics/words.ts';
import { causesOf, createdVolumeIds, type JobFamily, withoutWords } from '../hid/api/jobs.ts';
import { jobOf } from './adoption.ts';
import type { Change, Findings, Step } from './change.ts';
import { conclude, isOpen } from './conclusion.ts';
import type { Entry } from './entry.ts';
import { type JobBoard, readJobBoard } from './job-board.ts';
import { changesFrom } from './ledger.ts';
import { editIf, type Pipeline } from './pipeline.ts';
import { tellIfSlow } from './slow-jobs.ts';
import type { StepState } from './states.ts';

const SEARCH_FOR = 5 * SECOND;
const WAIT_FOR_CHILDREN = MINUTE;
const BETWEEN_PROGRESS_REPLIES = 30 * SECOND;

interface News {
  state: StepState;
  jobId?: string;
  findings: Partial<Findings>;
}

/** One look at HID's jobs for every running change. Returns how long to wait before the next. */
export async function trackJobs(pipeline: Pipeline): Promise<number | undefined> {
  const { db } = pipeline.store;
  const changes = await changesFrom(db, db.selectFrom('changes').select('id').where('state', '=', 'running'));
  if (changes.length === 0) return undefined;

  const open = changes.flatMap(({ steps }) => steps.filter(isOpen));
  const jobIds = open.flatMap(({ jobId }) => jobId ?? []);
  const since = Math.min(pipeline.clock.now(), ...open.flatMap(({ sentAt }) => sentAt ?? []));
  const board = await readJobBoard(pipeline.hid, jobIds, {
    since,
    until: Math.max(pipeline.clock.now(), ...open.flatMap(({ sentAt }) => sentAt ?? [])),
    searching: jobIds.length < open.length,
  });
  await Promise.all(
    changes.map((change) =>
      follow(pipeline, change, board).catch((err: unknown) => {
        if (err instanceof Superseded) throw err;
        pipeline.log.error({ err, change: change.id }, 'A change could not be followed');
      }),
    ),
  );
  // Most jobs end within a minute. One that has not is likely to take many more.
  if (changes.some(({ movedAt }) => !hasWaited(MINUTE, movedAt, pipeline.clock.now()))) return SECOND;
  return 5 * SECOND;
}

async function follow(pipeline: Pipeline, change: Change, board: JobBoard): Promise<void> {
  const updates: [Step, News][] = [];
  let silence: string | undefined;
  for (const step of change.steps.filter(isOpen)) {
    const news = step.jobId
      ? watch(step.jobId, board, pipeline.clock.now(), pipeline.hid.canRedact(step.call.write, step.jobId))
      : await search(pipeline, change, step, board);
    if (typeof news === 'string') silence = news;
    else if (news && isNews(step, news)) updates.push([step, news]);
  }

  const quiet = updates.length === 0 && plain(noteOn(change, silence) ?? '') === plain(change.status.note ?? '');
  const current = quiet ? change : await editIf(pipeline, change, (entry) => takeNews(entry, updates, silence));
  if (current) await (current.steps.some(isOpen) ? tellIfSlow(pipeline, current) : conclude(pipeline, current));
}

const isNews = (step: Step, { state, findings }: News): boolean =>
  state !== step.state || !isDeepStrictEqual({ ...step.findings, ...findings }, step.findings);

/** News of a job, or why there is none. */
function watch(jobId: string, board: JobBoard, now: number, quotable: boolean): News | string {
  const sighting = board.sighting(jobId);
  if (sighting.seen === 'nothing') return sighting.why;
  if (sighting.seen === 'forgotten') {
    return {
      state: 'outcome unknown',
      findings: { causes: [`HID has forgotten job ${jobId}, so how it ended is not known.`] },
    };
  }
  // New ids and causes are in the children, so they are worth a short wait.
  const { endedAt = now } = sighting.family.job;
  if (!sighting.withChildren && !hasWaited(WAIT_FOR_CHILDREN, endedAt, now))
    return "HID's list of jobs cannot be read.";
  return newsOf(quotable ? sighting.family : withoutWords(sighting.family));
}

function newsOf(family: JobFamily): News {
  const { job, descendants } = family;
  const created = createdVolumeIds(family);
  const findings = {
    causes: causesOf(family),
    createdVolumeIds: created,
    children: descendants.length,
    childrenDone: descendants.filter(({ state }) => state !== 'running').length,
  };
  if (job.state === 'unrecognised') {
    if (job.endedAt === undefined) return { state: 'running', findings };
    const causes = [`HID ended the job with the status ${quoted(job.status)}, which hidbot does not know.`];
    return { state: 'outcome unknown', findings: { ...findings, causes: [...causes, ...findings.causes] } };
  }
  const childWorked = descendants.some(({ parentId, state }) => parentId === job.id && state === 'succeeded');
  const mixed =
    (job.state === 'failed' && (created.length > 0 || childWorked)) ||
    (job.state === 'succeeded' && descendants.some(({ state }) => state === 'failed'));
  return { state: mixed ? 'partly succeeded' : job.state, findings };
}

/** Looks for the job of a call whose reply was lost. */
async function search(pipeline: Pipeline, change: Change, step: Step, board: JobBoard): Promise<News | undefined> {
  const families = board.families();
  const found = typeof families === 'string' ? undefined : await adoptable(pipeline, change, step, families);
  if (found) return { state: 'running', jobId: found.job.id, findings: { causes: [], adopted: true } };
  if (!hasWaited(SEARCH_FOR, step.findings.lostAt ?? 0, pipeline.clock.now())) return undefined;

  const why =
    typeof families === 'string' ? `Its job could not be looked for. ${families}` : 'No job in HID is clearly its own.';
  return { state: 'outcome unknown', findings: { causes: [...step.findings.causes.slice(0, 1), why] } };
}

async function adoptable({ store: { db }, hid }: Pipeline, change: Change, step: Step, families: JobFamily[]) {
  // Calls without a job are read first: one that gains its job in between then counts twice, rather than not at all.
  const jobless = await changesFrom(
    db,
    db
      .selectFrom('change_steps')
      .select('change_id as id')
      .where('job_id', 'is', null)
      .where('state', 'in', ['sending', 'lost', 'outcome unknown']),
  );
  const rivals = jobless.flatMap(({ id, steps }) =>
    steps.filter(
      (other) =>
        !other.jobId &&
        ['sending', 'lost', 'outcome unknown'].includes(other.state) &&
        (id !== change.id || other.position !== step.position),
    ),
  );
  const owned = await db
    .selectFrom('change_steps')
    .select('job_id')
    .where('sent_at', '>', (step.sentAt ?? 0) - 10 * MINUTE)
    .execute();
  const taken = new Set(owned.map((row) => row.job_id));
  const unowned = families.filter(({ job }) => !taken.has(job.id));
  return jobOf(step, unowned, rivals, hid.username);
}

async function takeNews(entry: Entry, updates: [Step, News][], silence: string | undefined): Promise<Change> {
  const { change, now } = entry;
  const before = progressOf(change);
  for (const [step, news] of updates) {
    if ((await entry.moveStep(step, news)) && news.jobId) {
      await entry.record('job adopted', { detail: { call: step.call.title, jobId: news.jobId } });
      const title = say`HID's reply was lost, but the call arrived. Following its job, ${code(news.jobId)}.`;
      await entry.reply({ title, parts: [] });
    }
  }
  await entry.addCreated();
  if (!change.steps.some(isOpen)) return change;

  const progress = progressOf(change);
  const worthPosting =
    progress !== before && hasWaited(BETWEEN_PROGRESS_REPLIES, change.status.progressPostedAt ?? 0, now);
  if (progress && worthPosting) await entry.reply({ title: progress, parts: [] }, 'progress');
  await entry.amend({ note: noteOn(change, silence), ...(progress && worthPosting && { progressPostedAt: now }) });
  return change;
}

/** HID gives no percentage, so progress is the count of finished jobs. */
function progressOf({ steps }: Change): string | undefined {
  const [only] = steps;
  const [done, total] =
    only && steps.length === 1
      ? [only.findings.childrenDone, only.findings.children]
      : [steps.filter((step) => !isOpen(step)).length, steps.length];
  return done > 0 && done < total ? `${done} of ${total} steps done.` : undefined;
}

function noteOn(change: Change, silence: string | undefined): Text | undefined {
  if (silence) return `No news of the job, which is still being followed. ${silence}`;
  if (change.steps.some(({ state }) => state === 'lost')) return "HID's reply was lost. Looking for its job.";
  return progressOf(change);
}
