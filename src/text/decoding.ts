import { analyse } from 'chardet';
import iconv from 'iconv-lite';

export interface DecodedText {
  text: string;
  /** The code page that was assumed, if the bytes are not Unicode. */
  guessed?: string;
}

/** On a few short names, chardet's other code pages would often win over the Western one by chance. */
const CANDIDATES = /^(UTF-|ISO-8859-1$|windows-125[12]$|Shift_JIS|EUC-|GB18030|Big5)/;

/** The text in a file, however it was saved. */
export function decodeText(bytes: Buffer): DecodedText {
  const ranked = analyse(bytes).flatMap(({ name }) => (CANDIDATES.test(name) ? name : []));
  // chardet lists UTF-8 only if the bytes fit it, but can rank it second for a password with one accent.
  const [encoding = 'windows-1252'] = ranked.includes('UTF-8') ? ['UTF-8'] : ranked;
  return { text: iconv.decode(bytes, encoding), ...(!encoding.startsWith('UTF-') && { guessed: encoding }) };
}

/** For a password or a setting, in which a letter that was lost or rests on a guess must not be used. */
export const hasDoubtfulLetters = (value: string, { guessed }: DecodedText): boolean =>
  (guessed ? /\P{ASCII}/u : /\uFFFD/).test(value);
