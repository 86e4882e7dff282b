import type { CommandArgs } from '../../changes/plan.ts';
import { createCommandScope } from '../../command-kit/context.ts';
import { readFieldsForForm } from '../../command-kit/fields/read-fields.ts';
import { commandNamed } from '../../dispatch/catalogue.ts';
import type { CommandInvocation } from '../../dispatch/parser.ts';
import { randomId } from '../../runtime/ids.ts';
import { paragraph } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { inlineCode, richText } from '../../text/rich-text.ts';
import type { SlackInteraction } from '../interaction.ts';
import type { InteractionGate, UnopenedFormFallback } from '../interaction-gate.ts';

/** In a command that takes a secret, a value that its field refuses may be the secret in the wrong place. */
async function safeToStore(
  gate: InteractionGate,
  interaction: SlackInteraction,
  { command, args }: CommandInvocation,
): Promise<CommandArgs> {
  if (!Object.values(command.fields).some(({ secret }) => secret)) return args;
  const { timeZone } = (await gate.callerOf(interaction)).permissions.person;
  const { problems } = await readFieldsForForm(command.fields, args, {
    ...createCommandScope(gate.services, 'reading'),
    timeZone,
  });
  return Object.fromEntries(Object.entries(args).filter(([name]) => !problems[name]));
}

/** Stores what was typed for a form that did not open, behind a button that carries only an id. */
export async function offerOpenFormButton(
  gate: InteractionGate,
  interaction: SlackInteraction,
  invocation: CommandInvocation,
): Promise<UnopenedFormFallback> {
  const { name } = invocation.command;
  const id = randomId();
  const args = await safeToStore(gate, interaction, invocation);
  await gate.drafts.set(id, { command: name, args, personId: interaction.personId });
  return {
    parts: [
      paragraph(richText`Open it from here, or type the whole command. See ${inlineCode(`/hid ${name} --help`)}.`),
    ],
    buttons: [{ label: 'Open form', action: 'open-form', value: id, style: 'primary' }],
  };
}

export async function loadFormDraft(
  gate: InteractionGate,
  interaction: SlackInteraction,
  id: string,
): Promise<CommandInvocation> {
  const draft = await gate.drafts.get(id);
  if (draft?.personId !== interaction.personId)
    throw new Refusal('What you typed is no longer kept. Run the command again.');
  return { command: commandNamed(draft.command), args: draft.args, form: true };
}
