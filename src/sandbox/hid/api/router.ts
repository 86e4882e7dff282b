import { HttpError, invalidFieldError, notFoundError } from './errors.ts';
import type { Route } from './route.ts';

type Match = { route: Route; params: Map<string, string> };

function decode(segment: string): string {
  if (!segment.includes('%')) return segment;
  try {
    return decodeURIComponent(segment);
  } catch {
    throw invalidFieldError('path', `${segment} is not valid percent-encoding`);
  }
}

type Pattern = { route: Route; parts: string[] };

const patterns = new WeakMap<Route[], Pattern[][]>();

/** The routes whose paths have so many segments. */
function patternsOf(routes: Route[], length: number): Pattern[] {
  const byLength = patterns.get(routes) ?? [];
  patterns.set(routes, byLength);
  byLength[length] ??= routes
    .map((route) => ({ route, parts: route.path.split('/') }))
    .filter(({ parts }) => parts.length === length);
  return byLength[length];
}

const fits = ({ parts }: Pattern, segments: string[]): boolean =>
  parts.every((part, index) => part === segments[index] || part.startsWith('{'));

function matchOf({ route, parts }: Pattern, segments: string[]): Match {
  const params = new Map<string, string>();
  for (const [index, segment] of segments.entries()) {
    const part = parts[index];
    if (part?.startsWith('{')) params.set(part.slice(1, -1), segment);
  }
  return { route, params };
}

/** The most literal route wins, so `summary` is never taken for an id. */
export function requireRouteFor(routes: Route[], method: string, url: string): Match {
  const path = url.replace(/\?.*/, '');
  if (path.endsWith('/')) throw notFoundError('Path', path);
  const segments = path.split('/').map(decode);
  const matches = patternsOf(routes, segments.length)
    .filter((pattern) => fits(pattern, segments))
    .map((pattern) => matchOf(pattern, segments))
    .sort((a, b) => a.params.size - b.params.size);
  if (matches.length === 0) throw notFoundError('Path', path);
  const found = matches.find(({ route }) => route.method === method);
  if (!found) throw new HttpError(405, 'MethodNotAllowed', `${path} does not take ${method}.`, { method });
  return found;
}
