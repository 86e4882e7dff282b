import { z } from 'zod';
import { ROLES } from '../hid/api/security.ts';
import { hidWriteSchema } from '../hid/endpoint.ts';
import { type DocumentPart, documentPartSchema } from '../text/document.ts';
import { richTextSchema, toPlainText } from '../text/rich-text.ts';
import { unique } from '../text/words.ts';

/** A command's arguments as words, by field. Typed commands and forms both come down to this. */
export const commandArgsSchema = z.record(z.string(), z.array(z.string()));
export type CommandArgs = z.infer<typeof commandArgsSchema>;

/** What a plan, or one call of a stage, acts on and rests on. */
const grounds = z.object({
  /** No two changes that share one of these run together. */
  resources: z.array(z.string()),
  /** The facts that it rests on, by name. If one differs at the time of sending, it is not sent. */
  basis: z.record(z.string(), z.string()).default({}),
  /** Volumes with data in them. Used space may grow or shrink, but one that is suddenly empty may be another volume. */
  holdingData: z.array(z.string()).default([]),
});
export type PlanDependencies = z.infer<typeof grounds>;

const lockRules = z.object({
  /** A lock on any of its resources stops it. */
  stoppedByLocks: z.boolean().default(false),
  /** Volumes that it does not act on, and yet may cut off. A lock on one of them stops it too. */
  cutsOff: z.array(z.string()).default([]),
});

const call = z.object({
  /** What it does, as in "Delete ora_old". */
  title: z.string(),
  write: hidWriteSchema,
  /** How to know its job if the reply is lost: the stem of a verb in the job's title, and names that it may mention. */
  jobHint: z.object({ verb: z.string(), names: z.array(z.string()) }),
  /** The stage that it belongs to, in a plan that has stages. */
  stage: z.number().optional(),
  /** The arguments with which its stage's command would make this call alone. */
  args: commandArgsSchema.optional(),
  /** Its own, in a plan that has stages. */
  grounds: grounds.optional(),
  /** In a stage that spares items, the one that it acts on. */
  resource: z.string().optional(),
});
export type PlannedCall = z.infer<typeof call>;

const stage = lockRules.extend({
  /** Stages that follow one another under one title are batches of the same work. */
  title: z.string(),
  role: z.enum(ROLES),
  /** The command that does this stage's work by itself. Planning it is the stage's last check. */
  command: z.string(),
  /** How long it waits after the stage before, and what people can do meanwhile. */
  delay: z.object({ ms: z.number(), advice: richTextSchema }).optional(),
  /** Its last check leaves out each item that is no longer as it was, and lets the others go. */
  sparesItems: z.boolean().optional(),
  /** Keys in its calls whose values an earlier stage has yet to make, such as a new server's id. */
  filledLater: z.array(z.string()).default([]),
});
export type PlanStage = z.infer<typeof stage>;
export type PlanStageDraft = z.input<typeof stage>;

/** A button that plans another change. */
const otherChange = z.object({ label: z.string(), command: z.string(), args: commandArgsSchema });

export const planSchema = grounds.extend({
  ...lockRules.shape,
  title: z.string(),
  /** The consequences, as the requester and the approvers see them. */
  parts: z.array(documentPartSchema),
  /** The exact requests for HID. A change to the bot's own settings has none. */
  calls: z.array(call),
  /** What a team of one types to confirm it. */
  target: z.string(),
  /** Each begins when the jobs of the one before have succeeded. Most plans have none, and send all their calls at once. */
  stages: z.array(stage).default([]),
  /** What people call the things it touches, for searching the audit log. */
  names: z.array(z.string()).default([]),
  /** Its effect needs approval, though its command does not always. */
  guarded: z.boolean().optional(),
  /** The ids of the people whose stops it ends. It is guarded for anyone else. */
  endsStopsOf: z.array(z.string()).optional(),
  /** Locks that were found to be on an earlier volume with the same id, by `lockIdentity`. */
  outlivedLocks: z.array(z.string()).default([]),
  /** It only prevents other changes, so it takes effect at once: it waits in no queue, and is not checked again. */
  isStop: z.boolean().optional(),
  /** It only takes someone's access away, which a freeze must not delay. */
  removesAccess: z.boolean().optional(),
  /** The gist of each warning that its command gave. A new one at the time of sending makes the change stale. */
  warnings: z.array(z.string()).default([]),
  /** Calls of other changes that are still waiting, and that confirming this one takes back. */
  takesBack: z.array(z.object({ changeId: z.string(), resources: z.array(z.string()) })).default([]),
  /** The button that plans its opposite. A command with a `change` field is also given this change's id. */
  undo: otherChange.optional(),
  /** A safer change that the requester is offered before they confirm this one. */
  instead: otherChange.optional(),
  /** What could not be found out. A plan may be shown with a doubt, but never sent with one. */
  doubt: z.string().optional(),
  /** A migration found that it lacks facts which the last checks compare, so it is never sent. */
  outdated: z.boolean().optional(),
  /** The command that shows whether it worked. */
  check: z.string(),
  /** Choices that the plan made for the person, such as the pool for a tier, to be kept when it is checked. */
  choices: commandArgsSchema.default({}),
  /** The system on which it creates volumes, to file them under the change once their ids are known. */
  createsOn: z.string().optional(),
  /** Its report gives each item's result, and so is wanted even when nothing worked. */
  itemised: z.boolean().optional(),
  /** Whatever the command wants back when the change ends. */
  memo: z.unknown().optional(),
});
export type Plan = z.infer<typeof planSchema>;
export type PlanDraft = z.input<typeof planSchema>;

export const endsStopOfSomeoneBesides = ({ endsStopsOf = [] }: Plan, personIds: string[]): boolean =>
  endsStopsOf.some((id) => !personIds.includes(id));

export const dependenciesOfCalls = (calls: PlannedCall[]): PlanDependencies => ({
  resources: unique(calls.flatMap((each) => each.grounds?.resources ?? [])),
  basis: Object.fromEntries(calls.flatMap((each) => Object.entries(each.grounds?.basis ?? {}))),
  holdingData: unique(calls.flatMap((each) => each.grounds?.holdingData ?? [])),
});

export const warningTextsToCompare = (parts: DocumentPart[]): string[] =>
  unique(parts.flatMap((part) => (part.kind === 'warning' ? (part.gists ?? toPlainText(part.text)) : [])));
