import type { ModalView } from '@slack/types';
import type { CommandArgs } from '../../changes/plan.ts';
import { createCommandScope } from '../../command-kit/context.ts';
import type { ChangeCommand } from '../../command-kit/declaration.ts';
import type { FieldScope, Fields } from '../../command-kit/fields/field.ts';
import { InvalidFieldsRefusal, readFieldsForForm } from '../../command-kit/fields/read-fields.ts';
import { ExposedSecretRefusal } from '../../command-kit/fields/secret.ts';
import { isOfferedByServer } from '../../dispatch/availability.ts';
import type { Gate } from '../../dispatch/gate.ts';
import type { CommandInvocation } from '../../dispatch/invocation.ts';
import { SerialToNameRewriter } from '../../dispatch/system-names-for-serials.ts';
import { Refusal } from '../../text/refusal.ts';
import { countWithNoun } from '../../text/words.ts';
import { type CommandForm, hashOfInputValue, MAX_INPUT_LENGTH, renderForm } from '../blocks/form.ts';
import type { SlackInteraction } from '../interaction.ts';
import { keepUploadForForm, withPastedRowsRestored } from './files-uploaded-in-forms.ts';
import { readFieldsOrRecordsForForm } from './forms-without-hid.ts';

type Opening = Pick<CommandForm, 'args' | 'stage' | 'problems'>;

const TOO_LONG_TO_SHOW = 'Its present value is too long to show here. Anything that you enter replaces all of it.';

/** A command's form, holding what was typed, with a note under whatever was wrong with it. */
export async function buildPrefilledForm(
  gate: Gate,
  interaction: SlackInteraction,
  { command, args: given }: CommandInvocation,
  held?: CommandForm['held'],
): Promise<ModalView> {
  const typed = argsAsShown(command.fields, await withPastedRowsRestored(command, given));
  const caller = await gate.admit(interaction, command);
  const scope = {
    ...createCommandScope(gate.servicesFor(interaction), 'changing'),
    timeZone: caller.permissions.person.timeZone,
  };
  const opening: Opening = command.kind === 'change' ? await withCurrentValues(command, typed, scope) : { args: typed };
  const { args, stage } = opening;
  const { chosen, problems } = await readFieldsOrRecordsForForm(command, args, scope);
  requireNoStraySecret(command.fields, typed, problems);
  requireRoomInInputs(command.fields, typed);
  // The form has no input for these, so it would drop them without a word.
  const unavailable = Object.entries(problems).filter(
    ([name]) => !isOfferedByServer(command.fields[name] ?? {}, caller.lacking),
  );
  if (unavailable.length > 0) throw new InvalidFieldsRefusal(command.fields, Object.fromEntries(unavailable));
  // A current value that breaks one of the bot's rules is not the person's mistake.
  const reasons = Object.entries(problems).flatMap(([name, { text }]) => (typed[name] ? [[name, text]] : []));
  const atOnce = command.kind !== 'change' || (command.atOnceFor?.(caller.permissions) ?? false);
  const naming = await SerialToNameRewriter.for(gate.services, chosen.system ?? []);
  for (const option of chosen.system ?? []) option.label = naming.serials(option.label);
  const form = await keepUploadForForm(gate.services, {
    command,
    channel: interaction.channel,
    lacking: caller.lacking,
    atOnce,
    args,
    stage,
    chosen,
    held,
    problems: { ...opening.problems, ...Object.fromEntries(reasons) },
  });
  return renderForm(form, interaction.slashCommand);
}

function argsAsShown(fields: Fields, given: CommandArgs): CommandArgs {
  const args = { ...given };
  for (const [name, { shownIn }] of Object.entries(fields)) {
    if (!shownIn || !args[name]?.length) continue;
    args[shownIn.field] ??= args[name].map(shownIn.as);
    delete args[name];
  }
  return args;
}

/** A form repeats what was typed, so it does not open when that may be a secret. */
function requireNoStraySecret(fields: Fields, typed: CommandArgs, problems: Record<string, Refusal>): void {
  const atFault = Object.keys(problems).filter((name) => typed[name]);
  for (const [name, { secret, positional, label }] of Object.entries(fields)) {
    if (!secret) continue;
    const problem = problems[name];
    if (problem) throw new InvalidFieldsRefusal(fields, { [name]: problem });
    // With its target left out, a secret that needs no flag lands in the target's place.
    const target = atFault.map((other) => fields[other]).find((other) => other?.positional);
    if (positional && !typed[name] && target) {
      const order = `Name the ${target.label.toLowerCase()} first, then the ${label.toLowerCase()} as secret:NAME.`;
      throw new ExposedSecretRefusal(`That is not one ${target.label.toLowerCase()} in HID. ${order}`);
    }
  }
}

const fitsInput = (words: string[]): boolean => words.join(', ').length <= MAX_INPUT_LENGTH;

/** Cut short, a value would pass for what the person meant. */
function requireRoomInInputs(fields: Fields, typed: CommandArgs): void {
  const [name] =
    Object.entries(typed).find(([each, words]) => fields[each]?.control.kind === 'text' && !fitsInput(words)) ?? [];
  if (name === undefined) return;
  const refusal = new Refusal(
    `A form holds at most ${countWithNoun(MAX_INPUT_LENGTH, 'character')} of it. Type the whole command.`,
  );
  throw new InvalidFieldsRefusal(fields, { [name]: refusal });
}

async function withCurrentValues(
  { prefill, fields }: ChangeCommand,
  typed: CommandArgs,
  scope: FieldScope,
): Promise<Opening> {
  if (!prefill) return { args: typed };
  const asking = { args: typed, stage: { step: 'subject' } } as const;
  const subject = Object.entries(fields).filter(([name]) => prefill.subject.includes(name));
  const { problems } = await readFieldsForForm(Object.fromEntries(subject), typed, scope);
  if (subject.some(([name, { required }]) => problems[name] || (required && !typed[name]?.length))) return asking;
  try {
    const { title, args, current: all } = await prefill.load(scope);
    // A value too long for an input is left out. Cut short, it would pass for an edit.
    const current = Object.fromEntries(Object.entries(all).filter(([, words]) => fitsInput(words)));
    const leftOut = Object.keys(all).filter((name) => !(name in current));
    const notes = Object.fromEntries(leftOut.map((name) => [name, TOO_LONG_TO_SHOW]));
    const opened = Object.fromEntries(
      Object.entries(current).map(([name, words]) => [name, hashOfInputValue(fields[name], words)]),
    );
    return { args: { ...current, ...typed, ...args }, stage: { step: 'settings', title, opened }, problems: notes };
  } catch (error) {
    if (error instanceof Refusal && error.field) return { ...asking, problems: { [error.field]: error.text } };
    throw error;
  }
}
