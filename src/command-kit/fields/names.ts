import { Refusal } from '../../text/refusal.ts';
import { joinAsShortList, unique } from '../../text/words.ts';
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

/** The name with which HID signs in to something. */
export function accountNameField(wording: FieldWording): Field<string> {
  return wordField(wording, 'name', (typed) => {
    if (/[:\p{C}]/u.test(typed)) throw new Refusal('It is the name alone, with no colon or invisible characters.');
    return requireMaxLength(typed, 256);
  });
}
