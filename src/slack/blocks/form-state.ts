import type { ViewOutput, ViewStateValue } from '@slack/bolt';
import { z } from 'zod';
import type { Args } from '../../changes/plan.ts';
import { commandNamed } from '../../commands/catalogue.ts';
import type { Attachment } from '../../commands/context.ts';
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

function wordsIn({ takes, control }: Field<unknown>, typed: string): string[] {
  // The tabs between pasted cells must stay tabs.
  if (control.kind === 'text' && control.multiline && takes !== 'phrase') return typed.trim() ? [typed] : [];
  const text = straightened(typed);
  return (takes === 'list' ? text.split(/[\s,;]+/) : [text]).filter(Boolean);
}

export const typedIn = (view: ViewOutput, blockId: string): string =>
  straightened(view.state.values[blockId]?.[INPUT]?.value ?? '');

const slackFile = z.object({
  name: z.string().min(1).catch('The file'),
  size: z.number().catch(0),
  url_private: z.string().catch(''),
  url_private_download: z.string().optional(),
});

export function attachmentIn(view: ViewOutput, blockId: string): Attachment | undefined {
  const file = slackFile.safeParse(view.state.values[blockId]?.[INPUT]?.files?.[0]).data;
  return file && { name: file.name, size: file.size, url: file.url_private_download ?? file.url_private };
}

/** A form as the person has filled it in. */
export function formIn(view: ViewOutput): Form & { advanced: boolean } {
  const { channel, advanced, atOnce, kept, stage, held, lacking, ...metadata } = formMetadata.parse(
    JSON.parse(view.private_metadata),
  );
  const command = commandNamed(metadata.command);
  const form: Form = { command, channel, atOnce, stage, held, lacking, args: { ...kept }, chosen: {} };
  for (const [name, field] of Object.entries(command.fields)) {
    const chosen = [name, name + USER_GROUP].flatMap((blockId) => optionsIn(view.state.values[blockId]?.[INPUT]));
    const words = [
      ...wordsIn(field, view.state.values[name]?.[INPUT]?.value ?? ''),
      ...chosen.map(({ value }) => value),
    ];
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
