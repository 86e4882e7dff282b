import { createHash } from 'node:crypto';
import type { InputBlock, InputBlockElement, KnownBlock, ModalView, PlainTextOption } from '@slack/types';
import { z } from 'zod';
import { type CommandArgs, commandArgsSchema } from '../../changes/plan.ts';
import type { Command } from '../../command-kit/declaration.ts';
import { parseYesOrNo } from '../../command-kit/fields/basic.ts';
import type { Field, FieldOption } from '../../command-kit/fields/field.ts';
import type { UploadedFile } from '../../command-kit/services.ts';
import { withOfferedFields } from '../../dispatch/availability.ts';
import { formTitleOf } from '../../dispatch/form-titles.ts';
import { SERVER_CAPABILITIES, type ServerCapability } from '../../hid/capabilities.ts';
import type { SheetQuestions } from '../../spreadsheets/clarifying-questions.ts';
import { type RichText, toPlainText, withCommandsSpelledOut } from '../../text/rich-text.ts';
import { undoSmartPunctuation } from '../../text/typed-text.ts';
import { capitalised } from '../../text/words.ts';
import { buttonRow } from './buttons.ts';
import { footnoteBlock } from './document.ts';
import { plainTextElement, richTextBlocks, toSingleLine } from './text.ts';

/** An update's form first asks what it is about, and then opens with that thing's current values. */
const stageSchema = z.discriminatedUnion('step', [
  z.object({ step: z.literal('subject') }),
  /** `opened` has a digest of each value that was filled in, to tell which ones the person has left alone. */
  z.object({ step: z.literal('settings'), title: z.string(), opened: z.record(z.string(), z.string()) }),
]);

/** Ignores only what a trip through a text input can change. */
export const hashOfInputValue = (field: Field<unknown> | undefined, words: string[]): string =>
  createHash('sha256')
    .update(undoSmartPunctuation(words.join(' ')).replace(field?.takes === 'list' ? /[\s,;]+/g : / +/g, ' '))
    .digest('base64url')
    .slice(0, 12);

const heldSchema = z.object({ name: z.string(), key: z.string() });

/** A modal does not know where it came from, so this rides in its private_metadata. */
export const formMetadataSchema = z.object({
  command: z.string(),
  channel: z.string().optional(),
  advanced: z.boolean(),
  atOnce: z.boolean(),
  /** Arguments that have no input, such as --dry-run. */
  kept: commandArgsSchema,
  stage: stageSchema.optional(),
  held: heldSchema.optional(),
  lacking: z.array(z.enum(SERVER_CAPABILITIES)).default([]),
});

export interface CommandForm {
  command: Command;
  channel: string | undefined;
  /** What the server lacks. The fields that need it are left out. */
  lacking: ServerCapability[];
  /** Submitting it runs the command, with no plan in between. */
  atOnce: boolean;
  args: CommandArgs;
  /** The options behind the args of select fields. */
  chosen: Record<string, FieldOption[]>;
  /** Shown under each field. */
  problems?: Record<string, RichText>;
  /** Shown at the top. */
  notice?: RichText | undefined;
  advanced?: boolean;
  stage?: z.infer<typeof stageSchema> | undefined;
  /** A file that was attached before the form was last drawn. */
  held?: z.infer<typeof heldSchema> | undefined;
  /** Where in Slack its file is, while that has yet to be read. */
  upload?: UploadedFile | undefined;
  /** What its file or its pasted rows leave open. */
  questions?: SheetQuestions;
}

export function uploadFieldOf({ fields }: Command) {
  return Object.entries(fields).flatMap(([name, { control }]) =>
    control.kind === 'file' ? { name, ...control } : [],
  )[0];
}

// What is left of private_metadata's 3,000 characters.
const MOST_KEPT = 2000;

export const MAX_INPUT_LENGTH = 3000;
export const INPUT_ACTION_ID = 'value';
/** The second input of a field that takes a person or a user group. */
export const USER_GROUP_BLOCK_SUFFIX = '/user-group';

export const QUESTION_BLOCK_PREFIX = 'question/';

export function toSlackOption({ value, label, detail }: FieldOption): PlainTextOption {
  return {
    value,
    text: plainTextElement(toSingleLine(label), 75),
    ...(detail && { description: plainTextElement(toSingleLine(detail), 75) }),
  };
}

export function modalView(title: string, view: Omit<ModalView, 'type' | 'title'>): ModalView {
  return { type: 'modal', title: plainTextElement(capitalised(title), 24), ...view };
}

const lookup = {
  action_id: INPUT_ACTION_ID,
  min_query_length: 0,
  placeholder: plainTextElement('Type to search', 150),
};

function elementFor(field: Field<unknown>, words: string[], chosen: FieldOption[]): InputBlockElement {
  const { control, takes } = field;
  const options = chosen.filter(({ value }) => value.length <= 75).map(toSlackOption);
  const [first] = options;
  switch (control.kind) {
    case 'text':
      return {
        type: 'plain_text_input',
        action_id: INPUT_ACTION_ID,
        // A box of one line would join the lines of a value that has several.
        ...((control.multiline || words.some((word) => /[\r\n]/.test(word))) && { multiline: true }),
        ...(control.placeholder && { placeholder: plainTextElement(control.placeholder, 150) }),
        ...(words.join('') && { initial_value: words.join(takes === 'list' ? ', ' : ' ').slice(0, MAX_INPUT_LENGTH) }),
      };
    case 'file':
      // Any type is let in, so that an .xls can be answered with how to save it.
      return { type: 'file_input', action_id: INPUT_ACTION_ID, max_files: 1 };
    case 'switch': {
      const on = [toSlackOption({ value: 'true', label: field.hint ?? field.label })];
      return {
        type: 'checkboxes',
        action_id: INPUT_ACTION_ID,
        options: on,
        ...(parseYesOrNo(words.join()) && { initial_options: on }),
      };
    }
    case 'choice': {
      // What was typed may be none of the usual choices, and Slack selects only what is on offer.
      const unusual = options.filter(({ value }) => !control.options.some((each) => each.value === value));
      const all = { action_id: INPUT_ACTION_ID, options: [...unusual, ...control.options.map(toSlackOption)] };
      return takes === 'list'
        ? { type: 'multi_static_select', ...all, ...(first && { initial_options: options }) }
        : { type: 'static_select', ...all, ...(first && { initial_option: first }) };
    }
    case 'lookup':
      return takes === 'list'
        ? { type: 'multi_external_select', ...lookup, ...(first && { initial_options: options }) }
        : { type: 'external_select', ...lookup, ...(first && { initial_option: first }) };
    case 'subject':
      return {
        type: 'users_select',
        action_id: INPUT_ACTION_ID,
        ...(first?.value && !isGroup(first) && { initial_user: first.value }),
      };
  }
}

const isGroup = (option: { value?: string | undefined }): boolean => option.value?.startsWith('S') ?? false;

function inputsFor(
  name: string,
  field: Field<unknown>,
  { command, args, chosen, problems, held }: CommandForm,
): KnownBlock[] {
  const { control, label, hint, required, requiredUnless = '' } = field;
  const showsItsAlternative = command.fields[requiredUnless]?.shownIn?.field === name;
  const input: InputBlock = {
    type: 'input',
    block_id: name,
    label: plainTextElement(label, 200),
    optional: !(required || showsItsAlternative) || control.kind === 'subject',
    element: elementFor(field, args[name] ?? [], chosen[name] ?? []),
    ...(hint && control.kind !== 'switch' && { hint: plainTextElement(hint, 200) }),
  };
  const problem = problems?.[name];
  const blocks = [input, ...(problem ? [footnoteBlock(`⚠️ ${toPlainText(problem)}`)] : [])];
  if (control.kind === 'file' && held)
    blocks.push(footnoteBlock(`📎 ${held.name} is still held, and is used unless you attach another or paste rows.`));
  if (control.kind !== 'subject') return blocks;

  // Slack has a picker for people, but none for user groups.
  const [group] = (chosen[name] ?? []).filter(isGroup).map(toSlackOption);
  const element: InputBlockElement = { type: 'external_select', ...lookup, ...(group && { initial_option: group }) };
  return [
    ...blocks,
    {
      type: 'input',
      block_id: name + USER_GROUP_BLOCK_SUFFIX,
      label: plainTextElement(label === 'Person' ? 'User group' : `${label} a user group`, 200),
      optional: true,
      element,
    },
  ];
}

/** All are optional, so that the person can attach another file instead of answering. */
function questionInputs({ questions }: CommandForm): InputBlock[] {
  return (questions?.asked ?? []).map(({ id, label, hint, options, answer }) => {
    const chosen = options?.find(({ value }) => value === answer);
    return {
      type: 'input',
      block_id: QUESTION_BLOCK_PREFIX + id,
      label: plainTextElement(toSingleLine(label), 200),
      optional: true,
      ...(hint && { hint: plainTextElement(hint, 200) }),
      element: options
        ? {
            type: 'static_select',
            action_id: INPUT_ACTION_ID,
            options: options.map(toSlackOption),
            ...(chosen && { initial_option: toSlackOption(chosen) }),
          }
        : { type: 'plain_text_input', action_id: INPUT_ACTION_ID, ...(answer && { initial_value: answer }) },
    };
  });
}

/** A command's form: its everyday fields, with the rest behind Advanced until they are wanted or in use. */
export function renderForm(given: CommandForm, slashCommand: string): ModalView {
  const spell = (text: RichText): RichText => withCommandsSpelledOut(text, slashCommand);
  const notes = Object.entries(given.problems ?? {}).map(([name, text]) => [name, spell(text)]);
  const form: CommandForm = {
    ...given,
    notice: given.notice && spell(given.notice),
    problems: Object.fromEntries(notes),
  };
  const { channel, atOnce, args, problems = {}, notice, stage, held, lacking } = form;
  const command = withOfferedFields(form.command, lacking);
  const subject = (command.kind === 'change' && command.prefill?.subject) || [];
  const asked = (name: string): boolean => !stage || subject.includes(name) === (stage.step === 'subject');
  const placed = (placement: Field<unknown>['placement']) =>
    Object.entries(command.fields).filter(([name, field]) => field.placement === placement && asked(name));
  const inputs = (placement: Field<unknown>['placement']) =>
    placed(placement).flatMap(([name, field]) => inputsFor(name, field, form));

  // Redrawing for Advanced could drop a file that has been attached but not yet submitted.
  const advanced =
    form.advanced ||
    uploadFieldOf(command) !== undefined ||
    placed('advanced').some(([name]) => args[name]?.length || problems[name]);
  const more: KnownBlock[] = advanced
    ? [{ type: 'header', text: plainTextElement('Advanced', 150) }, ...inputs('advanced')]
    : buttonRow([{ label: 'Advanced', action: 'advanced', value: command.name }]);
  const unasked = Object.entries(args).filter(([name]) => name === 'dryRun' || !asked(name));
  const kept = Object.fromEntries(
    JSON.stringify(unasked).length <= MOST_KEPT ? unasked : args.dryRun ? [['dryRun', ['true']]] : [],
  );
  const submit = stage?.step === 'subject' ? 'Next' : atOnce && !kept.dryRun ? 'Submit' : 'Show plan';
  const everyday = inputs(undefined);
  // Its answer takes the form's place, so it is offered only on a form that opens empty.
  const offersTemplate =
    command.kind === 'change' && command.template && !held && !command.oneOf?.some((name) => args[name]?.length);
  return modalView(formTitleOf(command.name), {
    callback_id: 'form',
    private_metadata: JSON.stringify({ command: command.name, channel, advanced, atOnce, kept, stage, held, lacking }),
    submit: plainTextElement(submit, 24),
    close: plainTextElement('Cancel', 24),
    blocks: [
      ...richTextBlocks(notice ? ['⚠️ ', ...[notice].flat()] : '', 2000),
      ...richTextBlocks(stage?.step === 'settings' ? capitalised(stage.title) : '', 300, true),
      ...buttonRow(
        offersTemplate ? [{ label: 'Get a template', action: 'run', value: `${command.name} --template` }] : [],
      ),
      ...questionInputs(form),
      ...(everyday.length > 0 ? everyday : richTextBlocks(`${command.summary}.`, 300)),
      ...(placed('advanced').length > 0 ? more : []),
    ],
  });
}
