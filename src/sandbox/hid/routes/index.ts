import type { Route } from '../api/route.ts';
import { diskRoutes } from './disks.ts';
import { domainRoutes } from './domains.ts';
import { jobRoutes } from './jobs.ts';
import { monitoringRoutes } from './monitoring.ts';
import { parityGroupRoutes } from './parity-groups.ts';
import { poolTemplateRoutes } from './pool-templates.ts';
import { poolRoutes } from './pools.ts';
import { portRoutes } from './ports.ts';
import type { ReleaseFormats } from './release-formats.ts';
import { settingsRoutes } from './settings.ts';
import { snmpRoutes } from './snmp.ts';
import { systemRoutes } from './systems.ts';
import { tierRoutes } from './tiers.ts';
import { tokenRoutes } from './tokens.ts';
import { userRoutes } from './users.ts';
import { volumeManagerRoutes } from './volume-manager.ts';
import { volumeRoutes } from './volumes.ts';

/** The routes that every release has at the same path. */
export const commonRoutes = (formats: ReleaseFormats): Route[] => [
  ...tokenRoutes,
  ...systemRoutes(formats),
  ...settingsRoutes,
  ...diskRoutes,
  ...parityGroupRoutes(formats),
  ...poolRoutes(formats),
  ...poolTemplateRoutes(formats),
  ...tierRoutes,
  ...portRoutes(formats),
  ...volumeRoutes(formats),
  ...volumeManagerRoutes(formats),
  ...snmpRoutes(formats),
  ...domainRoutes(formats),
  ...userRoutes,
  ...jobRoutes(formats),
  ...monitoringRoutes,
];
