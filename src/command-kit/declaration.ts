import type { z } from 'zod';
import { ANY_ROLE, type PersonPermissions, type RoleRequirement } from '../access/permissions.ts';
import type { LookupFreshness } from '../access/workspace.ts';
import type { Change, ChangeStep } from '../changes/change.ts';
import type { CommandArgs, PlanDraft } from '../changes/plan.ts';
import type { Role } from '../hid/api/security.ts';
import type { ServerCapability } from '../hid/capabilities.ts';
import type { Tx } from '../store/store.ts';
import type { DataTable } from '../text/data-table.ts';
import type { Document, DocumentPart, NextStep, Table } from '../text/document.ts';
import type { RichText } from '../text/rich-text.ts';
import { COMMON_CHANGE_FIELDS, CSV_FIELD, OPTIONAL_REASON_FIELD, YES_FIELD } from './common-flags.ts';
import type { ActionContext, CommandScope, ReadContext } from './context.ts';
import { parseYesOrNo } from './fields/basic.ts';
import { type FieldScope, type Fields, type FieldValues, isFieldRequired } from './fields/field.ts';

export interface CommandAnswer extends Document {
  /** Offered only to those who may take them. */
  next?: NextStep[];
  /** One for each row in sight that can be opened. */
  rows?: NextStep[];
  /** What choosing a row does, if not "Open". */
  rowsPrompt?: string | undefined;
  page?: { number: number; of: number };
  /** Every page of a list, as data. */
  whole?(): Promise<DataTable>;
  /** It went to the person as a file, so there is nothing to refresh or share. */
  sent?: boolean;
  /** Shown in its place when HID left something out, for an answer that says there is nothing. */
  hedged?: Document;
  /** A change that the answer is about, so that it carries the same buttons as the change's card. */
  change?: Change;
}

interface Declaration<F extends Fields> {
  /** Its resource and its verb. */
  name: string;
  /** Its verb alone means this command, as in "map ora_old to db-3", whichever other resources have that verb. */
  ownsBareVerb?: true;
  summary: string;
  /** Arguments that show it in use. */
  example?: string;
  /** Its button on the menu, for the everyday jobs. */
  menu?: string;
  /** It is refused on a server that lacks this, and left out of help and menus there. */
  needs?: ServerCapability;
  /** It only prevents something. */
  isStop?: true;
  /** It answers an alert, which may be that HID is down. */
  answersAlert?: true;
  fields: F;
  /** Optional fields of which one must be given. */
  oneOf?: (keyof F & string)[];
}

interface Reading<F extends Fields> extends Declaration<F> {
  /** Open to people who are not linked, because it shows nothing of the storage. */
  open?: boolean;
  /** It shows only storage, or the caller's own changes. Any other read needs a role in HID. */
  openToRequesters?: true;
  /** Asks HID every time, because its answer is news. */
  live?: boolean;
  read(values: FieldValues<F>, context: ReadContext): Promise<CommandAnswer>;
}

interface Action<F extends Fields> extends Declaration<F> {
  /** "linked" is for an action that works out for itself who may do it. */
  roles: readonly Role[] | 'linked';
  /** Whether these words only stop what comes to the DM that they are typed in, as anyone who is linked may. */
  onlyLeavesOwnDm?(args: CommandArgs, channel: string): boolean;
  run(values: FieldValues<F>, context: ActionContext): Promise<CommandAnswer>;
}

export interface PlanningFailure {
  reason: RichText;
  /** `refused` is on the strength of HID's full answers. After `slow`, the plan is still being waited for. */
  kind: 'slow' | 'unanswered' | 'refused';
}

interface Changing<F extends Fields, Memo> extends Declaration<F> {
  roles: readonly Role[];
  risk: 'change' | 'guarded';
  /** Requesters may ask for it. */
  selfService?: boolean;
  /** For whom it applies at once, with no plan to confirm. Only for a change that has `apply`. */
  atOnceFor?(permissions: PersonPermissions): boolean;
  /** The shape of what `plan` hands on, through the database, to `apply` and `report`. */
  memo?: z.ZodType<Memo>;
  /**
   * Reads what it needs and says what would happen, or throws a Refusal. It runs again just before sending. A plan that
   * works out its own volumes lists their keys in `choices.members`, and is given them back so that it takes no others.
   */
  plan(values: FieldValues<F>, scope: FieldScope, members?: string[]): Promise<PlanDraft & { memo?: Memo }>;
  /**
   * For a stop whose `plan` has failed or is taking too long: what can be stopped by the bot's own records, from the words
   * as typed. If it gives nothing, the failure stands.
   */
  planFromRecords?(
    args: CommandArgs,
    scope: CommandScope,
    failure: PlanningFailure,
  ): Promise<(PlanDraft & { memo?: Memo }) | undefined>;
  /** Carries out a change to the bot's own records. A change in HID lists its calls in its plan instead. */
  apply?(memo: Memo, tx: Tx, by: { id: string; name: string; at: number; reason: string }): Promise<void>;
  /** For an update, whose form opens with the current values once the `subject` fields say what it is about. */
  prefill?: {
    subject: string[];
    load(scope: CommandScope): Promise<{ title: string; args: CommandArgs; current: CommandArgs }>;
  };
  /** What the person needs next. */
  report?(memo: Memo, scope: CommandScope, createdVolumeIds: string[], steps: ChangeStep[]): Promise<DocumentPart[]>;
  /** For an import, the sheet that --template sends. */
  template?: Table;
}

export type ReadCommand = Reading<Fields> & { kind: 'read' };
export type ActionCommand = Action<Fields> & { kind: 'action' };
export type ChangeCommand = Changing<Fields, unknown> & { kind: 'change' };
export type Command = ReadCommand | ActionCommand | ChangeCommand;

/** Declares a command that answers with what it reads. Every list takes --csv. */
export function defineReadCommand<F extends Fields>(declaration: Reading<F>): ReadCommand {
  const { name, fields } = declaration;
  const isList = 'page' in fields || name.endsWith(' list');
  return { ...declaration, fields: { ...fields, ...(isList && { csv: CSV_FIELD }) }, kind: 'read' };
}

/** Declares a command that changes nothing in HID, and so runs at once. It takes --yes from habit, to no effect. */
export const defineActionCommand = <F extends Fields>(declaration: Action<F>): ActionCommand => ({
  ...declaration,
  fields: { ...declaration.fields, yes: { ...YES_FIELD, hint: 'Not needed: it runs at once.' } },
  kind: 'action',
});

/** Declares a command that is planned, confirmed, approved if it is guarded, and then followed to its end. */
export const defineChangeCommand = <F extends Fields, Memo = undefined>(
  declaration: Changing<F, Memo>,
): ChangeCommand => ({
  ...declaration,
  // An approver will want the reason, so a guarded change's form asks for it up front.
  fields: {
    ...declaration.fields,
    ...COMMON_CHANGE_FIELDS,
    ...(declaration.risk === 'guarded' && { reason: OPTIONAL_REASON_FIELD }),
    ...declaration.fields,
  },
  kind: 'change',
});

export const resourceWordOfCommand = ({ name }: Command): string => name.replace(/ .*/, '');

export const verbOfCommand = ({ name }: Command): string | undefined => name.split(' ')[1];

export function roleRequirementOf(command: Command): RoleRequirement {
  if (command.kind === 'read')
    return command.open ? { roles: 'anyone' } : command.openToRequesters ? { roles: 'linked' } : ANY_ROLE;
  return { roles: command.roles, selfService: command.kind === 'change' && command.selfService };
}

/** Whether it must work while HID is down or the bot is busy. */
export const isUrgentCommand = ({ isStop, answersAlert }: Command): boolean => Boolean(isStop || answersAlert);

/** How new the caller's roles must be. */
export const roleFreshnessOf = (command: Command): LookupFreshness =>
  isUrgentCommand(command) ? 'last seen' : 'recent';

export const requestedImportTemplate = (command: Command, args: CommandArgs): Table | undefined =>
  command.kind === 'change' && parseYesOrNo(args.template?.join() ?? '') ? command.template : undefined;

/** Whether enough was typed to go ahead without a form. */
export function hasRequiredArgs(command: Command, args: CommandArgs): boolean {
  if (requestedImportTemplate(command, args)) return true;
  const { fields, oneOf } = command;
  const given = (name: string): boolean => Boolean(args[name]?.length);
  return (
    Object.entries(fields).every(([name, field]) => given(name) || !isFieldRequired(field, args)) &&
    (oneOf?.some(given) ?? true)
  );
}
