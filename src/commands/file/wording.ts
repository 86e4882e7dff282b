import type { Column } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { formatPercent } from '../../basics/sizes.ts';
import { code, type Span, say } from '../../basics/text.ts';
import { type Kind, keyOf } from '../../inventory/kinds.ts';
import type { Field } from '../fields/field.ts';
import { requireLength, type Wording, word } from '../fields/plain.ts';
import { percentColumn, sizeOrNothing } from '../listing.ts';

/** A command for the person to run. */
export const run = (line: string): Span => code(`/hid ${line}`);

/** A thing as it is best typed: by its name, unless that would not survive as one word. */
export const typed = <T>(kind: Kind<T>, item: T): string =>
  /^\w[\w.:$-]*$/.test(kind.name(item)) ? kind.name(item) : keyOf(kind, item);

/** A refusal that says what to do first. */
export const notYet = (obstacle: string, remedy: string, line: string, field?: string): Refusal =>
  new Refusal(say`${obstacle} ${remedy} first: ${run(line)}`, field);

/** A name or a path. HID's file API limits only its length. */
export function fileText(wording: Wording, most: number, metavar = 'name'): Field<string> {
  return word(wording, metavar, (text) => {
    if (/\p{C}/u.test(text)) throw new Refusal('It cannot hold line breaks or invisible characters.');
    return requireLength(text, most);
  });
}

export const either = (value: boolean | undefined, yes: string, no: string): string | undefined =>
  value === undefined ? undefined : value ? yes : no;

type Filling = { used: number | undefined; capacity: number | undefined };

const percentUsed = ({ used, capacity }: Filling): number | undefined =>
  used === undefined || !capacity ? undefined : (100 * used) / capacity;

export const fullnessColumn = <T extends Filling>(): Column<T> => percentColumn(percentUsed);

/** As in "640 GiB of 1 TiB (62%)". */
export function fullness(item: Filling): string | undefined {
  const percent = percentUsed(item);
  if (percent === undefined) return undefined;
  return `${sizeOrNothing(item.used)} of ${sizeOrNothing(item.capacity)} (${formatPercent(percent)})`;
}
