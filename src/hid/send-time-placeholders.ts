import { z } from 'zod';
import { Refusal } from '../text/refusal.ts';
import { rowsInReply } from './endpoint.ts';

// A write is stored and shown before it is sent, so it holds a placeholder wherever a secret or the time of sending belongs.

const step = z.union([z.string(), z.record(z.string(), z.string())]);
const addressed = { what: z.string(), to: z.string() };

const blank = z.discriminatedUnion('$blank', [
  z.object({ $blank: z.literal('secret'), name: z.string(), ...addressed }),
  z.object({ $blank: z.literal('kept'), path: z.string(), key: z.string(), steps: z.array(step), ...addressed }),
  z.object({ $blank: z.literal('now') }),
]);
export type SendTimePlaceholder = z.infer<typeof blank>;

/** Which secret it is, as in "password", and the address that will be given it. The plan shows both. */
interface Addressed {
  what: string;
  to: string;
}

/** Stands for the contents of a file in HIDBOT_SECRETS_DIR. */
export const secretPlaceholder = (name: string, addressed: Addressed): SendTimePlaceholder => ({
  $blank: 'secret',
  name,
  ...addressed,
});

/**
 * Stands for a secret that HID already holds and wants back in an update. It is read from `path`, whose list is under
 * `key`, by following `steps` from the list of rows: a string names a field, and an object picks the row that matches it.
 */
export const secretHeldByHidPlaceholder = (
  path: string,
  key: string,
  steps: z.infer<typeof step>[],
  addressed: Addressed,
): SendTimePlaceholder => ({
  $blank: 'kept',
  path,
  key,
  steps,
  ...addressed,
});

/** Stands for the time of sending, in epoch seconds. */
export const CURRENT_TIME_PLACEHOLDER: SendTimePlaceholder = { $blank: 'now' };

export function placeholdersIn(body: unknown): SendTimePlaceholder[] {
  if (!(body instanceof Object)) return [];
  return '$blank' in body ? [blank.parse(body)] : Object.values(body).flatMap(placeholdersIn);
}

export async function fillPlaceholders(
  body: unknown,
  fill: (blank: SendTimePlaceholder) => Promise<unknown>,
): Promise<unknown> {
  if (!(body instanceof Object)) return body;
  if ('$blank' in body) return fill(blank.parse(body));
  if (Array.isArray(body)) return Promise.all(body.map((item) => fillPlaceholders(item, fill)));
  return Object.fromEntries(
    await Promise.all(Object.entries(body).map(async ([key, value]) => [key, await fillPlaceholders(value, fill)])),
  );
}

const fieldOf = (value: unknown, name: string): unknown =>
  z.record(z.string(), z.unknown()).safeParse(value).data?.[name];

/** The secret that a `kept` placeholder points at, in HID's reply. Sending a masked or missing one back would wipe it. */
export function requireSecretHeldByHid(
  reply: unknown,
  { key, steps, what }: Extract<SendTimePlaceholder, { $blank: 'kept' }>,
): string {
  const value = steps.reduce<unknown>(
    (at, next) => {
      const rows = [at].flat();
      if (typeof next === 'string') return rows.length === 1 ? fieldOf(rows[0], next) : undefined;
      return rows.find((row) => Object.entries(next).every(([name, wanted]) => String(fieldOf(row, name)) === wanted));
    },
    rowsInReply(reply, [key]),
  );
  if (typeof value === 'string' && !/^[*•]*$/.test(value)) return value;
  throw new Refusal(`HID does not give back the ${what}, so it cannot be kept. Give it again, as secret:NAME.`);
}
