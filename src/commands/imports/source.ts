import { type Table, table } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { listOf } from '../../basics/words.ts';
import type { Args } from '../../changes/plan.ts';
import { decode } from '../../spreadsheets/decoding.ts';
import type { Heading } from '../../spreadsheets/header.ts';
import { readSheet, type Sheet, sheetSchema } from '../../spreadsheets/sheet.ts';
import { type Field, type Fields, optional, typedOnly } from '../fields/field.ts';
import { toggle } from '../fields/plain.ts';

/** All that Slack's text box holds. */
const LONGEST_PASTE = 3000;

export interface Source extends Sheet {
  name: string;
}

export const headingsOf = (columns: Fields): Heading[] =>
  Object.entries(columns).map(([key, { label, aliases = [], required, requiredUnless, takes }]) => ({
    key,
    title: label,
    spellings: [key, ...aliases],
    required: required || requiredUnless !== undefined,
    alternative: requiredUnless,
    repeats: takes === 'list',
    measured: takes === 'size',
  }));

/** The fields by which an import gets its rows. */
export function sourceFields(columns: Fields) {
  const headings = headingsOf(columns);
  const titles = (required: boolean) =>
    listOf(headings.flatMap((heading) => (heading.required === required ? heading.title : [])));
  const file: Field<Source> = {
    label: 'CSV file',
    hint: `A CSV file, given in the form. Columns: ${titles(true)}. Also read: ${titles(false)}.`,
    metavar: '',
    takes: 'nothing',
    required: true,
    control: {
      kind: 'file',
      async load(bytes) {
        const { text, guessed } = await decode(bytes);
        return JSON.stringify({ ...(await readSheet(text, headings)), guessed });
      },
    },
    read: ([name = '', sheet = '']) => ({ name, ...sheetSchema.parse(JSON.parse(sheet)) }),
  };
  const rows: Field<Source> = {
    label: 'Pasted rows',
    hint: 'In place of a file: rows copied from Excel with their header, up to 3,000 characters.',
    metavar: 'rows',
    takes: 'word',
    required: true,
    control: { kind: 'text', multiline: true },
    async read(words) {
      const text = words.join('\n');
      // A paste that fills the box has most likely been cut off by it, perhaps in the middle of a figure.
      if (text.length >= LONGEST_PASTE) throw new Refusal('That is more than the box holds. Attach it as a CSV file.');
      return { name: 'pasted rows', ...(await readSheet(text, headings)) };
    },
  };
  const template = typedOnly(toggle({ label: 'Template', hint: 'Send a CSV file to fill in, by DM.' }));
  return { file: optional(file), rows: optional(rows), template };
}

export function sourceIn({ file, rows }: { file: Source | undefined; rows: Source | undefined }): Source {
  const source = file ?? rows;
  if (!source || (file && rows)) throw new Refusal('Attach a file or paste rows, but not both.', 'rows');
  return source;
}

/** Binds a plan to these rows, whether they were attached or pasted. */
export const boundToRows = ({ name, ...sheet }: Source): Args => ({ file: [name, JSON.stringify(sheet)], rows: [] });

/** It has only the columns that every server takes. */
export const templateFor = <F extends Fields>(columns: F, example: Partial<Record<keyof F, string>>): Table =>
  table(
    [example],
    Object.fromEntries(
      Object.entries(columns).flatMap(([key, { label, needs }]) => (needs ? [] : [[label, () => example[key]]])),
    ),
  );
