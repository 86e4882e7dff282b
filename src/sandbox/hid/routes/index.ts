import type { Route } from '../api/route.ts';
import { fileRoutes } from '../file/routes.ts';
import { diskRoutes } from './disks.ts';
import { domainRoutes } from './domains.ts';
import { fabricRoutes } from './fabrics.ts';
import { jobRoutes } from './jobs.ts';
import { monitoringRoutes } from './monitoring.ts';
import { parityGroupRoutes } from './parity-groups.ts';
import { poolTemplateRoutes } from './pool-templates.ts';
import { poolRoutes } from './pools.ts';
import { portRoutes } from './ports.ts';
import { serverRoutes } from './servers.ts';
import { settingsRoutes } from './settings.ts';
import { snmpRoutes } from './snmp.ts';
import { systemRoutes } from './systems.ts';
import { tierRoutes } from './tiers.ts';
import { tokenRoutes } from './tokens.ts';
import { userRoutes } from './users.ts';
import { volumeManagerRoutes } from './volume-manager.ts';
import { volumeRoutes } from './volumes.ts';

export const routes: Route[] = [
  ...tokenRoutes,
  ...systemRoutes,
  ...settingsRoutes,
  ...diskRoutes,
  ...parityGroupRoutes,
  ...poolRoutes,
  ...poolTemplateRoutes,
  ...tierRoutes,
  ...portRoutes,
  ...volumeRoutes,
  ...volumeManagerRoutes,
  ...fileRoutes,
  ...serverRoutes,
  ...fabricRoutes,
  ...snmpRoutes,
  ...domainRoutes,
  ...userRoutes,
  ...jobRoutes,
  ...monitoringRoutes,
];
