import { randomInt } from 'node:crypto';

// No vowels or look-alikes: an id can be read aloud, typed on a phone, and never spells a word.
const ALPHABET = '23456789bcdfghjkmnpqrstvwxz';

/** Random rather than counted, so that an old button cannot name a new row after a database is restored. */
export function randomId(length = 16): string {
  return Array.from({ length }, () => ALPHABET.charAt(randomInt(ALPHABET.length))).join('');
}
