import type { CommandArgs } from '../../changes/plan.ts';
import { decodeTextFile } from '../../spreadsheets/decoding.ts';
import type { ExpectedColumn } from '../../spreadsheets/header.ts';
import { readSheet, type Sheet, sheetSchema } from '../../spreadsheets/sheet.ts';
import { type Table, table } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { joinWords } from '../../text/words.ts';
import { toggleField } from '../fields/basic.ts';
import { type Field, type Fields, hiddenFromForm, optional } from '../fields/field.ts';

/** All that Slack's text box holds. */
const LONGEST_PASTE = 3000;

export interface ImportedSheet extends Sheet {
  name: string;
}

export const expectedColumnsOf = (columns: Fields): ExpectedColumn[] =>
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
export function sheetFields(columns: Fields) {
  const headings = expectedColumnsOf(columns);
  const titles = (required: boolean) =>
    joinWords(headings.flatMap((heading) => (heading.required === required ? heading.title : [])));
  const file: Field<ImportedSheet> = {
    label: 'CSV file',
    hint: `A CSV file, given in the form. Columns: ${titles(true)}. Also read: ${titles(false)}.`,
    metavar: '',
    takes: 'nothing',
    required: true,
    control: {
      kind: 'file',
      async load(bytes) {
        const { text, guessed } = await decodeTextFile(bytes);
        return JSON.stringify({ ...(await readSheet(text, headings)), guessed });
      },
    },
    read: ([name = '', sheet = '']) => ({ name, ...sheetSchema.parse(JSON.parse(sheet)) }),
  };
  const rows: Field<ImportedSheet> = {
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
  const template = hiddenFromForm(toggleField({ label: 'Template', hint: 'Send a CSV file to fill in, by DM.' }));
  return { file: optional(file), rows: optional(rows), template };
}

export function requireOneSheet({
  file,
  rows,
}: {
  file: ImportedSheet | undefined;
  rows: ImportedSheet | undefined;
}): ImportedSheet {
  const source = file ?? rows;
  if (!source || (file && rows)) throw new Refusal('Attach a file or paste rows, but not both.', 'rows');
  return source;
}

/** Binds a plan to these rows, whether they were attached or pasted. */
export const sheetAsArgs = ({ name, ...sheet }: ImportedSheet): CommandArgs => ({
  file: [name, JSON.stringify(sheet)],
  rows: [],
});

/** It has only the columns that every server takes. */
export const importTemplate = <F extends Fields>(columns: F, example: Partial<Record<keyof F, string>>): Table =>
  table(
    [example],
    Object.fromEntries(
      Object.entries(columns).flatMap(([key, { label, needs }]) => (needs ? [] : [[label, () => example[key]]])),
    ),
  );
