import { unique } from './words.ts';

const PAIR = '[\\da-f]{2}';
/** The shapes by which a WWPN is known among other words. A field that expects one is more lenient. */
const SHAPES = ['', ':', '-'].map((between) => `${PAIR}(?:${between}${PAIR}){7}`).join('|');

const WHOLE_WORD = new RegExp(`^(?:0x)?(?:${SHAPES})$`, 'i');
/** Solaris writes a port between t and d0, or after a w. */
const IN_TEXT = new RegExp(String.raw`(?<=^|[^\da-z]|0x|\dt|@w)(?:${SHAPES})(?=d\d|[^\da-z]|$)`, 'gi');

export const isWwpn = (word: string): boolean => WHOLE_WORD.test(word);

/** All or part of a WWPN as HID writes it: in capitals, with nothing between the digits. */
export const wwpnDigits = (typed: string): string => typed.replace(/^0x|[\s:.-]/gi, '').toUpperCase();

/** Takes any spacing, as in 1000.0090.fa00.0401. */
export function parseWwpn(typed: string): string | undefined {
  const digits = wwpnDigits(typed);
  return isWwpn(digits) ? digits : undefined;
}

export const wwpnsInText = (text: string): string[] => unique(text.match(IN_TEXT)?.map(wwpnDigits) ?? []);

/** Emulex's ports begin 10 and QLogic's 21, and their node names are the same but for a 20. Alone, a 20 can be a port. */
export const isNodeNameOfListedPort = (name: string, names: string[]): boolean =>
  name.startsWith('200') && ['10', '21'].some((start) => names.includes(start + name.slice(2)));

export const formatWwpn = (wwpn: string): string => wwpn.replace(/(..)(?=.)/g, '$1:');

export const formatWwpns = (list: string[]): string => list.map(formatWwpn).join(', ');
