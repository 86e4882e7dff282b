import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';

export interface DecodedText {
  text: string;
  /** The code page that was assumed, if the bytes are not Unicode. */
  guessed?: string;
}

/** On a few short names, chardet's other code pages would often win over the Western one by chance. */
const CANDIDATES = /^(UTF-|ISO-8859-1$|windows-125[12]$|Shift_JIS|EUC-|GB18030|Big5)/;
const EAST_ASIAN = /^(Shift_JIS|EUC-|GB18030|Big5)/;
/** What chardet gives an East Asian code page that the bytes merely fit. */
const NO_EVIDENCE = 10;

/** chardet gives up on UTF-8 at one stray byte, even after a byte-order mark, and would garble every sound letter. */
function encodingOf(bytes: Buffer): string {
  const asUtf8 = bytes.toString();
  if (asUtf8.startsWith('\uFEFF') || isUtf8(bytes)) return 'UTF-8';
  const { name = 'windows-1252', confidence = 0 } = analyse(bytes).find((each) => CANDIDATES.test(each.name)) ?? {};
  if (name.startsWith('UTF-')) return name;
  // A short East Asian word often fits UTF-8 by chance, but hardly ever as letters of three bytes.
  const letter = EAST_ASIAN.test(name) && confidence > NO_EVIDENCE ? /[\u0800-\uFFFF]/ : /\P{ASCII}/u;
  const hasSoundWord = asUtf8.split(/[\s,;|="]/).some((word) => letter.test(word) && !word.includes('\uFFFD'));
  return hasSoundWord ? 'UTF-8' : name;
}

/** The text in a file, however it was saved. A stray byte in UTF-8 becomes U+FFFD, for the caller to refuse. */
export function decodeText(bytes: Buffer): DecodedText {
  const encoding = encodingOf(bytes);
  return { text: iconv.decode(bytes, encoding), ...(!encoding.startsWith('UTF-') && { guessed: encoding }) };
}

/** Whether a letter in it was lost, or rests on a guess at the code page. */
export const hasDoubtfulLetters = (value: string, { guessed }: { guessed?: string | undefined }): boolean =>
  (guessed ? /\P{ASCII}/u : /\uFFFD/).test(value);
