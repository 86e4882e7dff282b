import type { Field } from '../../../command-kit/fields/field.ts';
import { undoSmartPunctuation } from '../../../text/typed-text.ts';
import { quoteAndTruncate } from '../../../text/words.ts';

export function splitCellIntoFieldWords({ takes }: Field<unknown>, cell: string): string[] {
  const text = undoSmartPunctuation(cell).replaceAll('\n', ' ');
  if (takes === 'size' && text) return [text.normalize('NFKC').replace(/(?<=\d)[ '](?=\d{3}(?!\d))/g, '')];
  return (takes === 'list' ? text.split(/[\s,;|]+/) : [text]).filter(Boolean);
}

/** Damage that a spreadsheet does, which a typed command never meets. */
export function describeExcelDamage({ takes }: Field<unknown>, key: string, cell: string): string | undefined {
  const [rounded] = key === 'wwpns' ? (/\b\d([.,]\d+E\+?|E\+)\d+\b/i.exec(cell) ?? []) : [];
  if (rounded)
    return `Excel has turned a WWPN into the number ${quoteAndTruncate(rounded)}, and digits are lost. Enter it again with colons, or format the column as Text first.`;
  if (takes === 'size' && /^[1-9]\d{0,2}\.\d{3}(?![\d.,])/.test(cell.normalize('NFKC')))
    return `The point in ${quoteAndTruncate(cell)} could mark thousands or decimals. Write it without a separator, or with fewer decimals.`;
  if (/[^\P{Cc}\t\r\n]/u.test(cell)) return 'It holds an invisible control character. Enter it again.';
  return cell.includes('\uFFFD') ? 'Some of its letters were lost when it was saved. Enter them again.' : undefined;
}
