import type { InputBlock, InputBlockElement, KnownBlock, ModalView, PlainTextOption } from '@slack/types';
import { z } from 'zod';
import { plain, type Text } from '../../basics/text.ts';
import { capitalised } from '../../basics/words.ts';
import { type Args, argsSchema } from '../../changes/plan.ts';
import type { Command } from '../../commands/command.ts';
import type { Field, Option } from '../../commands/fields/field.ts';
import { yesOrNo } from '../../commands/fields/plain.ts';
import { buttonRow } from './buttons.ts';
import { footnoteBlock } from './document.ts';
import { oneLine, plainText, richText } from './text.ts';

/** A modal does not know where it came from, so this rides in its private_metadata. */
export const formMetadata = z.object({
  command: z.string(),
  channel: z.string(),
  advanced: z.boolean(),
  atOnce: z.boolean(),
  /** Flags that were typed and have no input, such as --dry-run. */
  kept: argsSchema,
});

export interface Form {
  command: Command;
  channel: string;
  /** Submitting it does the deed, with no plan in between. */
  atOnce: boolean;
  args: Args;
  /** The options behind the args of select fields. */
  chosen: Record<string, Option[]>;
  /** Shown under each field. */
  problems?: Record<string, Text>;
  /** Shown at the top. */
  notice?: Text | undefined;
  advanced?: boolean;
}

export const INPUT = 'value';
/** The second input of a field that takes a person or a user group. */
export const USER_GROUP = '/user-group';

export function slackOption({ value, label, detail }: Option): PlainTextOption {
  return { value, text: plainText(oneLine(label), 75), ...(detail && { description: plainText(oneLine(detail), 75) }) };
}

export function modal(title: string, view: Omit<ModalView, 'type' | 'title'>): ModalView {
  return { type: 'modal', title: plainText(capitalised(title), 24), ...view };
}

const lookup = { action_id: INPUT, min_query_length: 0, placeholder: plainText('Type to search', 150) };

function elementFor(field: Field<unknown>, words: string[], chosen: Option[]): InputBlockElement {
  const { control, takes } = field;
  const options = chosen.filter(({ value }) => value.length <= 75).map(slackOption);
  const [first] = options;
  switch (control.kind) {
    case 'text':
      return {
        type: 'plain_text_input',
        action_id: INPUT,
        ...(control.placeholder && { placeholder: plainText(control.placeholder, 150) }),
        ...(words.length > 0 && { initial_value: words.join(takes === 'list' ? ', ' : ' ').slice(0, 3000) }),
      };
    case 'switch': {
      const on = [slackOption({ value: 'true', label: field.hint ?? field.label })];
      return {
        type: 'checkboxes',
        action_id: INPUT,
        options: on,
        ...(yesOrNo(words.join()) && { initial_options: on }),
      };
    }
    case 'choice': {
      const all = { action_id: INPUT, options: control.options.map(slackOption) };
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
        action_id: INPUT,
        ...(first?.value && !isGroup(first) && { initial_user: first.value }),
      };
  }
}

const isGroup = (option: { value?: string | undefined }): boolean => option.value?.startsWith('S') ?? false;

function inputsFor(name: string, field: Field<unknown>, { args, chosen, problems }: Form): KnownBlock[] {
  const { control, label, hint, required } = field;
  const input: InputBlock = {
    type: 'input',
    block_id: name,
    label: plainText(label, 200),
    optional: !required || control.kind === 'subject',
    element: elementFor(field, args[name] ?? [], chosen[name] ?? []),
    ...(hint && control.kind !== 'switch' && { hint: plainText(hint, 200) }),
  };
  const problem = problems?.[name];
  const blocks = [input, ...(problem ? [footnoteBlock(`⚠️ ${plain(problem)}`)] : [])];
  if (control.kind !== 'subject') return blocks;

  // Slack has a picker for people, but none for user groups.
  const [group] = (chosen[name] ?? []).filter(isGroup).map(slackOption);
  const element: InputBlockElement = { type: 'external_select', ...lookup, ...(group && { initial_option: group }) };
  return [
    ...blocks,
    { type: 'input', block_id: name + USER_GROUP, label: plainText('User group', 200), optional: true, element },
  ];
}

/** A command's form: its everyday fields, with the rest behind Advanced until they are wanted or in use. */
export function formFor(form: Form): ModalView {
  const { command, channel, atOnce, args, problems = {}, notice } = form;
  const placed = (placement: Field<unknown>['placement']) =>
    Object.entries(command.fields).filter(([, field]) => field.placement === placement);
  const inputs = (placement: Field<unknown>['placement']) =>
    placed(placement).flatMap(([name, field]) => inputsFor(name, field, form));

  const advanced = form.advanced || placed('advanced').some(([name]) => args[name]?.length || problems[name]);
  const more: KnownBlock[] = advanced
    ? [{ type: 'header', text: plainText('Advanced', 150) }, ...inputs('advanced')]
    : buttonRow([{ label: 'Advanced', action: 'advanced', value: command.name }]);
  const kept: Args = args.dryRun ? { dryRun: args.dryRun.map((word) => word.slice(0, 20)) } : {};
  return modal(command.name, {
    callback_id: 'form',
    private_metadata: JSON.stringify({ command: command.name, channel, advanced, atOnce, kept }),
    submit: plainText(atOnce && !kept.dryRun ? 'Submit' : 'Show plan', 24),
    close: plainText('Cancel', 24),
    blocks: [
      ...richText(notice ? ['⚠️ ', ...[notice].flat()] : '', 2000),
      ...inputs(undefined),
      ...(placed('advanced').length > 0 ? more : []),
    ],
  });
}
