import { z } from 'zod';
import { type Person, personSchema } from '../access/workspace.ts';
import { ROLES } from '../hid/api/security.ts';
import { hidWriteSchema } from '../hid/endpoint.ts';
import { volumeResourceId } from '../inventory/volume-ids.ts';
import { LATEST_TIME } from '../store/readable-rows.ts';
import { documentPartSchema } from '../text/document.ts';
import { richTextSchema } from '../text/rich-text.ts';
import { commandArgsSchema, type PlannedCall, planSchema } from './plan.ts';
import type { ChangeState, StepState } from './states.ts';

const time = z.number().min(-LATEST_TIME).max(LATEST_TIME);

/** What was asked for. It is written once and never altered, so an approval cannot come to mean something else. */
export const changeRequestSchema = z.object({
  command: z.string(),
  /** As the person gave them, to plan again from. */
  args: commandArgsSchema,
  /** The same, with each name replaced by the id it stood for. */
  boundArgs: commandArgsSchema,
  plan: planSchema,
  requester: personSchema,
  /** The command line that asks for it, in its standard form. A sheet has none. */
  line: z.string().optional(),
  /** It was asked for in other words than those. */
  reworded: z.boolean().optional(),
  /** Who may make it, and so who may approve it. One of them is enough, unless they are the roles of its stages. */
  roles: z.array(z.enum(ROLES)),
  selfService: z.boolean(),
  approvals: z.number(),
  /** A guarded change with nobody to approve it is confirmed by typing its target's name. */
  confirmByName: z.boolean(),
  reason: z.string().optional(),
  runAt: time.optional(),
  /** The requester's, in which the time to run was read. */
  timeZone: z.string(),
  askedIn: z.string(),
  cardIn: z.string(),
  /** Warnings about the request rather than the storage: that nobody can approve it, say. */
  notices: z.array(richTextSchema),
});
export type ChangeRequest = z.infer<typeof changeRequestSchema>;

export const changeStatusDetailsSchema = z.object({
  /** What it is waiting for, or how far it has come. */
  note: richTextSchema.optional(),
  expiresAt: time.optional(),
  /** Its approvers have been told of it, and reminded of it. */
  approversAsked: z.boolean().optional(),
  reminded: z.boolean().optional(),
  /** Since when the checks before sending could not be made. */
  doubtSince: time.optional(),
  progressPostedAt: time.optional(),
  /** Since when it has been waiting for another change to end. */
  queuedSince: time.optional(),
  /** When the requester was last told that its job is taking unusually long. */
  slowNoticeAt: time.optional(),
  /** It came back with a restored database, and is not sent until a person confirms it again. */
  restored: z.boolean().optional(),
  /** It came back with a restored database, which cannot know whether it ran after the backup was made. */
  mayHaveRun: z.boolean().optional(),
  /** Who stopped it while its calls were being sent. */
  stoppedBy: z.string().optional(),
  /** The audit log's length when it was planned, and when it ended. Unlike times, these keep their order. */
  plannedSeq: z.number().optional(),
  endedSeq: z.number().optional(),
  /** Why it ended as it did. */
  ending: z.array(documentPartSchema).optional(),
  /** What it left behind, as read from HID afterwards. */
  result: z.array(documentPartSchema).optional(),
  /** The audit log's length when each stage began to be sent, by the stage's number. */
  stageSeqs: z.record(z.string(), z.number()).optional(),
  /** The stage that it has come to, counted from zero. It is unset until the whole plan's checks are behind it. */
  stage: z.number().optional(),
  /** When that stage may begin, if it has a delay. */
  stageAt: time.optional(),
  /** When HID first failed to say how a batch of deletes was going. The next batch is late from then on. */
  outOfTouchSince: time.optional(),
  timesPutOff: z.number().optional(),
  /** The requester has been told that its delete is overdue. */
  toldOverdue: z.boolean().optional(),
  /** Which of its roles each approver held, by their Slack id. Noted only where every role must approve. */
  approvedAs: z.record(z.string(), z.array(z.enum(ROLES))).optional(),
});
export type ChangeStatusDetails = z.infer<typeof changeStatusDetailsSchema>;

export const stepFindingsSchema = z.object({
  causes: z.array(z.string()).default([]),
  createdVolumeIds: z.array(z.string()).default([]),
  childrenDone: z.number().default(0),
  children: z.number().default(0),
  /** Since when its job has been looked for. */
  lostAt: time.optional(),
  adopted: z.boolean().optional(),
  /** It was left out on purpose, which does not stop the rest: by a person, or because its volume had changed. */
  spared: z.enum(['taken back', 'no longer as it was']).optional(),
  /** For a retired volume's delete: the bytes that the volume held just after it was detached. */
  usedAfterDetach: z.number().optional(),
  /** The call with the values that an earlier stage made. This is what was sent. */
  filledWrite: hidWriteSchema.optional(),
});
export type StepFindings = z.infer<typeof stepFindingsSchema>;

export interface ChangeStep {
  position: number;
  call: PlannedCall;
  state: StepState;
  jobId: string | undefined;
  sentAt: number | undefined;
  findings: StepFindings;
}

export interface ApprovalDecision {
  person: Person;
  verdict: 'approved' | 'rejected';
  at: number;
}

export interface Change {
  id: string;
  state: ChangeState;
  request: ChangeRequest;
  status: ChangeStatusDetails;
  steps: ChangeStep[];
  decisions: ApprovalDecision[];
  createdAt: number;
  confirmedAt: number | undefined;
  movedAt: number;
  dueAt: number | undefined;
}

export const approversOf = (change: Change): Person[] =>
  change.decisions.filter(({ verdict }) => verdict === 'approved').map(({ person }) => person);

export const volumeIdsCreatedBy = ({ steps }: Change): string[] =>
  steps.flatMap((step) => step.findings.createdVolumeIds);

export const resourceIdsOfVolumesCreatedBy = (change: Change): string[] =>
  volumeIdsCreatedBy(change).map((id) => volumeResourceId({ systemId: change.request.plan.createsOn ?? '', id }));

export interface StepUpdate {
  state: StepState;
  jobId?: string;
  findings: Partial<StepFindings>;
}
