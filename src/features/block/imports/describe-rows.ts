import { z } from 'zod';
import type { ChangeStep } from '../../../changes/change.ts';
import { inBatches } from '../../../runtime/grouping.ts';
import { numberColumn } from '../../../text/columns.ts';
import { hasDoubtfulLetters } from '../../../text/decoding.ts';
import { type DocumentPart, footnote, paragraph, type TableColumn, table, warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { countWithNoun, joinAsShortList, quoteAndTruncate, unique } from '../../../text/words.ts';
import type { ImportedSheet } from './sheet-fields.ts';

const MOST_SHOWN = 25;
const MOST_SKIPPED_SHOWN = 10;
/** HID states no limit. This keeps each job, and what one refusal can cost, small. */
const MOST_PER_CALL = 100;

export interface PlannedImportItem {
  row: number;
  name: string;
  /** Set when HID has it already: how that one differs from the row, if it does. */
  existing?: { differences: string[] };
}

/** What a report needs of each row. One with no step was skipped. */
export const importRowMemoSchema = z.object({ row: z.number(), name: z.string(), step: z.number().optional() });

export const rowsInBatches = <T>(rows: T[]): T[][] => inBatches(rows, MOST_PER_CALL);

export function createBatchIndexLookup<T>(batches: T[][]): (entry: T) => number | undefined {
  const steps = new Map(batches.flatMap((batch, step) => batch.map((entry) => [entry, step] as const)));
  return (entry) => steps.get(entry);
}

export const shortListOfRowNames = (entries: PlannedImportItem[], most?: number): string =>
  joinAsShortList(
    entries.map(({ name }) => name),
    'and',
    most,
  );

/** The rows to act on. Refuses when there are none. */
export function requireNewRows<T extends PlannedImportItem>(entries: T[]): T[] {
  const wanted = entries.filter(({ existing }) => !existing);
  if (wanted.length > 0) return wanted;
  const differing = entries.filter(({ existing }) => existing?.differences.length);
  const described = differing.map(({ name, existing }) => `${name} (${existing?.differences.join(', ')})`);
  const note = differing.length > 0 ? ` Not as the sheet has it: ${joinAsShortList(described)}.` : '';
  throw new Refusal(`There is nothing to import: HID already has ${shortListOfRowNames(entries)}.${note}`);
}

function excerpt<T extends PlannedImportItem>(
  entries: T[],
  most: number,
  columns: Record<string, TableColumn<T>>,
): DocumentPart[] {
  const next = entries[most];
  const rest = `Not shown: ${countWithNoun(entries.length - most, 'more row')}, from row ${next?.row} on.`;
  return [
    table(entries.slice(0, most), {
      Row: numberColumn(({ row }) => row),
      Name: ({ name }) => name,
      ...columns,
    }),
    ...(next ? [footnote(`${rest} All were checked, and the thread will report on each.`)] : []),
  ];
}

/** The plan's table does not show every cell that is sent, so those that rest on the guess are quoted. */
function describeGuessedLetters(sheet: ImportedSheet): DocumentPart[] {
  const { guessed, rows } = sheet;
  if (!guessed) return [];
  const doubtful = unique(
    rows.flatMap(({ cells }) => Object.values(cells).filter((cell) => hasDoubtfulLetters(cell, sheet))),
  );
  const gives = doubtful.length > 0 ? `, which gives ${joinAsShortList(doubtful.map(quoteAndTruncate))}` : '';
  const text = `The file was read as ${guessed}${gives}. If letters look wrong, save it as CSV UTF-8.`;
  return [gives ? warning(text) : footnote(text)];
}

/** The rows of a plan: those that it acts on, those that it skips, and whatever in the sheet it did not use. */
export function describeImportRows<T extends PlannedImportItem>(
  source: ImportedSheet,
  entries: T[],
  columns: Record<string, TableColumn<T>>,
): DocumentPart[] {
  const skipped = entries.filter(({ existing }) => existing);
  const differing = skipped.filter(({ existing }) => existing?.differences.length);
  const inHid = ({ existing }: PlannedImportItem) => existing?.differences.join(', ') || 'the same';
  return [
    ...excerpt(requireNewRows(entries), MOST_SHOWN, columns),
    ...(skipped.length > 0 ? [paragraph(`Skipped, as already in HID: ${countWithNoun(skipped.length, 'row')}`)] : []),
    ...excerpt(skipped, MOST_SKIPPED_SHOWN, { 'In HID': inHid }),
    ...(differing.length > 0
      ? [warning(`Not as the sheet has it, and left alone: ${shortListOfRowNames(differing)}.`)]
      : []),
    ...(source.notes?.length ? [paragraph(source.notes.join(' '))] : []),
    ...(source.ignored.length > 0
      ? [warning(`Columns not used: ${joinAsShortList(source.ignored.map(quoteAndTruncate))}.`)]
      : []),
    ...describeGuessedLetters(source),
  ];
}

/** Why a row did not come out as planned, in HID's words where they name it. */
export function describeRowFailure(name: string, step: ChangeStep | undefined): string {
  if (step?.state === 'not sent') return 'not sent';
  if (step?.state === 'succeeded') return 'done, but HID does not list it yet';
  if (step?.state === 'outcome unknown') return 'outcome unknown';
  const naming = new RegExp(`(?<![\\w-])${name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}(?![\\w-])`);
  const cause = step?.findings.causes.find((each) => naming.test(each));
  return cause ? `failed: ${cause}` : 'failed';
}

export const SKIPPED_ROW_RESULT = 'skipped: already in HID';
