import { isIP } from 'node:net';
import { Refusal } from '../../text/refusal.ts';
import { quoteAndTruncate } from '../../text/words.ts';
import { isWwpn } from '../../text/wwpns.ts';
import { type FieldWording, requireMaxLength, wordField } from './basic.ts';
import type { Field } from './field.ts';

/** This and `mailAddressField` let an empty value through, which only a clearable field is ever given. */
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

export function ipAddressField(wording: FieldWording): Field<string> {
  return wordField(wording, 'address', (typed) => {
    // A WWPN with its colons is a well-formed IPv6 address, in a range that nobody has.
    if (isIP(typed) === 0 || isWwpn(typed))
      throw new Refusal(`${quoteAndTruncate(typed)} is not an IP address such as 192.0.2.10.`);
    return typed;
  });
}

export function domainNameOrIpField(wording: FieldWording): Field<string> {
  return wordField(wording, 'name', (typed) => {
    if (isIP(typed) !== 0 || /^[\w-]+(\.[\w-]+)*$/.test(typed)) return requireMaxLength(typed, 253);
    throw new Refusal(`${quoteAndTruncate(typed)} is not a name such as corp.example.com, or an IP address.`);
  });
}
