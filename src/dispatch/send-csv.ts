import type { CommandCaller } from '../command-kit/context.ts';
import type { Command, CommandAnswer } from '../command-kit/declaration.ts';
import type { CommandServices } from '../command-kit/services.ts';
import { readTimeSlicer } from '../runtime/time-slicer.ts';
import { tableToCsv } from '../spreadsheets/write-csv.ts';
import type { DataTable } from '../text/data-table.ts';
import { paragraph, type Table } from '../text/document.ts';
import { inlineCode, richText } from '../text/rich-text.ts';
import { countWithNoun } from '../text/words.ts';

const fileName = ({ name }: Command, ending: string): string => `${name.replaceAll(' ', '-')}-${ending}.csv`;

/** Sends the whole of a list to the caller's DM. */
export async function sendListAsCsv(
  { files, clock }: CommandServices,
  command: Command,
  answer: CommandAnswer,
  list: DataTable,
  { permissions }: CommandCaller,
): Promise<CommandAnswer> {
  const name = fileName(command, new Date(clock.now()).toISOString().slice(0, 10));
  await files.send(permissions.person.id, name, await tableToCsv(list, () => readTimeSlicer.pauseIfDue()));
  const sent = richText`${inlineCode(name)}, with ${countWithNoun(list.rows.length, 'row')}, is in your DM with hidbot.`;
  const warnings = answer.parts.filter(({ kind }) => kind === 'warning');
  return { title: answer.title, parts: [paragraph(sent), ...warnings], sent: true };
}

export async function sendImportTemplate(
  { files }: CommandServices,
  command: Command,
  template: Table,
  { permissions }: CommandCaller,
): Promise<CommandAnswer> {
  const name = fileName(command, 'template');
  await files.send(permissions.person.id, name, await tableToCsv(template));
  return {
    title: richText`${inlineCode(name)} is in your DM with hidbot. Put your own rows in place of the example.`,
    parts: [],
    next: [{ label: 'Import', line: command.name }],
  };
}
