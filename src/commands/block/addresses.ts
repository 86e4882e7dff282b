import { isIP } from 'node:net';
import { Refusal } from '../../basics/refusal.ts';
import { quoted } from '../../basics/words.ts';
import type { Field } from '../fields/field.ts';
import { requireLength, type Wording, word } from '../fields/plain.ts';

// Both let an empty value through, which only a clearable field is ever given.

export const host = (wording: Wording): Field<string> =>
  word(wording, 'host', (typed) => {
    if (isIP(typed) !== 0 || /^([a-z\d][a-z\d.-]*)?$/i.test(typed)) return requireLength(typed, 255);
    throw new Refusal(`${quoted(typed)} is not a host name or an IP address.`);
  });

export const mailAddress = (wording: Wording): Field<string> =>
  word(wording, 'address', (typed) => {
    if (/^([^\s@,]+@[^\s@,]+)?$/.test(typed)) return requireLength(typed, 255);
    throw new Refusal(`${quoted(typed)} is not an e-mail address.`);
  });
