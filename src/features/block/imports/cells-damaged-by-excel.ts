import type { Field } from '../../../command-kit/fields/field.ts';
import { WORKBOOK_DATE } from '../../../spreadsheets/grid.ts';
import { undoSmartPunctuation } from '../../../text/typed-text.ts';
import { quoteAndTruncate } from '../../../text/words.ts';

/** Columns whose cells are kept exactly as they are. */
const FREE_TEXT = ['name', 'description'];

/** Without the spaces between thousands, or the exponent, that a column's format may give a size. */
const withPlainFigure = (size: string): string =>
  size
    .replace(/(?<=\d)[ '](?=\d{3}(?!\d))/g, '')
    .replace(/^\d([.,]\d+)?E[+-]?\d{1,2}\b/i, (figure) => String(Number(figure.replace(',', '.'))));

export function splitCellIntoFieldWords({ takes, control }: Field<unknown>, key: string, cell: string): string[] {
  const typed = undoSmartPunctuation(cell).replaceAll('\n', ' ');
  if (FREE_TEXT.includes(key)) return typed ? [typed] : [];
  // An East Asian keyboard gives full-width letters and digits. Only the name of something in HID may really have them.
  const text = control.kind === 'lookup' ? typed : typed.normalize('NFKC');
  if (takes === 'size' && text) return [withPlainFigure(text)];
  if (takes === 'list') return text.split(/[\s,;|]+/).filter(Boolean);
  // A column's format or a script writes 2 as 2.0. With three zeros, it could be two thousand.
  return [text.replace(/^(\d+)[.,](?!000$)0+$/, '$1')].filter(Boolean);
}

/** Damage that a spreadsheet does, which a typed command never meets. */
export function describeExcelDamage({ takes }: Field<unknown>, key: string, cell: string): string | undefined {
  const [rounded] = key === 'wwpns' ? (/\b\d([.,]\d+E\+?|E\+)\d+\b/i.exec(cell) ?? []) : [];
  if (rounded)
    return `Excel has turned a WWPN into the number ${quoteAndTruncate(rounded)}, and digits are lost. Enter it again with colons, or format the column as Text first.`;
  const [date] = key === 'description' ? [] : (WORKBOOK_DATE.exec(cell) ?? []);
  if (date)
    return `Excel holds this as the date ${date}, and a date is not a ${takes === 'size' ? 'size' : 'value for this column'}. Format the cell as Text, and enter it again.`;
  if (takes === 'size' && /^[1-9]\d{0,2}\.\d{3}(?![\d.,E])/i.test(cell.normalize('NFKC')))
    return `The point in ${quoteAndTruncate(cell)} could mark thousands or decimals. Write it without a separator, or with fewer decimals.`;
  if (/[^\P{Cc}\t\r\n]/u.test(cell)) return 'It holds an invisible control character. Enter it again.';
  return cell.includes('\uFFFD') ? 'Some of its letters were lost when it was saved. Enter them again.' : undefined;
}
