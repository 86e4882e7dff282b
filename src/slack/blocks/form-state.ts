import type { ViewOutput, ViewStateValue } from '@slack/bolt';
import type { Args } from '../../changes/plan.ts';
import { commandNamed } from '../../commands/catalogue.ts';
import type { Field, Option } from '../../commands/fields/field.ts';
import { straightened } from '../../commands/typing.ts';
import { digestOf, type Form, formMetadata, INPUT, USER_GROUP } from './form.ts';

function optionsIn(state: ViewStateValue | undefined): Option[] {
  const selected = [state?.selected_option ?? [], state?.selected_options ?? []].flat();
  const person = state?.selected_user;
  return [
    ...selected.map(({ value, text }) => ({ value, label: text.text })),
    ...(person ? [{ value: person, label: person }] : []),
  ];
}

function wordsIn({ takes }: Field<unknown>, typed: string): string[] {
  const text = straightened(typed);
  return (takes === 'list' ? text.split(/[\s,;]+/) : [text]).filter(Boolean);
}

export const typedIn = (view: ViewOutput, blockId: string): string =>
  straightened(view.state.values[blockId]?.[INPUT]?.value ?? '');

/** A form as the person has filled it in. */
export function formIn(view: ViewOutput): Form & { advanced: boolean } {
  const { channel, advanced, atOnce, kept, stage, ...metadata } = formMetadata.parse(JSON.parse(view.private_metadata));
  const command = commandNamed(metadata.command);
  const form: Form = { command, channel, atOnce, stage, args: { ...kept }, chosen: {} };
  for (const [name, field] of Object.entries(command.fields)) {
    const chosen = [name, name + USER_GROUP].flatMap((blockId) => optionsIn(view.state.values[blockId]?.[INPUT]));
    const words = [...wordsIn(field, typedIn(view, name)), ...chosen.map(({ value }) => value)];
    if (words.length > 0) form.args[name] = words;
    form.chosen[name] = chosen;
  }
  return { ...form, advanced };
}

/** The arguments that a submitted form stands for. A prefilled value that was left alone is no part of an update. */
export function givenIn({ command, args, stage }: Form, view: ViewOutput): Args {
  const given = { ...args };
  for (const [name, digest] of Object.entries(stage?.step === 'settings' ? stage.opened : {})) {
    const emptied = !args[name] && view.blocks.some(({ block_id }) => block_id === name);
    if (digest === digestOf(command.fields[name], args[name] ?? [])) delete given[name];
    else if (emptied && command.fields[name]?.clearable) given[name] = [''];
  }
  return given;
}
