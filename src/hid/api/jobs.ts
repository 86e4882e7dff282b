import { z } from 'zod';
import { lettersAndDigits, unique } from '../../text/words.ts';
import { apiPath, defineListRead, defineRecordRead, rowsInReply } from '../endpoint.ts';
import { HidOutcomeUnknown } from '../errors.ts';
import {
  arrayOfValidItems,
  fillMessageParameters,
  hidIdSchema,
  hidRequiredTextSchema,
  hidTextSchema,
  hidTimestampSchema,
  messageParametersSchema,
  undefinedIfInvalid,
} from '../reply-values.ts';

export type JobState = 'running' | 'succeeded' | 'partly succeeded' | 'failed' | 'unrecognised';

const STATES = new Map<string, JobState>([
  ['inprogress', 'running'],
  ['success', 'succeeded'],
  ['successwitherrors', 'partly succeeded'],
  ['successwitherror', 'partly succeeded'],
  ['failed', 'failed'],
]);

/** From 2016 on, titles and reports are objects of this shape. */
const message = z.object({ text: hidTextSchema, messageCode: hidTextSchema, parameters: messageParametersSchema });

const report = z
  .object({
    severity: hidTextSchema,
    reportMessage: undefinedIfInvalid(message),
    message: hidTextSchema,
    messageCode: hidTextSchema,
    messageParameters: messageParametersSchema,
  })
  .transform((wire) => {
    const said = wire.reportMessage ?? { ...wire, text: wire.message, parameters: wire.messageParameters };
    const sentence = fillMessageParameters(said.text, said.parameters);
    const exception = hidTextSchema.parse(said.parameters.exceptionMessage);
    const created =
      said.messageCode === 'CreateVolumePostStepMessage' ? hidTextSchema.parse(said.parameters.volumeId) : '';
    return {
      severity: lettersAndDigits(wire.severity),
      text: sentence.includes(exception) ? sentence : `${sentence} ${exception}`.trim(),
      exception,
      // Later releases follow the id with its hex form.
      createdVolumeId: /^\d+/.exec(created)?.[0],
    };
  });

const job = z
  .preprocess(
    (wire) => (wire instanceof Object && 'jobId' in wire ? { ...wire, id: wire.jobId } : wire),
    z.object({
      id: hidIdSchema,
      parentJobId: undefinedIfInvalid(hidIdSchema),
      status: hidRequiredTextSchema,
      title: z.union([
        message.transform((title) => fillMessageParameters(title.text, title.parameters)),
        hidTextSchema,
      ]),
      user: hidTextSchema,
      startDate: undefinedIfInvalid(hidTimestampSchema),
      endDate: undefinedIfInvalid(hidTimestampSchema),
      reports: arrayOfValidItems(report),
    }),
  )
  .transform((wire) => ({
    id: wire.id,
    parentId: wire.parentJobId === wire.id ? undefined : wire.parentJobId,
    state: STATES.get(lettersAndDigits(wire.status)) ?? 'unrecognised',
    /** HID's own word, to show when the state is unrecognised. */
    status: wire.status,
    title: wire.title,
    user: wire.user,
    startedAt: wire.startDate,
    endedAt: wire.endDate,
    reports: wire.reports,
  }));
export type Job = z.infer<typeof job>;

const queryDate = (at: number): string => encodeURIComponent(new Date(at).toISOString().replace('Z', '+0000'));

export const jobApi = {
  list: () => defineListRead(apiPath`/jobs`, 'jobs', job),
  // A 2015 server may ignore these two filters, and answer with every job.
  childrenOf: (jobId: string) =>
    defineListRead(`${apiPath`/jobs`}?q=parentJobId:${encodeURIComponent(jobId)}`, 'jobs', job),
  startedBetween: (from: number, to: number) =>
    defineListRead(`${apiPath`/jobs`}?fromStartDate=${queryDate(from)}&toStartDate=${queryDate(to)}`, 'jobs', job),
  get: (jobId: string) => defineRecordRead(apiPath`/jobs/${jobId}`, 'jobs', job),
};

const JOB_FIELDS = ['jobId', 'parentJobId', 'title', 'reports', 'startDate', 'endDate'];

/** The job in a write's reply. Some writes answer with the resource instead, which can have an id and a status too. */
export function parseJobInReply(body: unknown): Job | undefined {
  const [wire] = rowsInReply(body, ['jobs']);
  if (!(wire instanceof Object && JOB_FIELDS.some((key) => key in wire))) return undefined;
  const parsed = job.safeParse(wire);
  if (parsed.success) return parsed.data;
  // Taken for a result, it would report work as done that may yet fail.
  throw new HidOutcomeUnknown('HID accepted it, but its job could not be read.', true);
}

/** A job with its children, their children, and so on. */
export interface JobFamily {
  job: Job;
  descendants: Job[];
}

/** Indexes HID's flat list of jobs once, to find any number of families in it. */
export function indexJobFamilies(jobs: Job[]): (job: Job) => JobFamily {
  const children = new Map<string | undefined, Job[]>();
  for (const child of jobs) {
    if (!children.get(child.parentId)?.push(child)) children.set(child.parentId, [child]);
  }
  return (root) => {
    const ids = new Set([root.id]);
    const descendants: Job[] = [];
    for (const parentId of ids) {
      for (const child of children.get(parentId) ?? []) {
        if (!ids.has(child.id)) descendants.push(child);
        ids.add(child.id);
      }
    }
    return { job: root, descendants };
  };
}

const wentWrong = (member: Job): boolean => member.state === 'failed' || member.state === 'partly succeeded';

/** Why a job failed. A parent says only that some child did, so the causes come from the deepest that give one. */
export function jobFailureCauses({ job, descendants }: JobFamily): string[] {
  const explained = [job, ...descendants].filter((member) => wentWrong(member) && ownCauses(member).length > 0);
  const parentIds = new Set(explained.map(({ parentId }) => parentId));
  return unique(explained.filter(({ id }) => !parentIds.has(id)).flatMap(ownCauses));
}

function ownCauses({ reports }: Job): string[] {
  const errors = reports.filter(({ severity }) => severity === 'error');
  // Several reports can wrap one exception. The shortest says it best.
  const shortestFirst = errors.toSorted((a, b) => a.text.length - b.text.length);
  const distinct = errors.filter(
    (error) => !error.exception || error === shortestFirst.find(({ exception }) => exception === error.exception),
  );
  return (errors.length > 0 ? distinct : reports.slice(-1)).map((error) => error.text).filter(Boolean);
}

export function createdVolumeIds({ job, descendants }: JobFamily): string[] {
  return unique([job, ...descendants].flatMap(({ reports }) => reports.flatMap((r) => r.createdVolumeId ?? [])));
}

/** A family with its reports withheld, for when they may quote a secret that cannot be picked out of them. */
export function withJobReportsHidden({ job, descendants }: JobFamily): JobFamily {
  const text = "HID's words are withheld, as they may quote a secret. Its own console shows them.";
  const silenced = (member: Job): Job => ({
    ...member,
    reports: member.reports.slice(0, 1).map((report) => ({ ...report, text, exception: '' })),
  });
  return { job: silenced(job), descendants: descendants.map(silenced) };
}
