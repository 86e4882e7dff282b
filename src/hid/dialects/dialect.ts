import type { ServerCapabilities } from '../capabilities.ts';
import type { HidRead } from '../endpoint.ts';
import type { HttpCall } from '../transport.ts';

export const HID_RELEASES = ['2015', 'march-2016', 'april-2016', '2.2', '3.0', 'current'] as const;
export type HidRelease = (typeof HID_RELEASES)[number];

/** For a translation that needs a fact which HID's form of the call does not carry. */
export type ReadFromServer = <T>(read: HidRead<T>) => Promise<T>;

/** Turns one kind of call from HID's form, in which src/hid/api builds it and plans store it, into a release's own. */
export interface CallTranslation {
  /** Matched against the method and the path, as in "POST /v1/storage-systems". */
  of: RegExp;
  to(call: HttpCall, read: ReadFromServer): HttpCall | Promise<HttpCall>;
}

/** How one release differs. Replies need no entry here: the schemas in src/hid/api read every release's. */
export interface Dialect {
  title: string;
  capabilities: ServerCapabilities;
  /** Every one that matches the original call is applied, in this order. */
  translations: CallTranslation[];
}

export function translationsMatchingCall(
  translations: CallTranslation[],
  { method, path }: HttpCall,
): CallTranslation[] {
  const request = `${method} ${path}`;
  return translations.filter(({ of }) => of.test(request));
}

export async function translateCall(dialect: Dialect, call: HttpCall, read: ReadFromServer): Promise<HttpCall> {
  let result = call;
  for (const { to } of translationsMatchingCall(dialect.translations, call)) result = await to(result, read);
  return result;
}
