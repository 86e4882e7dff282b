import { decodeText } from '../text/decoding.ts';
import { Refusal } from '../text/refusal.ts';
import { readChosenWorkbookSheet } from './choose-workbook-sheet.ts';
import type { SheetQuestions } from './clarifying-questions.ts';
import type { ExpectedSheetLayout } from './columns.ts';
import { MAX_SHEET_BYTES, tooManyBytesRefusal } from './limits.ts';
import { readSheetFromCsv, type Sheet } from './sheet.ts';

const ZIP_SIGNATURE = '504b0304';
/** An .xls is a compound file, and so is an .xlsx that has a password. */
const COMPOUND_FILE_SIGNATURE = 'd0cf11e0';
/** A few Cyrillic or Chinese words among ASCII are taken for Western ones, and come out as runs such as Ñåðâåð. */
const OTHER_SCRIPT_AS_WESTERN = /[\u00A1-\u00FF]{4}/;
const SAVE_AS_CSV = 'Save it as CSV (File, Save As, CSV UTF-8), or copy its rows and paste them.';

/** Reads an .xlsx or a CSV file, whatever it is called. */
export async function readSheetFile(
  bytes: Buffer,
  layout: ExpectedSheetLayout,
  questions: SheetQuestions,
): Promise<Sheet> {
  if (bytes.length > MAX_SHEET_BYTES) throw tooManyBytesRefusal();
  const signature = bytes.toString('hex', 0, 4);
  if (signature === ZIP_SIGNATURE) return readChosenWorkbookSheet(bytes, layout, questions);
  if (signature === COMPOUND_FILE_SIGNATURE)
    throw new Refusal(`It is an older kind of workbook, or has a password. ${SAVE_AS_CSV}`);

  const { text, guessed } = decodeText(bytes);
  if (text.includes('\0') || text.startsWith('%PDF'))
    throw new Refusal(
      `It is not plain text: it may hold NUL characters, or be UTF-16 without a byte-order mark. ${SAVE_AS_CSV}`,
    );
  const sheet = await readSheetFromCsv(text, layout, questions);
  if (!guessed) return sheet;
  const garbled = sheet.rows.find(({ cells }) =>
    Object.values(cells).some((cell) => OTHER_SCRIPT_AS_WESTERN.test(cell)),
  );
  if (garbled)
    throw new Refusal(`Row ${garbled.number} has letters in a code page that hidbot cannot tell. ${SAVE_AS_CSV}`);
  return { ...sheet, guessed };
}
