import { Refusal } from '../../text/refusal.ts';
import { joinAsShortList, quoteAndTruncate, unique } from '../../text/words.ts';
import { type FieldWording, requireMaxLength, wordField } from './basic.ts';
import type { Field } from './field.ts';

// HID's rules for names, checked here so that the person hears of them before HID is called.

export const MAX_LABEL_LENGTH = 32;

export function labelField(wording: FieldWording, most = MAX_LABEL_LENGTH): Field<string> {
  return wordField(wording, 'name', (typed) => {
    const barred = unique(typed.match(/[:,;*?"<>]/g) ?? []);
    if (barred.length > 0)
      throw new Refusal(`It cannot hold any of : , ; * ? " < > and this has ${joinAsShortList(barred)}`);
    if (/\p{C}/u.test(typed)) throw new Refusal('It cannot hold line breaks or invisible characters.');
    return requireMaxLength(typed, most);
  });
}

export function serverNameField(wording: FieldWording): Field<string> {
  return wordField(wording, 'name', (typed) => {
    const barred = unique(typed.match(/[^\w-]/gu) ?? []).map(quoteAndTruncate);
    if (barred.length > 0)
      throw new Refusal(`It can hold only letters, digits, - and _, and this has ${joinAsShortList(barred)}.`);
    return requireMaxLength(typed, 256);
  });
}

/** The name with which HID signs in to something. */
export function accountNameField(wording: FieldWording): Field<string> {
  return wordField(wording, 'name', (typed) => {
    if (/[:\p{C}]/u.test(typed)) throw new Refusal('It is the name alone, with no colon or invisible characters.');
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
