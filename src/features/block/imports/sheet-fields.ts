import type { CommandArgs } from '../../../changes/plan.ts';
import { toggleField } from '../../../command-kit/fields/basic.ts';
import { type Field, type Fields, hiddenFromForm, optional } from '../../../command-kit/fields/field.ts';
import { PASTED_SHEET_NAME } from '../../../command-kit/services.ts';
import { UnansweredQuestionsRefusal } from '../../../spreadsheets/clarifying-questions.ts';
import type { ExpectedSheetLayout } from '../../../spreadsheets/columns.ts';
import type { ExpectedColumn } from '../../../spreadsheets/header.ts';
import { readSheetFile } from '../../../spreadsheets/read-file.ts';
import { readSheetFromCsv, type Sheet, sheetSchema } from '../../../spreadsheets/sheet.ts';
import { UNIT_COLUMN } from '../../../spreadsheets/size-units.ts';
import { toPastedCells } from '../../../spreadsheets/write-csv.ts';
import { type Table, table } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { joinAsShortList } from '../../../text/words.ts';

/** All that Slack's text box holds. */
const LONGEST_PASTE = 3000;

export interface ImportedSheet extends Sheet {
  name: string;
}

/** What to look for in a sheet: a column for each field, with whatever `traits` add to it. */
export function sheetLayoutOf<F extends Fields>(
  columns: F,
  traits: Partial<Record<keyof F, Partial<ExpectedColumn>>>,
  incidental: RegExp,
  exported?: string[],
): ExpectedSheetLayout {
  const headings = Object.entries(columns).map(
    ([key, { label, aliases = [], required, requiredUnless, takes, control }]): ExpectedColumn => ({
      key,
      title: label,
      spellings: [key, ...aliases],
      required: required || requiredUnless !== undefined,
      alternative: requiredUnless,
      repeats: takes === 'list',
      measured: takes === 'size',
      ...(control.kind === 'choice' && { choices: control.options.map(({ value }) => value) }),
      ...traits[key],
    }),
  );
  return {
    headings: headings.some(({ measured }) => measured) ? [...headings, UNIT_COLUMN] : headings,
    incidental,
    exported,
  };
}

/** The columns that are in use, under their standard headings. */
function sheetToPastedRows({ rows }: Sheet, { headings }: ExpectedSheetLayout): Promise<string> {
  const used = headings.filter(({ key }) => rows.some(({ cells }) => cells[key]));
  const records = [used.map(({ title }) => title), ...rows.map(({ cells }) => used.map(({ key }) => cells[key] ?? ''))];
  return toPastedCells(records);
}

/** The fields by which an import gets its rows. */
export function sheetInputFields(layout: ExpectedSheetLayout) {
  const titles = (required: boolean) =>
    joinAsShortList(
      layout.headings.flatMap((heading) => (heading.required === required ? heading.title : [])),
      'and',
      20,
    );
  const file: Field<ImportedSheet> = {
    label: 'File',
    hint: `An .xlsx or CSV file, given in the form. Columns: ${titles(true)}. Also read: ${titles(false)}.`,
    metavar: '',
    takes: 'nothing',
    required: true,
    control: {
      kind: 'file',
      load: async (bytes, questions) => JSON.stringify(await readSheetFile(bytes, layout, questions)),
      async toPastedRows(loaded) {
        const text = await sheetToPastedRows(sheetSchema.parse(JSON.parse(loaded)), layout);
        return text.length < LONGEST_PASTE ? text : undefined;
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
      if (text.length >= LONGEST_PASTE) throw new Refusal('That is more than the box holds. Attach it as a file.');
      try {
        return { name: PASTED_SHEET_NAME, ...(await readSheetFromCsv(text, layout)) };
      } catch (error) {
        if (!(error instanceof UnansweredQuestionsRefusal)) throw error;
        throw new Refusal(`${error.message} The form, which --form opens, asks about this when it is submitted.`);
      }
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
export const importTemplateTable = <F extends Fields>(columns: F, example: Partial<Record<keyof F, string>>): Table =>
  table(
    [example],
    Object.fromEntries(
      Object.entries(columns).flatMap(([key, { label, needs }]) => (needs ? [] : [[label, () => example[key]]])),
    ),
  );
