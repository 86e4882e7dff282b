import { indexJobFamilies, type Job, type JobFamily, jobApi } from '../../hid/api/jobs.ts';
import type { HidClient } from '../../hid/client.ts';
import type { HidListResult } from '../../hid/endpoint.ts';
import { catchHidFailure, type HidFailure, undefinedIfNotFound } from '../../hid/errors.ts';
import { HOUR } from '../../runtime/clock.ts';

// Past this many, the one list answers for all of them, and HID's load stays flat.
const MOST_ASKED_SINGLY = 3;

const CLOCK_SKEW = HOUR;

interface JobQuery {
  /** When the earliest of the calls was sent. */
  since: number;
  until: number;
  /** Some call's job has yet to be found. */
  searching: boolean;
}

export type JobLookupResult =
  { seen: 'job'; family: JobFamily; withChildren: boolean } | { seen: 'forgotten' } | { seen: 'nothing'; why: string };

/** What HID says of its jobs at one moment. */
export interface JobSnapshot {
  lookUp(jobId: string): JobLookupResult;
  /** Every top-level job, or why they could not all be read. */
  families(): JobFamily[] | string;
}

/** A successor's whole history runs to many pages, so it is asked for less. */
async function listFor(
  hid: Pick<HidClient, 'read' | 'capabilities'>,
  jobIds: string[],
  { since, until, searching }: JobQuery,
): Promise<HidListResult<Job>> {
  if (!(await hid.capabilities()).has('job filters')) return hid.read(jobApi.list());
  const [only, another] = jobIds;
  const narrow =
    only && !another && !searching
      ? jobApi.childrenOf(only)
      : jobApi.startedBetween(since - CLOCK_SKEW, until + CLOCK_SKEW);
  return hid.read(narrow).catch((error: unknown) => {
    if (catchHidFailure(error).kind !== 'refused') throw error;
    return hid.read(jobApi.list());
  });
}

/** A few, from a different place each time, so that jobs which run for long cannot keep the others from being asked for. */
function someOf(jobIds: string[]): string[] {
  const first = Math.floor(Math.random() * jobIds.length);
  return [...jobIds.slice(first), ...jobIds.slice(0, first)].slice(0, MOST_ASKED_SINGLY);
}

export async function readJobSnapshot(
  hid: Pick<HidClient, 'read' | 'capabilities'>,
  jobIds: string[],
  interest: JobQuery,
): Promise<JobSnapshot> {
  const singles = new Map<string, Job | HidFailure | undefined>();
  const askFor = (ids: string[]) =>
    Promise.all(
      ids.map(async (id) =>
        singles.set(id, await hid.read(jobApi.get(id)).catch(undefinedIfNotFound).catch(catchHidFailure)),
      ),
    );

  // Parents first, so that a finished parent is never seen with children from before it finished.
  if (jobIds.length <= MOST_ASKED_SINGLY) await askFor(jobIds);
  const list = await listFor(hid, jobIds, interest).catch(catchHidFailure);
  const jobs = list instanceof Error ? [] : list.rows;
  const listed = new Map(jobs.map((job) => [job.id, job]));
  const unlisted = jobIds.filter((id) => !listed.has(id) && !singles.has(id));
  await askFor(someOf(unlisted));

  const familyOf = indexJobFamilies(jobs);
  return {
    lookUp(jobId) {
      const single = singles.get(jobId);
      const job = single === undefined || single instanceof Error ? listed.get(jobId) : single;
      if (job) return { seen: 'job', family: familyOf(job), withChildren: !(list instanceof Error) };
      const failure = single instanceof Error ? single : list instanceof Error ? list : undefined;
      if (failure) return { seen: 'nothing', why: failure.message };
      return singles.has(jobId) ? { seen: 'forgotten' } : { seen: 'nothing', why: 'HID does not list it.' };
    },
    families() {
      if (list instanceof Error) return list.message;
      if (list.unreadable.length > 0) return "Some of HID's jobs could not be read.";
      return jobs.filter((job) => job.parentId === undefined).map(familyOf);
    },
  };
}
