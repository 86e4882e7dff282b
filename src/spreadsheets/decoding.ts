import { isUtf8 } from 'node:buffer';
import { Refusal } from '../text/refusal.ts';

export interface DecodedText {
  text: string;
  /** The code page that it was read in, when the file does not say. */
  guessed?: string;
}

const SAVE_AS_CSV = 'Save it as CSV (File, Save As, CSV UTF-8), or copy its rows and paste them.';

/** An .xls is a compound file, and so is an .xlsx that has a password. */
const COMPOUND_FILE = 'd0cf11e0';
// UTF-32's little-endian mark begins with UTF-16's, so it comes first.
const MARKS = Object.entries({ fffe0000: 'utf-32le', '0000feff': 'utf-32be', fffe: 'utf-16le', feff: 'utf-16be' });
/** Detection tells these apart well. Among single-byte code pages, a few short names give it too little to go on. */
const MULTI_BYTE = ['Shift_JIS', 'EUC-JP', 'EUC-KR', 'GB18030', 'Big5'];
/** Western text has no long runs of accents, and no use for the bytes that begin Japanese letters. */
const NOT_WESTERN = /[\x80-\x9f\xa1-\xff]{3}|[\x81-\x83\x86-\x89\x8b\x8d\x8f\x90\x9d]/;

/** The text in a file, however it was saved. */
export async function decodeTextFile(bytes: Buffer): Promise<DecodedText> {
  const start = bytes.toString('hex', 0, 4);
  if (start === COMPOUND_FILE) throw new Refusal(`It is an older kind of workbook, or has a password. ${SAVE_AS_CSV}`);

  const unicode = MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? unmarkedUtf16(bytes);
  const guessed = unicode || isUtf8(bytes) || isDamagedUtf8(bytes) ? undefined : await codePageOf(bytes);
  // Node 20's own decoder gets Windows-1252 wrong.
  const { default: iconv } = await import('iconv-lite');
  const text = iconv.decode(bytes, unicode ?? guessed ?? 'utf-8');
  if (text.includes('\0') || text.startsWith('%PDF')) throw new Refusal(`It is not a text file. ${SAVE_AS_CSV}`);
  return { text, ...(guessed && { guessed }) };
}

/** In UTF-16, every other byte of a digit, a separator or a Latin letter is zero. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, 1000);
  const zeros = (parity: number) => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zeros(1) > sample.length / 4) return 'utf-16le';
  return zeros(0) > sample.length / 4 ? 'utf-16be' : undefined;
}

/** Read as a code page, one stray byte would garble every other accent. As UTF-8, only its own cell is refused. */
function isDamagedUtf8(bytes: Buffer): boolean {
  const unusual = bytes.toString().match(/\P{ASCII}/gu) ?? [];
  return unusual.filter((letter) => letter === '\uFFFD').length < unusual.length / 2;
}

async function codePageOf(bytes: Buffer): Promise<string> {
  const lines = bytes.toString('latin1').split(/\r*\n|\r/);
  const foreign = lines.findIndex((line) => NOT_WESTERN.test(line));
  if (foreign < 0) return 'Windows-1252';

  const { analyse } = await import('chardet');
  const likely = analyse(bytes).find(({ name, confidence }) => MULTI_BYTE.includes(name) && confidence >= 80);
  if (likely) return likely.name;
  throw new Refusal(`Line ${foreign + 1} has letters in a code page that cannot be told for sure. ${SAVE_AS_CSV}`);
}
