import type { Route } from '../api/route.ts';
import { domainRoutes } from './domains.ts';
import { jobRoutes } from './jobs.ts';
import { monitoringRoutes } from './monitoring.ts';
import { poolRoutes } from './pools.ts';
import { portRoutes } from './ports.ts';
import { serverRoutes } from './servers.ts';
import { systemRoutes } from './systems.ts';
import { tierRoutes } from './tiers.ts';
import { tokenRoutes } from './tokens.ts';
import { volumeManagerRoutes } from './volume-manager.ts';
import { volumeRoutes } from './volumes.ts';

export const routes: Route[] = [
  ...tokenRoutes,
  ...systemRoutes,
  ...poolRoutes,
  ...tierRoutes,
  ...portRoutes,
  ...volumeRoutes,
  ...volumeManagerRoutes,
  ...serverRoutes,
  ...domainRoutes,
  ...jobRoutes,
  ...monitoringRoutes,
];
