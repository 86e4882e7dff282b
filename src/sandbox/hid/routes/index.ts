import type { Route } from '../api/route.ts';
import { diskRoutes } from './disks.ts';
import { domainRoutes } from './domains.ts';
import type { Forms } from './forms.ts';
import { jobRoutes } from './jobs.ts';
import { monitoringRoutes } from './monitoring.ts';
import { parityGroupRoutes } from './parity-groups.ts';
import { poolTemplateRoutes } from './pool-templates.ts';
import { poolRoutes } from './pools.ts';
import { portRoutes } from './ports.ts';
import { settingsRoutes } from './settings.ts';
import { snmpRoutes } from './snmp.ts';
import { systemRoutes } from './systems.ts';
import { tierRoutes } from './tiers.ts';
import { tokenRoutes } from './tokens.ts';
import { userRoutes } from './users.ts';
import { volumeManagerRoutes } from './volume-manager.ts';
import { volumeRoutes } from './volumes.ts';

/** The routes that every release has at the same path. */
export const commonRoutes = (forms: Forms): Route[] => [
  ...tokenRoutes,
  ...systemRoutes(forms),
  ...settingsRoutes,
  ...diskRoutes,
  ...parityGroupRoutes(forms),
  ...poolRoutes(forms),
  ...poolTemplateRoutes(forms),
  ...tierRoutes,
  ...portRoutes(forms),
  ...volumeRoutes(forms),
  ...volumeManagerRoutes(forms),
  ...snmpRoutes(forms),
  ...domainRoutes(forms),
  ...userRoutes,
  ...jobRoutes(forms),
  ...monitoringRoutes,
];
