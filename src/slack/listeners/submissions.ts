import { createHash } from 'node:crypto';
import type { ViewOutput } from '@slack/bolt';
import type { ModalView } from '@slack/types';
import { Refusal } from '../../basics/refusal.ts';
import { plain, say, type Text } from '../../basics/text.ts';
import { clip } from '../../basics/words.ts';
import { cancel, confirm, reject, TooLate } from '../../changes/decisions.ts';
import { admit, perform } from '../../commands/dispatch.ts';
import { FieldProblems } from '../../commands/fields/reading.ts';
import { changeMetadata, noticeModal, planMessage, planModal } from '../blocks/change.ts';
import type { Content } from '../blocks/document.ts';
import { type Form, fileFieldOf, formFor } from '../blocks/form.ts';
import { attachmentIn, formIn, givenIn, typedIn } from '../blocks/form-state.ts';
import type { Reception } from '../reception.ts';
import type { Visit } from '../visit.ts';
import { holdingFile, withFile } from './attachments.ts';
import { receiptFor } from './commands.ts';
import { filledForm } from './forms.ts';

/** What a modal should show after it is submitted. */
export interface Sequel {
  /** Complete in itself, for when the ack has already gone. */
  view: ModalView;
  /** Better ways to show it, open only to the ack. */
  errors?: Record<string, string> | undefined;
  close?: boolean;
  /** The message to send if Slack will not show the view. */
  instead?: Content;
}

type Submission = (reception: Reception, visit: Visit, view: ViewOutput) => Promise<Sequel>;

const errorText = (text: Text): string => clip(plain(text).replaceAll('\n', ' '), 1000);

const submitForm: Submission = async (reception, visit, view) => {
  let form: Form = formIn(view);
  const { command } = form;
  const attached = attachmentIn(view, fileFieldOf(command)?.name ?? '');
  // If the new file cannot be read, the one that it replaces must not be used in its stead.
  if (attached) form.held = undefined;
  try {
    reception.countCommand(visit);
    if (form.stage?.step === 'subject') return { view: await filledForm(reception, visit, form) };
    const caller = await reception.callerOf(visit);
    if (attached) await admit(reception.desk, command, caller);
    form = await withFile(reception.desk, form, view);
    const args = givenIn(form, view);
    const origin = createHash('sha256')
      .update(JSON.stringify([view.id, view.hash, args]))
      .digest('hex');
    const result = await perform(reception.desk, { command, args }, caller, origin);
    return result.kind === 'answer'
      ? { view: noticeModal(command.name, result.answer), instead: result.answer }
      : { view: planModal(result.change), instead: planMessage(result.change) };
  } catch (error) {
    // Whatever went wrong, the person keeps what they typed.
    form = await holdingFile(reception.desk, form);
    if (!(error instanceof FieldProblems)) {
      const reason = await reception.explain(visit, error);
      const lost = attached && !form.held ? say`\n${clip(attached.name, 100)} has not been kept.` : '';
      return { view: formFor({ ...form, notice: lost ? say`${reason}${lost}` : reason }) };
    }

    const problems = Object.entries(error.problems).map(([name, { text }]) => [name, text] as const);
    const inSight = problems.every(([name]) => view.blocks.some(({ block_id }) => block_id === name));
    return {
      view: formFor({ ...form, problems: Object.fromEntries(problems), notice: inSight ? undefined : error.text }),
      errors: inSight ? Object.fromEntries(problems.map(([name, text]) => [name, errorText(text)])) : undefined,
    };
  }
};

const changeIdIn = (view: ViewOutput): string => changeMetadata.parse(JSON.parse(view.private_metadata)).changeId;

/** A submission that decides a change, from a modal whose one input, if it has any, is named by the refusal. */
const deciding =
  (decide: (...args: Parameters<Submission>) => Promise<Sequel>): Submission =>
  (reception, visit, view) =>
    decide(reception, visit, view).catch(async (error: unknown) => {
      const reason = await reception.explain(visit, error, changeIdIn(view));
      return {
        view: noticeModal(view.title.text, { icon: '⚠️', title: reason, parts: [] }),
        errors: error instanceof Refusal && error.field ? { [error.field]: errorText(reason) } : undefined,
      };
    });

export const SUBMISSIONS: Record<string, Submission> = {
  form: submitForm,

  plan: deciding(async (reception, visit, view) => {
    const change = await confirm(
      reception.desk,
      changeIdIn(view),
      await reception.callerOf(visit),
      typedIn(view, 'name'),
    );
    const { cardIn, askedIn } = change.request;
    return { view: noticeModal(view.title.text, receiptFor(change)), close: cardIn === askedIn };
  }),

  rejection: deciding(async (reception, visit, view) => {
    const caller = await reception.callerOf(visit, 'current');
    const { request } = await reject(reception.desk, changeIdIn(view), caller, typedIn(view, 'reason'));
    return { view: noticeModal(view.title.text, { title: `Rejected: ${request.plan.title}`, parts: [] }), close: true };
  }),
};

/** Closing a plan's modal is its Cancel button. A plan confirmed from elsewhere meanwhile is left alone. */
export async function closePlan(reception: Reception, visit: Visit, view: ViewOutput): Promise<void> {
  await cancel(reception.desk, changeIdIn(view), await reception.callerOf(visit), ['planned']).catch(
    (error: unknown) => {
      if (!(error instanceof TooLate)) throw error;
    },
  );
}
