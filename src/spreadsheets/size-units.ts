import { Refusal } from '../text/refusal.ts';
import { quoteAndTruncate } from '../text/words.ts';
import { type SheetQuestions, UnansweredQuestionsRefusal } from './clarifying-questions.ts';
import { type CellGrid, describeRowNumbers, type GridRow } from './grid.ts';
import type { ExpectedColumn, HeaderCell } from './header.ts';

/** It is read into the size beside it, and so is no column of the result. */
export const UNIT_COLUMN: ExpectedColumn = {
  key: 'unit',
  title: 'Unit',
  spellings: ['units', 'uom', 'size unit', 'capacity unit', 'unit of measure', 'gb/tb', 'tb/gb', 'unit (gb/tb)'],
  required: false,
  repeats: false,
  measured: false,
  shared: true,
};

const UNITS = ['GiB', 'TiB', 'MiB'].map((unit) => ({ value: unit, label: unit }));

const isBareFigure = (cell = ''): boolean => /^\P{L}*\p{Nd}(E[+-]?\d+)?$/iu.test(cell);
const prefixOf = (text: string) => /([kmgtp])(i?b)?$/i.exec(text)?.[1]?.toLowerCase();
const abbreviated = (unit: string): string => unit.replace(/^([mgt])(?:ega|iga|era)(?:bytes?)?$/i, '$1B');

/** Gives each bare size its unit: from its number format, from a column of units, from the title, or else by asking. */
export function addUnitsToSizes(
  body: GridRow[],
  columns: HeaderCell[],
  { workbook }: CellGrid,
  questions: SheetQuestions,
): void {
  const sizeIndex = columns.findIndex(({ heading }) => heading?.measured);
  const unitIndex = columns.findIndex(({ heading }) => heading === UNIT_COLUMN);
  const size = columns[sizeIndex];
  if (!size) return;
  for (const { number, record } of body) {
    const formatted = isBareFigure(record[sizeIndex]) && workbook?.formattedSizeAt(number - 1, sizeIndex);
    if (formatted) record[sizeIndex] = formatted;
  }
  const inTitle = size.unit?.toUpperCase().replace('I', 'i');
  const lacking = body.filter(({ record }) => isBareFigure(record[sizeIndex]) && !record[unitIndex]);
  let usual = inTitle;
  if (!usual && lacking.length > 0) {
    const rows = describeRowNumbers(lacking.map(({ number }) => number));
    usual = questions.ask({ label: `${rows}: in what unit is ${quoteAndTruncate(size.title)}?`, options: UNITS });
    if (!usual) throw new UnansweredQuestionsRefusal(`${rows}: the size has no unit.`);
  }
  for (const { number, record } of body) {
    const cell = record[sizeIndex] ?? '';
    const beside = abbreviated(record[unitIndex] ?? '');
    const stated = isBareFigure(cell) ? inTitle : cell;
    if (cell && beside && stated && prefixOf(beside) !== prefixOf(stated))
      throw new Refusal(
        `Row ${number} gives its size two units, in ${quoteAndTruncate(stated)} and ${quoteAndTruncate(beside)}. Keep one.`,
      );
    if (isBareFigure(cell)) record[sizeIndex] = `${cell} ${beside || usual}`;
  }
}
