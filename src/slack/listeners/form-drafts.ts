import { z } from 'zod';
import { type CommandArgs, commandArgsSchema } from '../../changes/plan.ts';
import { createCommandScope } from '../../command-kit/context.ts';
import { readFieldsForForm } from '../../command-kit/fields/read-fields.ts';
import type { BotServices } from '../../command-kit/services.ts';
import { isAuditedRefusal } from '../../dispatch/audit-refusals.ts';
import { requireCommandNamed } from '../../dispatch/catalogue.ts';
import type { Gate } from '../../dispatch/gate.ts';
import type { CommandInvocation } from '../../dispatch/invocation.ts';
import { EDIT_IN_FORM_LABEL } from '../../dispatch/language/next-steps.ts';
import { DAY } from '../../runtime/clock.ts';
import { randomId } from '../../runtime/ids.ts';
import { createExpiringCache } from '../../store/expiring-cache.ts';
import { paragraph } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { commandToType, richText } from '../../text/rich-text.ts';
import type { UnopenedFormFallback } from '../attending.ts';
import type { Button } from '../blocks/buttons.ts';
import type { SlackInteraction } from '../interaction.ts';
import { pasteFieldNameOf } from './files-uploaded-in-forms.ts';

const DRAFT_LASTS = DAY;

const draftSchema = z.object({ command: z.string(), args: commandArgsSchema, personId: z.string() });

const draftsOf = ({ store, clock }: BotServices) =>
  createExpiringCache({ db: store.db, clock }, 'form-draft', DRAFT_LASTS, draftSchema);

/** In a command that takes a secret, a value that its field refuses may be the secret in the wrong place. */
async function safeToStore(
  gate: Gate,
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
export async function storeDraftAndBuildOpenButton(
  gate: Gate,
  interaction: SlackInteraction,
  invocation: CommandInvocation,
): Promise<UnopenedFormFallback> {
  const { name } = invocation.command;
  const id = randomId();
  const args = await safeToStore(gate, interaction, invocation);
  await draftsOf(gate.services).set(id, { command: name, args, personId: interaction.personId });
  return {
    parts: [paragraph(richText`Open it from here, or type the whole command. See ${commandToType(`${name} --help`)}.`)],
    buttons: [{ label: 'Open form', action: 'open-form', value: id, style: 'primary' }],
  };
}

/** A button's line cannot hold rows, so those of a refused import are stored for their form to open with. */
export async function storeRefusedRowsAndBuildEditButton(
  gate: Gate,
  interaction: SlackInteraction,
  invocation: CommandInvocation,
  refusal: Refusal,
): Promise<Button[]> {
  const hasRows = invocation.args[pasteFieldNameOf(invocation.command) ?? '']?.length;
  if (!hasRows || invocation.form || refusal.exposesSecret || isAuditedRefusal(refusal)) return [];
  const { buttons = [] } = await storeDraftAndBuildOpenButton(gate, interaction, invocation);
  return buttons.map((button) => ({ ...button, label: EDIT_IN_FORM_LABEL }));
}

export async function requireFormDraft(
  gate: Gate,
  interaction: SlackInteraction,
  id: string,
): Promise<CommandInvocation> {
  const draft = await draftsOf(gate.services).get(id);
  if (draft?.personId !== interaction.personId)
    throw new Refusal('What you typed is no longer kept. Run the command again.');
  return { command: requireCommandNamed(draft.command), args: draft.args, form: true };
}
