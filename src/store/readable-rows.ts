// One row that has been damaged, as by a failing disk or a slip in a SQL prompt, must stop nothing but itself.

// SQLite lets a column hold a value of any type. These are the columns that must hold numbers.
const TIME_COLUMN = /(^|_)(at|since|until)$/;
const OTHER_NUMBER_COLUMN =
  /^((card_)?seq|used|capacity|count|position|revision|priority|attempts|failures|escalated)$/;
export const LATEST_TIME = 8.64e15;

function isSound(column: string, value: unknown): boolean {
  if (typeof value === 'number') return Math.abs(value) <= LATEST_TIME || !TIME_COLUMN.test(column);
  // No column is meant for bytes.
  if (value instanceof Uint8Array) return false;
  return value === null || !(TIME_COLUMN.test(column) || OTHER_NUMBER_COLUMN.test(column));
}

/** Throws if a column holds bytes, or is meant for a time or a count and holds anything else. */
export function requireSoundValues(row: object): void {
  for (const [column, value] of Object.entries(row))
    if (!isSound(column, value)) throw new Error(`${column} holds a value of the wrong kind`);
}

/** What `read` makes of a row, or undefined if the row is damaged. The search for damaged rows is what reports it. */
export function readRow<Row extends object, T>(row: Row | undefined, read: (row: Row) => T): T | undefined {
  if (!row) return undefined;
  try {
    requireSoundValues(row);
    return read(row);
  } catch {
    return undefined;
  }
}

/** As `readRow`, leaving out the rows that are damaged. */
export const readRows = <Row extends object, T>(rows: Row[], read: (row: Row) => T): T[] =>
  rows.map((row) => readRow(row, read)).filter((each) => each !== undefined);

export const soundRows = <Row extends object>(rows: Row[]): Row[] => readRows(rows, (row) => row);
