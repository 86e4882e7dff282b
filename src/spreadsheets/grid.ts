import { joinAsShortList } from '../text/words.ts';

/** The cells of a CSV file, or of one sheet of a workbook. A record's index is its row number less one. */
export interface CellGrid {
  records: string[][];
  /** What only a workbook can say. */
  workbook?: {
    /** As `records`, with each merged cell's value repeated down the rows that it covers. */
    unmerged: string[][];
    hiddenRows: Set<number>;
    /** The figure at these indexes with what its number format adds, if that bears on a size. */
    formattedSizeAt(row: number, column: number): string | undefined;
  };
}

/** How a workbook's date is written in its record, so that it cannot pass for a figure. */
export const WORKBOOK_DATE_FORMAT = 'mmm d yyyy';
export const WORKBOOK_DATE = /^(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec) \d{1,2} \d{4}\b/;

export interface GridRow {
  number: number;
  record: string[];
}

export const describeRowNumbers = (numbers: number[]): string =>
  `${numbers.length === 1 ? 'Row' : 'Rows'} ${joinAsShortList(numbers.map(String), 'and', 6)}`;

export const columnLetters = (index: number): string =>
  (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
