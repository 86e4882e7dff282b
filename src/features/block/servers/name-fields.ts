import { type FieldWording, requireMaxLength, wordField } from '../../../command-kit/fields/basic.ts';
import type { Field } from '../../../command-kit/fields/field.ts';
import { Refusal } from '../../../text/refusal.ts';
import { joinAsShortList, quoteAndTruncate, unique } from '../../../text/words.ts';

export function serverNameField(wording: FieldWording): Field<string> {
  return wordField(wording, 'name', (typed) => {
    const barred = unique(typed.match(/[^\w-]/gu) ?? []).map(quoteAndTruncate);
    if (barred.length > 0)
      throw new Refusal(`It can hold only letters, digits, - and _, and this has ${joinAsShortList(barred)}.`);
    return requireMaxLength(typed, 256);
  });
}

/** An iSCSI name has no upper case, and at most 223 bytes (RFC 3720). */
export function iqnField(wording: FieldWording): Field<string> {
  return wordField(wording, 'iqn', (typed) => {
    const name = typed.replace(/^InitiatorName=/i, '').toLowerCase();
    if (/^(iqn\.\d{4}-\d\d\.[a-z\d.:_-]+|eui\.[\da-f]{16})$/.test(name)) return requireMaxLength(name, 223);
    throw new Refusal(`${quoteAndTruncate(typed)} is not an iSCSI name such as iqn.1994-05.com.redhat:web-1.`);
  });
}
