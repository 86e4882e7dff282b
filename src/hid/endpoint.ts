import { z } from 'zod';
import { HidNeverSent, HidOutcomeUnknown, HidRefused } from './errors.ts';
import { asArray } from './reply-values.ts';

/** A list as it was read. `unreadable` says what was wrong with each row that is missing from it. */
export interface HidListResult<T> {
  rows: T[];
  unreadable: string[];
}

/** How much of something has been read. */
export interface ReadProgress {
  done: number;
  total: number | undefined;
}

/** Something to ask HID. `get` fetches one page of it as JSON, and `onPage` hears of each page but the last. */
export interface HidRead<T> {
  path: string;
  run(
    get: (path: string, sink?: StreamedRowReceiver) => Promise<unknown>,
    onPage?: (count: ReadProgress) => void,
  ): Promise<T>;
}

/** Takes a list's rows as they arrive, so that they need never all be in memory as HID sent them. */
export interface StreamedRowReceiver {
  keys: string[];
  take(rows: unknown[]): void;
  /** The page is being asked for, perhaps not for the first time. */
  begin(): void;
}

/** Something to tell HID, as plain data. A plan stores it, so what is sent is what was agreed. */
export const hidWriteSchema = z.object({
  method: z.enum(['POST', 'DELETE']),
  path: z.string(),
  body: z.unknown().optional(),
});
export type HidWrite = z.infer<typeof hidWriteSchema>;

const MAX_PAGES = 2000;

/** A template tag that keeps each value inside its own path segment. */
export function apiPath(literals: TemplateStringsArray, ...values: string[]): string {
  const segments = values.map((value) => {
    // URLs resolve dot segments even when they are percent-encoded.
    if (/^\.{0,2}$/.test(value)) throw new HidNeverSent(`"${value}" cannot be used as an id in HID.`, true);
    return encodeURIComponent(Buffer.from(value).toString());
  });
  return `/v1${String.raw(literals, ...segments)}`;
}

export const postCall = (path: string, body?: unknown): HidWrite => ({ method: 'POST', path, body });
export const deleteCall = (path: string): HidWrite => ({ method: 'DELETE', path });

const fieldsOf = (body: unknown): Record<string, unknown> =>
  typeof body === 'object' && !Array.isArray(body) ? { ...body } : {};

/** HID gives a list under its own key, under `resources`, as a bare array, or as a single object. */
export function rowsInReply(body: unknown, keys: string[]): unknown[] {
  if (body === undefined) return [];
  const object = fieldsOf(body);
  const key = [...keys, 'resources'].find((candidate) => candidate in object);
  return asArray(key === undefined ? body : (object[key] ?? []));
}

/** Names the fields at fault and none of their values, which may be secrets. */
function complaint(error: z.ZodError): string {
  const fields = error.issues.map((issue) => issue.path.join('.')).filter(Boolean);
  return fields.length > 0 ? `no usable ${fields.join(', ')}` : 'not a record';
}

export function defineListRead<T>(path: string, key: string | string[], row: z.ZodType<T>): HidRead<HidListResult<T>> {
  return {
    path,
    async run(get, onPage) {
      const list: HidListResult<T> = { rows: [], unreadable: [] };
      const keys = [key].flat();
      const take = (candidates: unknown[]): void => {
        for (const candidate of candidates) {
          const parsed = row.safeParse(candidate);
          if (parsed.success) list.rows.push(parsed.data);
          else list.unreadable.push(complaint(parsed.error));
        }
      };
      const seen = new Set<string>();
      for (let page = path; !seen.has(page) && seen.size < MAX_PAGES; ) {
        seen.add(page);
        const [rows, unreadable] = [list.rows.length, list.unreadable.length];
        const begin = (): void => {
          list.rows.length = rows;
          list.unreadable.length = unreadable;
        };
        const body = await get(page, { keys: [...keys, 'resources'], begin, take });
        take(rowsInReply(body, keys));
        const { nextToken: token, total } = fieldsOf(body);
        if (!token) return list;
        onPage?.({ done: list.rows.length, total: typeof total === 'number' ? total : undefined });
        page = `${path}${path.includes('?') ? '&' : '?'}nextToken=${encodeURIComponent(String(token))}`;
      }
      throw new HidOutcomeUnknown(`HID's list at ${path} repeats itself or runs past ${MAX_PAGES} pages.`, true);
    },
  };
}

/** The start of a list, for suggestions. Its path differs from the whole list's, so that no cache confuses them. */
export const firstPageOf = <T>(list: HidRead<HidListResult<T>>): HidRead<HidListResult<T>> => ({
  path: `${list.path}#first-page`,
  run: (get) =>
    list.run(async (path, sink) => {
      const body = await get(path, sink);
      const fields = fieldsOf(body);
      return fields.nextToken ? { ...fields, nextToken: undefined } : body;
    }),
});

export function defineRecordRead<T>(path: string, key: string | string[], schema: z.ZodType<T>): HidRead<T> {
  return {
    path,
    async run(get) {
      const found = rowsInReply(await get(path), [key].flat());
      if (found.length === 0) throw new HidRefused(404, `HID has nothing at ${path}.`);
      const parsed = schema.safeParse(found[0]);
      if (parsed.success && found.length === 1) return parsed.data;
      const problem = parsed.error ? complaint(parsed.error) : `${found.length} records instead of one`;
      throw new HidOutcomeUnknown(`HID's reply from ${path} could not be read (${problem}).`, true);
    },
  };
}
