import type { ViewOutput, ViewStateValue } from '@slack/bolt';
import { z } from 'zod';
import type { CommandArgs } from '../../changes/plan.ts';
import type { Field, FieldOption } from '../../command-kit/fields/field.ts';
import type { UploadedFile } from '../../command-kit/services.ts';
import { requireCommandNamed } from '../../dispatch/catalogue.ts';
import { SheetQuestions } from '../../spreadsheets/clarifying-questions.ts';
import { undoSmartPunctuation } from '../../text/typed-text.ts';
import {
  type CommandForm,
  formMetadataSchema,
  hashOfInputValue,
  INPUT_ACTION_ID,
  QUESTION_BLOCK_PREFIX,
  USER_GROUP_BLOCK_SUFFIX,
} from './form.ts';

function optionsIn(state: ViewStateValue | undefined): FieldOption[] {
  const selected = [state?.selected_option ?? [], state?.selected_options ?? []].flat();
  const person = state?.selected_user;
  return [
    ...selected.map(({ value, text }) => ({ value, label: text.text })),
    ...(person ? [{ value: person, label: person }] : []),
  ];
}

function wordsIn({ takes, control }: Field<unknown>, typed: string): string[] {
  // The tabs between pasted cells must stay tabs.
  if (control.kind === 'text' && control.multiline && takes !== 'phrase') return typed.trim() ? [typed] : [];
  const text = undoSmartPunctuation(typed);
  return (takes === 'list' ? text.split(/[\s,;]+/) : [text]).filter(Boolean);
}

export const textInputValue = (view: ViewOutput, blockId: string): string =>
  undoSmartPunctuation(view.state.values[blockId]?.[INPUT_ACTION_ID]?.value ?? '');

export const slackFileSchema = z
  .object({
    name: z.string().min(1).catch('The file'),
    size: z.number().catch(0),
    url_private: z.string().catch(''),
    url_private_download: z.string().optional(),
  })
  .transform(
    ({ name, size, ...file }): UploadedFile => ({ name, size, url: file.url_private_download ?? file.url_private }),
  );

export const uploadedFileIn = (view: ViewOutput, blockId: string): UploadedFile | undefined =>
  slackFileSchema.safeParse(view.state.values[blockId]?.[INPUT_ACTION_ID]?.files?.[0]).data;

function answersIn(view: ViewOutput): Record<string, string> {
  const answers = Object.entries(view.state.values)
    .filter(([blockId]) => blockId.startsWith(QUESTION_BLOCK_PREFIX))
    .map(([blockId, inputs]) => [
      blockId.slice(QUESTION_BLOCK_PREFIX.length),
      inputs[INPUT_ACTION_ID]?.selected_option?.value ?? textInputValue(view, blockId),
    ]);
  return Object.fromEntries(answers);
}

/** A form as the person has filled it in. */
export function readSubmittedForm(view: ViewOutput): CommandForm & { advanced: boolean } {
  const { channel, advanced, atOnce, kept, stage, held, lacking, ...metadata } = formMetadataSchema.parse(
    JSON.parse(view.private_metadata),
  );
  const command = requireCommandNamed(metadata.command);
  const form: CommandForm = { command, channel, atOnce, stage, held, lacking, args: { ...kept }, chosen: {} };
  for (const [name, field] of Object.entries(command.fields)) {
    const chosen = [name, name + USER_GROUP_BLOCK_SUFFIX].flatMap((blockId) =>
      optionsIn(view.state.values[blockId]?.[INPUT_ACTION_ID]),
    );
    const words = [
      ...wordsIn(field, view.state.values[name]?.[INPUT_ACTION_ID]?.value ?? ''),
      ...chosen.map(({ value }) => value),
    ];
    if (words.length > 0) form.args[name] = words;
    form.chosen[name] = chosen;
  }
  return { ...form, advanced, questions: new SheetQuestions(answersIn(view)) };
}

/** The arguments that a submitted form stands for. A prefilled value that was left alone is no part of an update. */
export function argsGivenInForm({ command, args, stage }: CommandForm, view: ViewOutput): CommandArgs {
  const given = { ...args };
  for (const [name, digest] of Object.entries(stage?.step === 'settings' ? stage.opened : {})) {
    const emptied = !args[name] && view.blocks.some(({ block_id }) => block_id === name);
    if (digest === hashOfInputValue(command.fields[name], args[name] ?? [])) delete given[name];
    else if (emptied && command.fields[name]?.clearable) given[name] = [''];
  }
  return given;
}
