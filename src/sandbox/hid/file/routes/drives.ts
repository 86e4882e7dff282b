import { z } from 'zod';
import { Conflict } from '../../api/errors.ts';
import { getRoute, NO_CONTENT, postRoute, type Route, STORAGE_ROLE_ONLY } from '../../api/route.ts';
import { byId } from '../../routes/lookup.ts';
import { driveBody } from '../wire.ts';
import { driveIdsSchema } from './fields.ts';
import { CLUSTER_PATH, clusterInPath } from './lookup.ts';

const DRIVES = `${CLUSTER_PATH}/system-drives`;

const accessRoute = (verb: string, allowed: boolean): Route =>
  postRoute(
    `${DRIVES}/${verb}-access`,
    STORAGE_ROLE_ONLY,
    z.strictObject({ listOfSystemDrives: driveIdsSchema }),
    (call, body) => {
      const drives = body.listOfSystemDrives.map((id) => byId(clusterInPath(call).drives, id, 'System drive'));
      const pooled = drives.find(({ poolId }) => poolId !== null);
      if (pooled && !allowed) throw new Conflict(`System drive ${pooled.id} belongs to a pool.`);
      for (const drive of drives) drive.allowed = allowed;
      return NO_CONTENT;
    },
  );

export const driveRoutes: Route[] = [
  getRoute(DRIVES, (call) => clusterInPath(call).drives.map((drive) => driveBody(clusterInPath(call), drive))),
  getRoute(`${DRIVES}/{drive}`, (call) => [
    driveBody(clusterInPath(call), byId(clusterInPath(call).drives, call.param('drive'), 'System drive')),
  ]),
  accessRoute('allow', true),
  accessRoute('deny', false),
];
