import { isIP } from 'node:net';
import { Refusal } from '../../basics/refusal.ts';
import { listOf, quoted, unique } from '../../basics/words.ts';
import type { Field } from './field.ts';
import { requireLength, type Wording, word } from './plain.ts';

// HID's rules for names and addresses, checked here so that the person hears of them before HID is called.

export const LONGEST_LABEL = 32;

export function label(wording: Wording, most = LONGEST_LABEL): Field<string> {
  return word(wording, 'name', (typed) => {
    const barred = unique(typed.match(/[:,;*?"<>]/g) ?? []);
    if (barred.length > 0) throw new Refusal(`It cannot hold any of : , ; * ? " < > and this has ${listOf(barred)}`);
    if (/\p{C}/u.test(typed)) throw new Refusal('It cannot hold line breaks or invisible characters.');
    return requireLength(typed, most);
  });
}

export function serverName(wording: Wording): Field<string> {
  return word(wording, 'name', (typed) => {
    const barred = unique(typed.match(/[^\w-]/gu) ?? []).map(quoted);
    if (barred.length > 0)
      throw new Refusal(`It can hold only letters, digits, - and _, and this has ${listOf(barred)}.`);
    return requireLength(typed, 256);
  });
}

export function ipAddress(wording: Wording): Field<string> {
  return word(wording, 'address', (typed) => {
    if (isIP(typed) === 0) throw new Refusal(`${quoted(typed)} is not an IP address such as 192.0.2.10.`);
    return typed;
  });
}

/** The name with which HID signs in to something. */
export function accountName(wording: Wording): Field<string> {
  return word(wording, 'name', (typed) => {
    if (/[:\p{C}]/u.test(typed)) throw new Refusal('It is the name alone, with no colon or invisible characters.');
    return requireLength(typed, 256);
  });
}

export function hostName(wording: Wording): Field<string> {
  return word(wording, 'name', (typed) => {
    if (isIP(typed) !== 0 || /^[\w-]+(\.[\w-]+)*$/.test(typed)) return requireLength(typed, 253);
    throw new Refusal(`${quoted(typed)} is not a name such as corp.example.com, or an IP address.`);
  });
}

const WWPN_DIGITS = 16;
const MOST_WWPNS = 64;

const digitsIn = (typed: string): string => typed.replace(/^0x|[\s:.-]/gi, '');

/** Reads WWPNs pasted with colons, dashes, spaces or 0x. Spaces split one into several words, which are joined again. */
export function readWwpns(words: string[]): string[] {
  const found: string[] = [];
  let typed: string[] = [];
  for (const [index, piece] of words.entries()) {
    typed.push(piece);
    const digits = typed.map(digitsIn).join('');
    const nextIsWhole = (words[index + 1]?.length ?? WWPN_DIGITS) >= WWPN_DIGITS;
    if (digits.length < WWPN_DIGITS && !nextIsWhole) continue;
    if (!/^[\da-f]{16}$/i.test(digits)) {
      throw new Refusal(`${quoted(typed.join(' '))} is not a WWPN, which is ${WWPN_DIGITS} hex digits.`);
    }
    found.push(digits.toUpperCase());
    typed = [];
  }
  if (found.length > MOST_WWPNS) throw new Refusal(`At most ${MOST_WWPNS} can be given at once.`);
  return unique(found);
}

export function wwpns(wording: Wording): Field<string[]> {
  return { ...word(wording, 'wwpn,…', (typed) => [typed]), takes: 'list', read: readWwpns };
}

export function wwn(wording: Wording): Field<string> {
  return word(wording, 'wwn', (typed) => {
    const digits = digitsIn(typed);
    if (/^[\da-f]{16}$/i.test(digits)) return digits.toUpperCase();
    throw new Refusal(`${quoted(typed)} is not a WWN, which is ${WWPN_DIGITS} hex digits.`);
  });
}

export const formatWwpn = (wwpn: string): string => wwpn.replace(/(..)(?=.)/g, '$1:');

export const formatWwpns = (list: string[]): string => list.map(formatWwpn).join(', ');

/** An iSCSI name has no upper case, and at most 223 bytes (RFC 3720). */
export function iqn(wording: Wording): Field<string> {
  return word(wording, 'iqn', (typed) => {
    const name = typed.replace(/^InitiatorName=/i, '').toLowerCase();
    if (/^(iqn\.\d{4}-\d\d\.[a-z\d.:_-]+|eui\.[\da-f]{16})$/.test(name)) return requireLength(name, 223);
    throw new Refusal(`${quoted(typed)} is not an iSCSI name such as iqn.1994-05.com.redhat:web-1.`);
  });
}
