import type { Route } from '../api/route.ts';
import { clusterRoutes } from './routes/clusters.ts';
import { driveRoutes } from './routes/drives.ts';
import { evsRoutes } from './routes/evs.ts';
import { exportRoutes } from './routes/exports.ts';
import { fileSystemRoutes } from './routes/file-systems.ts';
import { filePoolRoutes } from './routes/pools.ts';
import { shareAccessRoutes } from './routes/share-access.ts';
import { shareRoutes } from './routes/shares.ts';

export const fileStorageRoutes: Route[] = [
  ...clusterRoutes,
  ...evsRoutes,
  ...driveRoutes,
  ...filePoolRoutes,
  ...fileSystemRoutes,
  ...shareRoutes,
  ...shareAccessRoutes,
  ...exportRoutes,
];
