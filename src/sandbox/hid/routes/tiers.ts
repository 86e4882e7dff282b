import { type Route, read } from '../api/route.ts';
import { tierBody } from '../wire/pools.ts';

export const tierRoutes: Route[] = [
  read('/v1/templates/tiers', ({ estate }) => ({ tiers: estate.tiers.map(tierBody) })),
];
