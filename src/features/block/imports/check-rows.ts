import type { FieldScope, Fields, FieldValues } from '../../../command-kit/fields/field.ts';
import { InvalidFieldsRefusal, requireValidFields } from '../../../command-kit/fields/read-fields.ts';
import { backgroundTimeSlicer } from '../../../runtime/time-slicer.ts';
import { describeRowNumbers } from '../../../spreadsheets/grid.ts';
import type { SheetRow } from '../../../spreadsheets/sheet.ts';
import { CouldNotCheck, Refusal } from '../../../text/refusal.ts';
import { countWithNoun, truncate } from '../../../text/words.ts';
import { describeExcelDamage, splitCellIntoFieldWords } from './cells-damaged-by-excel.ts';
import type { ImportedSheet } from './sheet-fields.ts';

/** Leaves room for the first and last lines within the 2,000 characters of a form's notice. */
const MOST_CHARACTERS = 1600;

/**
 * Reads every row with the typed command's own fields, and hands each sound one to `check`, which may refuse it in turn.
 * Gives nothing back unless every row passes.
 */
export async function checkRows<F extends Fields, T>(
  source: ImportedSheet,
  columns: F,
  scopeForRow: () => FieldScope,
  check: (values: FieldValues<F>, row: SheetRow, scope: FieldScope) => T | Promise<T>,
): Promise<T[]> {
  const checked: T[] = [];
  const faults: RowProblem[] = [];
  for (const row of source.rows) {
    await backgroundTimeSlicer.pauseIfDue();
    const note = (key: string | undefined, reason: string) =>
      faults.push({ row: row.number, column: columns[key ?? '']?.label, reason });
    const cells = Object.entries(columns).map(([key, field]) => ({ key, field, cell: row.cells[key] ?? '' }));
    const damage = new Map(cells.map(({ key, field, cell }) => [key, describeExcelDamage(field, key, cell)]));
    for (const [key, reason] of damage) if (reason) note(key, reason);
    try {
      const scope = scopeForRow();
      const args = Object.fromEntries(
        cells.map(({ key, field, cell }) => [key, splitCellIntoFieldWords(field, key, cell)]),
      );
      const { values } = await requireValidFields(columns, args, scope);
      // Each value was made by the field of the same name.
      if (![...damage.values()].some(Boolean)) checked.push(await check(values as FieldValues<F>, row, scope));
    } catch (error) {
      if (!(error instanceof Refusal) || error instanceof CouldNotCheck) throw error;
      const problems = error instanceof InvalidFieldsRefusal ? error.problems : { [error.field ?? '']: error };
      for (const [key, { message }] of Object.entries(problems)) if (!damage.get(key)) note(key, message);
    }
  }
  if (faults.length > 0) throw refusalFor(source, faults);
  return checked;
}

interface RowProblem {
  row: number;
  column: string | undefined;
  reason: string;
}

/** A mistake that was filled down a column takes one line. */
function refusalFor({ name, rows }: ImportedSheet, faults: RowProblem[]): Refusal {
  const alike = new Map<string, number[]>();
  for (const { row, column, reason } of faults) {
    const what = `${column ? `, ${column}` : ''}: ${truncate(reason, 400)}`;
    if (!alike.get(what)?.push(row)) alike.set(what, [row]);
  }
  const lines = [...alike].map(([what, numbers]) => describeRowNumbers(numbers) + what);
  let length = 0;
  const shown = lines.filter((line) => {
    length += line.length + 1;
    return length <= MOST_CHARACTERS;
  });
  const wrong = new Set(faults.map(({ row }) => row)).size;
  const rest = lines.length - shown.length;
  return new Refusal(
    [
      `Nothing was imported from ${name}: ${rows.length === 1 ? 'its one row' : `${wrong} of ${countWithNoun(rows.length, 'row')}`} must be corrected first.`,
      ...shown,
      ...(rest > 0 ? [`…and ${countWithNoun(rest, 'more problem')}, shown once these are corrected.`] : []),
    ].join('\n'),
  );
}

/** Remembers the row that first used each value, and refuses a second use. */
export function createDuplicateValueCheck(column: string): (value: string, row: SheetRow, shown?: string) => void {
  const rows = new Map<string, number>();
  return (value, { number }, shown = value) => {
    const first = rows.get(value.toLowerCase());
    if (first !== undefined) throw new Refusal(`${shown} is also in row ${first}.`, column);
    rows.set(value.toLowerCase(), number);
  };
}
