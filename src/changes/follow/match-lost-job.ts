import type { JobFamily } from '../../hid/api/jobs.ts';
import { MINUTE, SECOND } from '../../runtime/clock.ts';
import type { ChangeStep } from '../change.ts';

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
export function matchLostJob(
  step: ChangeStep,
  unowned: JobFamily[],
  competing: ChangeStep[],
  account: string,
): JobFamily | undefined {
  const [only, another] = unowned.filter((family) => couldBe(family, step, account));
  return only && !another && !competing.some((blocker) => couldBe(only, blocker, account)) ? only : undefined;
}
