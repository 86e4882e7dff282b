import { paragraph, type Table } from '../basics/document.ts';
import { code, say } from '../basics/text.ts';
import { count } from '../basics/words.ts';
import { csvOf } from '../spreadsheets/csv.ts';
import type { Answer, Command } from './command.ts';
import type { Caller, Services } from './context.ts';

const fileName = ({ name }: Command, ending: string): string => `${name.replaceAll(' ', '-')}-${ending}.csv`;

/** Sends the whole of a list to the caller's DM. An empty list needs no file. */
export async function sendList(
  { files, clock }: Services,
  command: Command,
  answer: Answer,
  { standing }: Caller,
): Promise<Answer> {
  const list = (await answer.whole?.()) ?? answer.parts.find((part) => part.kind === 'table');
  if (!list) return answer;
  const name = fileName(command, new Date(clock.now()).toISOString().slice(0, 10));
  await files.send(standing.person.id, name, await csvOf(list));
  const sent = say`${code(name)}, with ${count(list.rows.length, 'row')}, is in your DM with hidbot.`;
  const warnings = answer.parts.filter(({ kind }) => kind === 'warning');
  return { title: answer.title, parts: [paragraph(sent), ...warnings], sent: true };
}

export async function sendTemplate(
  { files }: Services,
  command: Command,
  template: Table,
  { standing }: Caller,
): Promise<Answer> {
  const name = fileName(command, 'template');
  await files.send(standing.person.id, name, await csvOf(template));
  return {
    title: say`${code(name)} is in your DM with hidbot. Put your own rows in place of the example.`,
    parts: [],
    next: [{ label: 'Import', line: command.name }],
  };
}
