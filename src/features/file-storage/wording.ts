import { type FieldWording, requireMaxLength, wordField } from '../../command-kit/fields/basic.ts';
import type { Field } from '../../command-kit/fields/field.ts';
import { formatOptionalSize } from '../../command-kit/lists.ts';
import { type ResourceKind, uniqueKey } from '../../inventory/kinds/kind.ts';
import { percentColumn } from '../../text/columns.ts';
import type { TableColumn } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { commandToType, richText } from '../../text/rich-text.ts';
import { formatPercent } from '../../text/sizes.ts';

/** A command for the person to run. */

/** A thing as it is best typed: by its name, unless that would not survive as one word. */
export const typeableNameOf = <T>(kind: ResourceKind<T>, item: T): string =>
  /^\w[\w.:$-]*$/.test(kind.name(item)) ? kind.name(item) : uniqueKey(kind, item);

/** A refusal that says what to do first. */
export const refusalWithRemedy = (obstacle: string, remedy: string, line: string, field?: string): Refusal =>
  new Refusal(richText`${obstacle} ${remedy} first: ${commandToType(line)}`, field);

/** A name or a path. HID's file API limits only its length. */
export function fileStorageNameField(wording: FieldWording, most: number, metavar = 'name'): Field<string> {
  return wordField(wording, metavar, (text) => {
    if (/\p{C}/u.test(text)) throw new Refusal('It cannot hold line breaks or invisible characters.');
    return requireMaxLength(text, most);
  });
}

export const describeOptionalBoolean = (value: boolean | undefined, yes: string, no: string): string | undefined =>
  value === undefined ? undefined : value ? yes : no;

type Filling = { used: number | undefined; capacity: number | undefined };

const percentUsed = ({ used, capacity }: Filling): number | undefined =>
  used === undefined || !capacity ? undefined : (100 * used) / capacity;

export const percentUsedColumn = <T extends Filling>(): TableColumn<T> => percentColumn(percentUsed);

/** As in "640 GiB of 1 TiB (62%)". */
export function describeFullness(item: Filling): string | undefined {
  const percent = percentUsed(item);
  if (percent === undefined) return undefined;
  return `${formatOptionalSize(item.used)} of ${formatOptionalSize(item.capacity)} (${formatPercent(percent)})`;
}
