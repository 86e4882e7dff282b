import { HttpError, invalid, notFound } from './errors.ts';
import type { Route } from './route.ts';

type Match = { route: Route; params: Map<string, string> };

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw invalid('path', `${segment} is not valid percent-encoding`);
  }
}

const patterns = new Map<Route, string[]>();

function match(route: Route, segments: string[]): Match[] {
  const pattern = patterns.get(route) ?? route.path.split('/');
  patterns.set(route, pattern);
  if (pattern.length !== segments.length) return [];
  const params = new Map<string, string>();
  for (const [index, segment] of segments.entries()) {
    const expected = pattern[index];
    if (expected?.startsWith('{')) params.set(expected.slice(1, -1), segment);
    else if (expected !== segment) return [];
  }
  return [{ route, params }];
}

/** The most literal route wins, so `summary` is never taken for an id. */
export function findRoute(routes: Route[], method: string, url: string): Match {
  const path = url.replace(/\?.*/, '');
  if (path.endsWith('/')) throw notFound('Path', path);
  const segments = path.split('/').map(decode);
  const matches = routes.flatMap((route) => match(route, segments)).sort((a, b) => a.params.size - b.params.size);
  if (matches.length === 0) throw notFound('Path', path);
  const found = matches.find(({ route }) => route.method === method);
  if (!found) throw new HttpError(405, 'MethodNotAllowed', `${path} does not take ${method}.`, { method });
  return found;
}
