import { isIP } from 'node:net';
import { Refusal } from '../../text/refusal.ts';
import { quoteAndTruncate } from '../../text/words.ts';
import { type FieldWording, requireMaxLength, wordField } from './basic.ts';
import type { Field } from './field.ts';

// Both let an empty value through, which only a clearable field is ever given.

export const hostNameOrIpField = (wording: FieldWording): Field<string> =>
  wordField(wording, 'host', (typed) => {
    if (isIP(typed) !== 0 || /^([a-z\d][a-z\d.-]*)?$/i.test(typed)) return requireMaxLength(typed, 255);
    throw new Refusal(`${quoteAndTruncate(typed)} is not a host name or an IP address.`);
  });

export const mailAddressField = (wording: FieldWording): Field<string> =>
  wordField(wording, 'address', (typed) => {
    if (/^([^\s@,]+@[^\s@,]+)?$/.test(typed)) return requireMaxLength(typed, 255);
    throw new Refusal(`${quoteAndTruncate(typed)} is not an e-mail address.`);
  });
