import type { HeaderCell } from './header.ts';

const TOTAL = /^((grand|sub)[ -]?)?totals?(?![\w.-])|^(sum|summe|gesamt|合計|小計)\s*:?$|\stotal:?$/i;
const FIGURE = /^[\d\s.,']+(E[+-]?\d+ ?)?\p{L}*$|^-$/iu;

/** A row that sums up the others. One that also names a pool, say, is a volume that happens to be called Total. */
export function isTotalRow(record: string[], columns: HeaderCell[], nameKey: string | undefined): boolean {
  const label = record.findIndex((cell) => TOTAL.test(cell));
  if (label < 0) return false;
  return columns.every(({ heading }, index) => {
    const cell = record[index];
    return (
      index === label || !cell || !heading || (heading.key !== nameKey && (heading.key === 'unit' || FIGURE.test(cell)))
    );
  });
}
