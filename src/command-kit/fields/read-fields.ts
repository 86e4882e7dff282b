import type { CommandArgs } from '../../changes/plan.ts';
import { notOfferedMessage } from '../../hid/capabilities.ts';
import { CouldNotCheck, Refusal } from '../../text/refusal.ts';
import { boldText, joinRichText, richText } from '../../text/rich-text.ts';
import { type FieldOption, type FieldScope, type Fields, flagNameOf, isFieldRequired } from './field.ts';

export const MOST_SELECTED = 100;

/** What is wrong with a command's fields, each reason under its field's name. */
export class InvalidFieldsRefusal extends Refusal {
  readonly problems: Record<string, Refusal>;
  override readonly exposesSecret: boolean;

  constructor(fields: Fields, problems: Record<string, Refusal>) {
    const lines = Object.entries(problems).map(([name, { text }]) => {
      const field = fields[name];
      return richText`${boldText(field?.positional ? field.label : `${field?.label} (${flagNameOf(name)})`)}: ${text}`;
    });
    super(joinRichText(lines, '\n'));
    this.problems = problems;
    this.exposesSecret = Object.values(problems).some(({ exposesSecret }) => exposesSecret);
  }
}

export interface ParsedFields {
  values: Record<string, unknown>;
  chosen: Record<string, FieldOption[]>;
  problems: Record<string, Refusal>;
}

/** Reads every field that was given, and gathers all the problems rather than stopping at the first. */
async function readFields(fields: Fields, args: CommandArgs, scope: FieldScope): Promise<ParsedFields> {
  const reading: ParsedFields = { values: {}, chosen: {}, problems: {} };
  const narrowingFirst = Object.entries(fields).sort(([, a], [, b]) => Number(!a.narrows) - Number(!b.narrows));
  for (const [name, field] of narrowingFirst) {
    const words = args[name] ?? [];
    if (field.required && words.length === 0) continue;
    try {
      if (field.needs && words.length > 0 && !(await scope.reader.offers(field.needs)))
        throw new Refusal(notOfferedMessage(field.needs));
      reading.values[name] = await field.read(words, scope);
      if (field.chosen && words.length > 0) reading.chosen[name] = field.chosen(reading.values[name]);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      reading.problems[name] = error;
    }
  }
  return reading;
}

/** As `readFields`, for a form: one wrong name in a list leaves the others selected. */
export async function readFieldsForForm(fields: Fields, args: CommandArgs, scope: FieldScope): Promise<ParsedFields> {
  const reading = await readFields(fields, args, scope);
  for (const [name, field] of Object.entries(fields)) {
    const tooMany = (reading.chosen[name]?.length ?? 0) > MOST_SELECTED;
    if (!(reading.problems[name] || tooMany) || field.takes !== 'list') continue;
    if ((args[name]?.length ?? 0) > MOST_SELECTED && field.chosen)
      reading.problems[name] ??= new Refusal(
        `A form holds only the first ${MOST_SELECTED} names. Use a pattern or a range, or type the whole command.`,
      );
    const options = new Map<string, FieldOption>();
    for (const word of args[name]?.slice(0, MOST_SELECTED) ?? []) {
      const { chosen } = await readFields({ [name]: field }, { [name]: [word] }, scope);
      const whole = chosen[name] && field.optionForSet?.(word);
      for (const option of whole ? [whole] : (chosen[name] ?? [])) options.set(option.value, option);
    }
    reading.chosen[name] = [...options.values()];
  }
  return reading;
}

/** As `readFields`, but throws unless every field is sound. */
export async function requireValidFields(fields: Fields, args: CommandArgs, scope: FieldScope): Promise<ParsedFields> {
  const reading = await readFields(fields, args, scope);
  for (const [name, field] of Object.entries(fields)) {
    if (isFieldRequired(field, args) && !args[name]?.length) reading.problems[name] = new Refusal('This is needed.');
  }
  const problems = Object.values(reading.problems);
  if (problems.length === 0) return reading;
  throw (
    problems.find((problem) => problem instanceof CouldNotCheck) ?? new InvalidFieldsRefusal(fields, reading.problems)
  );
}

/** The arguments with each name replaced by the key of what it was found to mean. */
export function replaceNamesWithKeys(args: CommandArgs, { chosen }: Pick<ParsedFields, 'chosen'>): CommandArgs {
  const keys = Object.entries(chosen).map(([name, options]) => [name, options.map(({ value }) => value)]);
  return { ...args, ...Object.fromEntries(keys) };
}
