import type { CommandArgs } from '../../changes/plan.ts';
import type { Command } from '../../command-kit/declaration.ts';
import type { FieldOption, FieldScope, FormControl, OptionSearch } from '../../command-kit/fields/field.ts';
import { MOST_SELECTED, type ParsedFields, readFieldsForForm } from '../../command-kit/fields/read-fields.ts';
import { unlessHidFails } from '../../command-kit/fields/suggestions.ts';
import { SECOND } from '../../runtime/clock.ts';
import { CouldNotCheck } from '../../text/refusal.ts';

// A stop that can be planned from the bot's own records can be filled in from them too.

const PATIENCE_OF_A_FORM = 3 * SECOND;

export const searchWithoutHidOf = (command: Command, control: FormControl): OptionSearch | undefined =>
  command.kind === 'change' && command.planFromRecords && control.kind === 'lookup'
    ? control.searchWithoutHid
    : undefined;

/** As `readFieldsForForm`. If HID cannot say what a stop's words mean, they stay selected as they were typed. */
export async function readFieldsOrRecordsForForm(
  command: Command,
  args: CommandArgs,
  scope: FieldScope,
): Promise<Omit<ParsedFields, 'values'>> {
  const reading = readFieldsForForm(command.fields, args, scope);
  const pickers = Object.entries(command.fields).flatMap(([name, { control }]) => {
    const search = searchWithoutHidOf(command, control);
    return search ? { name, search, words: args[name] ?? [] } : [];
  });
  // Cut short, a list would pass for all that the person meant.
  if (pickers.length === 0 || pickers.some(({ words }) => words.length > MOST_SELECTED)) return reading;
  const read = await unlessHidFails(scope.clock, PATIENCE_OF_A_FORM, reading);
  const isInDoubt = (problem: Error): boolean => problem instanceof CouldNotCheck || scope.reader.gaps.size > 0;
  if (read && !Object.values(read.problems).some(isInDoubt)) return read;

  const others = Object.entries(command.fields).filter(([name]) => !pickers.some((picker) => picker.name === name));
  const { chosen, problems } = await readFieldsForForm(Object.fromEntries(others), args, scope);
  for (const { name, search, words } of pickers) {
    const onRecord = await search('', scope);
    chosen[name] = [...new Set(words)].map(
      (word): FieldOption => onRecord.find(({ value }) => value === word) ?? { value: word, label: word },
    );
  }
  return { chosen, problems };
}
