import { catchHidFailure } from '../../hid/errors.ts';
import { type Clock, SECOND } from '../../runtime/clock.ts';
import { TIMEOUT_SENTINEL, withTimeout } from '../../runtime/tasks.ts';
import { CouldNotCheck } from '../../text/refusal.ts';
import type { Field, FieldOption, OptionSearch } from './field.ts';

// What a form's picker suggests, and in which order.

/** A better order is not worth missing the time in which Slack wants an answer. */
const PATIENCE_FOR_ORDER = SECOND;

/** The work's result, or undefined if HID fails or is slower than this. */
export async function unlessHidFails<T>(clock: Clock, ms: number, work: Promise<T>): Promise<T | undefined> {
  const settled = work.catch((error: unknown) => (error instanceof CouldNotCheck ? error : catchHidFailure(error)));
  const outcome = await withTimeout(clock, ms, settled);
  return outcome === TIMEOUT_SENTINEL || outcome instanceof Error ? undefined : outcome;
}

/** Of options with the same value, the first is kept. */
export function distinctOptions(options: FieldOption[]): FieldOption[] {
  const byValue = new Map<string, FieldOption>();
  for (const option of options) if (!byValue.has(option.value)) byValue.set(option.value, option);
  return [...byValue.values()];
}

/**
 * Has a picker open with what the command can act on, if there is any. Typing finds the others too, after those, so
 * that someone who looks for one can choose it and be told why it will not do.
 */
export function offeringFirst<T>(field: Field<T>, searchUsable: OptionSearch): Field<T> {
  const { control } = field;
  if (control.kind !== 'lookup') return field;
  const search: OptionSearch = async (query, scope, known) => {
    if (field.optionForSet?.(query)) return control.search(query, scope, known);
    const usable = (await unlessHidFails(scope.clock, PATIENCE_FOR_ORDER, searchUsable(query, scope, known))) ?? [];
    if (query === '' && usable.length > 0) return usable;
    return distinctOptions([...usable, ...(await control.search(query, scope, known))]);
  };
  return { ...field, control: { ...control, search } };
}

export const offeringWithoutHid = <T>(field: Field<T>, searchWithoutHid: OptionSearch): Field<T> =>
  field.control.kind === 'lookup' ? { ...field, control: { ...field.control, searchWithoutHid } } : field;
