import type { Route } from '../api/route.ts';
import { isObject, type JsonObject } from './json.ts';

/** The key and rows of a reply that is a list under a single key. */
export function listInReply(body: unknown): { key: string; rows: JsonObject[] } | undefined {
  const [only, ...others] = isObject(body) ? Object.entries(body) : [];
  if (!only || others.length > 0) return undefined;
  const [key, rows] = only;
  return Array.isArray(rows) ? { key, rows: rows.filter(isObject) } : undefined;
}

/** A list route that takes more query parameters, and builds its reply from them and from the rows it had. */
export const listRouteWithCustomReply = (
  route: Route,
  parameters: string[],
  answer: (rows: JsonObject[], query: URLSearchParams, key: string) => unknown,
): Route => ({
  ...route,
  parameters: [...(route.parameters ?? []), ...parameters],
  handle: (call) => {
    const reply = route.handle(call);
    const list = listInReply(reply.body);
    if (!list) throw new Error(`${route.path} does not answer with a list.`);
    return { ...reply, body: answer(list.rows, call.query, list.key) };
  },
});

export const withListFilter =
  (parameters: string[], filter: (rows: JsonObject[], query: URLSearchParams) => JsonObject[]) =>
  (route: Route): Route =>
    listRouteWithCustomReply(route, parameters, (rows, query, key) => ({ [key]: filter(rows, query) }));
