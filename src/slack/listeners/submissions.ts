import { createHash } from 'node:crypto';
import type { ViewOutput } from '@slack/bolt';
import type { ModalView } from '@slack/types';
import { ChangeAlreadyMovedOn } from '../../changes/request/decisions.ts';
import { InvalidFieldsRefusal } from '../../command-kit/fields/read-fields.ts';
import { confirmPlan, decideChange } from '../../dispatch/change-actions.ts';
import { formTitleOf } from '../../dispatch/form-titles.ts';
import type { Gate } from '../../dispatch/gate.ts';
import { SerialToNameRewriter } from '../../dispatch/system-names-for-serials.ts';
import { TypedSecretRefusal } from '../../dispatch/typed-secrets.ts';
import { Refusal } from '../../text/refusal.ts';
import { type RichText, richText, toPlainText } from '../../text/rich-text.ts';
import { truncate } from '../../text/words.ts';
import { commandAnswerModal, confirmedChangeMessage, noticeModal, planMessage } from '../blocks/change.ts';
import { changeMetadataSchema, planModal } from '../blocks/decision-modals.ts';
import type { MessageContent } from '../blocks/document.ts';
import { type CommandForm, renderForm, uploadFieldOf } from '../blocks/form.ts';
import { argsGivenInForm, readSubmittedForm, textInputValue, uploadedFileIn } from '../blocks/read-submitted-form.ts';
import type { SlackInteraction } from '../interaction.ts';
import {
  applyAnswersToPastedRows,
  downloadUploadIntoForm,
  keepUploadForForm,
  loadUploadOfForm,
} from './files-uploaded-in-forms.ts';
import { buildPrefilledForm } from './prefill-form.ts';
import { buildResultMessageWithCursor } from './result-messages.ts';

/** What a modal should show after it is submitted. */
export interface SubmissionResponse {
  /** Complete in itself, for when the ack has already gone. */
  view: ModalView;
  /** Better ways to show it, open only to the ack. */
  errors?: Record<string, string> | undefined;
  close?: boolean;
  /** The message to send if Slack will not show the view. */
  instead?: MessageContent;
}

type Submission = (gate: Gate, interaction: SlackInteraction, view: ViewOutput) => Promise<SubmissionResponse>;

const errorText = (text: RichText, { slashCommand }: SlackInteraction): string =>
  truncate(toPlainText(text, slashCommand).replaceAll('\n', ' '), 1000);

/** The ack marks the input, and sends nothing back. A form that has to be drawn again is drawn without its text. */
async function formRefusingSecret(
  gate: Gate,
  interaction: SlackInteraction,
  form: CommandForm,
  refusal: TypedSecretRefusal,
): Promise<SubmissionResponse> {
  const notice = await gate.explain(interaction, refusal);
  const args = Object.entries(form.args).filter(([name]) => !interaction.typed.some(({ input }) => input === name));
  return {
    view: renderForm({ ...form, args: Object.fromEntries(args), notice }, interaction.slashCommand),
    errors: refusal.field ? { [refusal.field]: errorText(notice, interaction) } : undefined,
  };
}

const submitForm: Submission = async (gate, interaction, view) => {
  let form: CommandForm = readSubmittedForm(view);
  const { command } = form;
  const { slashCommand } = interaction;
  interaction.attempted = form;
  const attached = uploadedFileIn(view, uploadFieldOf(command)?.name ?? '');
  // If the new file cannot be read, the one that it replaces must not be used in its stead.
  if (attached) form.held = undefined;
  try {
    gate.countCommand(interaction);
    if (form.stage?.step === 'subject') return { view: await buildPrefilledForm(gate, interaction, form) };
    if (uploadFieldOf(command)) await gate.admit(interaction, command);
    form = await loadUploadOfForm(gate.services, form, view);
    form = await downloadUploadIntoForm(gate.services, form);
    const args = await applyAnswersToPastedRows(form, argsGivenInForm(form, view));
    const origin = createHash('sha256')
      .update(JSON.stringify([view.id, view.hash, args]))
      .digest('hex');
    const { caller, result } = await gate.run(interaction, { command, args }, origin);
    if (result.kind !== 'answer')
      return { view: planModal(result.change, slashCommand), instead: planMessage(result.change) };
    const answer = await buildResultMessageWithCursor(gate, { command, args }, result, caller);
    return { view: commandAnswerModal(formTitleOf(command.name), answer, interaction), instead: answer };
  } catch (error) {
    if (error instanceof TypedSecretRefusal) return formRefusingSecret(gate, interaction, form, error);
    // Whatever else went wrong, the person keeps what they typed.
    form = await keepUploadForForm(gate.services, form);
    if (!(error instanceof InvalidFieldsRefusal)) {
      const reason = await gate.explain(interaction, error);
      const lost = attached && !form.held ? richText`\n${truncate(attached.name, 100)} has not been kept.` : '';
      return { view: renderForm({ ...form, notice: lost ? richText`${reason}${lost}` : reason }, slashCommand) };
    }

    const naming = await SerialToNameRewriter.for(gate.services, error.text);
    const problems = Object.entries(error.problems).map(([name, { text }]) => [name, naming.text(text)] as const);
    const inSight = problems.every(([name]) => view.blocks.some(({ block_id }) => block_id === name));
    return {
      view: renderForm(
        {
          ...form,
          problems: Object.fromEntries(problems),
          notice: inSight ? undefined : naming.text(error.text),
        },
        slashCommand,
      ),
      errors: inSight
        ? Object.fromEntries(problems.map(([name, text]) => [name, errorText(text, interaction)]))
        : undefined,
    };
  }
};

const changeIdIn = (view: ViewOutput): string => changeMetadataSchema.parse(JSON.parse(view.private_metadata)).changeId;

/** A submission that decides a change, from a modal whose one input, if it has any, is named by the refusal. */
const deciding =
  (decide: (...args: Parameters<Submission>) => Promise<SubmissionResponse>): Submission =>
  (gate, interaction, view) =>
    decide(gate, interaction, view).catch(async (error: unknown) => {
      const reason = await gate.explain(interaction, error, changeIdIn(view));
      return {
        view: noticeModal(view.title.text, { icon: '⚠️', title: reason, parts: [] }, interaction.slashCommand),
        errors: error instanceof Refusal && error.field ? { [error.field]: errorText(reason, interaction) } : undefined,
      };
    });

export const SUBMISSION_HANDLERS: Record<string, Submission> = {
  form: submitForm,

  plan: deciding(async (gate, interaction, view) => {
    const change = await confirmPlan(gate, interaction, changeIdIn(view), textInputValue(view, 'name'));
    const { cardIn, askedIn } = change.request;
    return {
      view: noticeModal(view.title.text, confirmedChangeMessage(change), interaction.slashCommand),
      close: cardIn === askedIn,
    };
  }),

  rejection: deciding(async (gate, interaction, view) => {
    const { request } = await decideChange(
      gate,
      interaction,
      'reject',
      changeIdIn(view),
      textInputValue(view, 'reason'),
    );
    const notice = { title: `Rejected: ${request.plan.title}`, parts: [] };
    return { view: noticeModal(view.title.text, notice, interaction.slashCommand), close: true };
  }),
};

/** Closing a plan's modal is its Cancel button. A plan confirmed from elsewhere meanwhile is left alone. */
export async function cancelPlanOnClose(gate: Gate, interaction: SlackInteraction, view: ViewOutput): Promise<void> {
  await decideChange(gate, interaction, 'discard', changeIdIn(view)).catch((error: unknown) => {
    if (!(error instanceof ChangeAlreadyMovedOn)) throw error;
  });
}
