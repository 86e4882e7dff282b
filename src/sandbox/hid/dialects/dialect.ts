import { operationNameOfRoute, type Route } from '../api/route.ts';
import type { ReleaseFormats } from '../routes/release-formats.ts';
import type { StorageEstate } from '../state/estate.ts';

/** One release of the API. It takes one form of each request, and has no routes but its own. */
export type Dialect = {
  formats: ReleaseFormats;
  routes: Route[];
  /** Whether work on this path is done at once, where a 2015 server might start a job. */
  isSynchronous: (path: string) => boolean;
  /** Respells words that turn up in many replies. Error replies are alike in every release, and do not come here. */
  reword: (body: unknown) => unknown;
  extendSeed?: (estate: StorageEstate) => void;
};

/** The same routes, with each one that `changes` names by its operation replaced. */
export function withAmendedRoutes(routes: Route[], changes: Record<string, (route: Route) => Route>): Route[] {
  const unknown = Object.keys(changes).find((operation) => !routes.map(operationNameOfRoute).includes(operation));
  if (unknown) throw new Error(`There is no route ${unknown} to amend.`);
  return routes.map((route) => changes[operationNameOfRoute(route)]?.(route) ?? route);
}
