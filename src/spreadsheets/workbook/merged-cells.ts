import { MAX_WORKBOOK_CELLS } from '../limits.ts';
import type { SheetStructure } from './sheet-structure.ts';
import { unreadableWorkbookRefusal } from './unpack-or-refuse.ts';

/** A copy of the records, in which a cell that is merged over several rows has its value in each of them. */
export function withMergedCellsFilledDown(records: string[][], merges: SheetStructure['merges']): string[][] {
  const unmerged = records.map((record) => [...record]);
  let covered = 0;
  for (const { first, last } of merges) {
    const value = records[first.row - 1]?.[first.column - 1];
    if (!value) continue;
    for (const record of unmerged.slice(first.row, last.row)) {
      // Only merges that overlap can cover so many.
      if (++covered > MAX_WORKBOOK_CELLS) throw unreadableWorkbookRefusal();
      record[first.column - 1] = value;
    }
  }
  return unmerged;
}
