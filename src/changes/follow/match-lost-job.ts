import type { JobFamily } from '../../hid/api/jobs.ts';
import { hasWaitElapsed, MINUTE, SECOND } from '../../runtime/clock.ts';
import type { Change, ChangeStep, StepUpdate } from '../change.ts';
import type { PipelineServices } from '../pipeline-services.ts';
import { loadChangesByQuery } from '../records/load.ts';
import type { JobSnapshot } from './job-snapshot.ts';

// If HID's clock is further off than this, no job is adopted, which errs on the safe side.
const CLOCK_SKEW = 10 * SECOND;
const LONGEST_DELAY = 5 * MINUTE;

const wordsIn = (text: string): string[] =>
  text
    .toLowerCase()
    .split(/[^\p{L}\p{N}_-]+/u)
    .filter(Boolean);

/** A directory account can appear with its domain before or after it. */
const accountIn = (user: string): string => user.toLowerCase().replace(/^.*\\|@.*$/g, '');

function couldBe(
  { job, descendants }: JobFamily,
  { call: { jobHint, write }, sentAt }: ChangeStep,
  account: string,
): boolean {
  if (job.parentId !== undefined || accountIn(job.user) !== accountIn(account)) return false;
  if (sentAt === undefined || job.startedAt === undefined) return false;
  if (job.startedAt < sentAt - CLOCK_SKEW || job.startedAt > sentAt + LONGEST_DELAY) return false;
  if (!wordsIn(job.title).some((word) => new RegExp(`^(${jobHint.verb})`).test(word))) return false;

  const said = [job, ...descendants].flatMap(({ title, reports }) => [title, ...reports.map(({ text }) => text)]);
  // Every system has a volume 16, and a count or a LUN is no volume's id.
  const asked = wordsIn(JSON.stringify(write));
  const systems = said.flatMap((text) => text.match(/(?<=storage system )\d+/gi) ?? []);
  if (systems.length > 0 && !systems.some((system) => asked.includes(system))) return false;
  const words = ` ${said.flatMap((text) => wordsIn(text.replace(/\b(\d+ volumes?|LUN \d+)\b/gi, ''))).join(' ')} `;
  return jobHint.names.some((name) => wordsIn(name).length > 0 && words.includes(` ${wordsIn(name).join(' ')} `));
}

/**
 * The job that a call with a lost reply started, if that is beyond doubt: just one of the jobs that no step owns
 * fits its account, time, verb and target, and that job fits no other call that is still without a job.
 */
function soleJobMatchingLostCall(
  step: ChangeStep,
  unowned: JobFamily[],
  competing: ChangeStep[],
  account: string,
): JobFamily | undefined {
  const [only, another] = unowned.filter((family) => couldBe(family, step, account));
  return only && !another && !competing.some((blocker) => couldBe(only, blocker, account)) ? only : undefined;
}

const SEARCH_FOR = 5 * SECOND;

/** Looks for the job of a call whose reply was lost. */
export async function searchForLostJob(
  pipeline: PipelineServices,
  change: Change,
  step: ChangeStep,
  snapshot: JobSnapshot,
): Promise<StepUpdate | undefined> {
  const families = snapshot.families();
  const found = typeof families === 'string' ? undefined : await adoptable(pipeline, change, step, families);
  if (found) return { state: 'running', jobId: found.job.id, findings: { causes: [], adopted: true } };
  if (!hasWaitElapsed(SEARCH_FOR, step.findings.lostAt ?? 0, pipeline.clock.now())) return undefined;

  const why =
    typeof families === 'string' ? `Its job could not be looked for. ${families}` : 'No job in HID is clearly its own.';
  return { state: 'outcome unknown', findings: { causes: [...step.findings.causes.slice(0, 1), why] } };
}

async function adoptable(
  { store: { db }, hid }: PipelineServices,
  change: Change,
  step: ChangeStep,
  families: JobFamily[],
) {
  // Calls without a job are read first: one that gains its job in between then counts twice, rather than not at all.
  const jobless = await loadChangesByQuery(
    db,
    db
      .selectFrom('change_steps')
      .select('change_id as id')
      .where('job_id', 'is', null)
      .where('state', 'in', ['sending', 'lost', 'outcome unknown']),
  );
  const competing = jobless.flatMap(({ id, steps }) =>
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
  return soleJobMatchingLostCall(step, unowned, competing, hid.username);
}
