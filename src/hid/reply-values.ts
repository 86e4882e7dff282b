import { z } from 'zod';
import { lettersAndDigits } from '../text/words.ts';

// HID's releases spell the same value in several ways. These schemas read them all.

/**
 * A value that `convert` can read. A union would say it more plainly, but builds an error for each spelling
 * that does not fit, which was most of the cost of reading a long list.
 */
const readBy = <T>(convert: (wire: unknown) => T | undefined) =>
  z.unknown().transform((wire, { issues }) => {
    const value = convert(wire);
    if (value !== undefined) return value;
    issues.push({ code: 'custom', input: wire });
    return z.NEVER;
  });

/** An id, always as a string. Zero is a real id. A number past 2^53 has been rounded, and may name something else. */
export const hidIdSchema = readBy((wire) => {
  if (typeof wire === 'string') return wire.trim() || undefined;
  return Number.isSafeInteger(wire) ? String(wire) : undefined;
});

function numberIn(wire: unknown): number | undefined {
  const readable = typeof wire === 'string' ? /^\s*-?\d+(\.\d+)?(e\+?\d+)?\s*$/i.test(wire) : Number.isFinite(wire);
  return readable ? Number(wire) : undefined;
}

export const hidNumberSchema = readBy(numberIn);

/** A total past 2^53 loses its last digits, which no display of it shows. */
export const hidBytesSchema = readBy((wire) => numberIn(wire instanceof Object && 'bytes' in wire ? wire.bytes : wire));

export const hidBooleanSchema = z.union([z.boolean(), z.stringbool(), z.number().transform((value) => value > 0)]);

/** A value that the bot can do without. Missing, null and malformed all become undefined. */
export const undefinedIfInvalid = <T>(schema: z.ZodType<T>) => schema.optional().catch(undefined);

const textIn = (wire: unknown): string | undefined =>
  typeof wire === 'string' || Number.isFinite(wire) ? String(wire) : undefined;

export const hidRequiredTextSchema = readBy(textIn);

/** Text that may be absent, which reads as empty. */
export const hidTextSchema = z
  .unknown()
  .optional()
  .transform((wire) => textIn(wire) ?? '');

/** HID can give a list of one as that item alone. */
export const asArray = (wire: unknown): unknown[] => (Array.isArray(wire) ? wire : [wire]);

/** A list inside a row. It can come as its one item, and an odd item does not cost the others. */
export const arrayOfValidItems = <T>(item: z.ZodType<T>) =>
  z
    .preprocess((wire) => asArray(wire ?? []), z.array(undefinedIfInvalid(item)))
    .transform((items) => items.filter((each) => each !== undefined))
    .catch([]);

/** An enumeration in the bot's spelling. A value that is not listed is kept as it came. */
export function hidEnumSchemaFor(...known: string[]) {
  const spellings = new Map(known.map((spelling) => [lettersAndDigits(spelling), spelling]));
  for (const spelling of known) spellings.set(spelling.toUpperCase(), spelling);
  return hidTextSchema.transform((value) => spellings.get(value) ?? spellings.get(lettersAndDigits(value)) ?? value);
}

const YEAR_5000_IN_SECONDS = 1e11;
const YEAR_10000 = 253_402_300_800_000;

/** Epoch seconds, epoch milliseconds or ISO 8601, as epoch milliseconds. */
export const hidTimestampSchema = z
  .union([
    hidNumberSchema.transform((value) => Math.round(value < YEAR_5000_IN_SECONDS ? value * 1000 : value)),
    z
      .string()
      .regex(/^\d{4}-\d\d-\d\d[T ]/)
      .transform((value) => Date.parse(/(Z|[+-]\d\d:?\d\d)$/.test(value) ? value : `${value}Z`)),
  ])
  .pipe(z.number().positive().lt(YEAR_10000));

export const messageParametersSchema = z.record(z.string(), z.unknown()).catch({});

/** Puts a message's parameters into its {placeholders}, where HID has left them open. */
export function fillMessageParameters(message: string, values: Record<string, unknown>): string {
  return message.replace(/\{(\w+)\}/g, (placeholder, name: string) => hidTextSchema.parse(values[name]) || placeholder);
}
