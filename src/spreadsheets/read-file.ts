import { readChosenWorkbookSheet } from './choose-workbook-sheet.ts';
import type { SheetQuestions } from './clarifying-questions.ts';
import type { ExpectedSheetLayout } from './columns.ts';
import { decodeTextFile } from './decoding.ts';
import { MAX_SHEET_BYTES, tooManyBytesRefusal } from './limits.ts';
import { readSheetFromCsv, type Sheet } from './sheet.ts';

const ZIP_SIGNATURE = '504b0304';

/** Reads an .xlsx or a CSV file, whatever it is called. */
export async function readSheetFile(
  bytes: Buffer,
  layout: ExpectedSheetLayout,
  questions: SheetQuestions,
): Promise<Sheet> {
  if (bytes.length > MAX_SHEET_BYTES) throw tooManyBytesRefusal();
  if (bytes.toString('hex', 0, 4) === ZIP_SIGNATURE) return readChosenWorkbookSheet(bytes, layout, questions);
  const { text, guessed } = await decodeTextFile(bytes);
  return { ...(await readSheetFromCsv(text, layout, questions)), ...(guessed && { guessed }) };
}
