import { z } from 'zod';
import { ConflictRefusal } from '../../api/errors.ts';
import { getRoute, NO_CONTENT_REPLY, postRoute, type Route, STORAGE_ROLE_ONLY } from '../../api/route.ts';
import { requireItemWithId } from '../../routes/lookup.ts';
import { driveBody } from '../reply-bodies.ts';
import { driveIdsSchema } from './fields.ts';
import { CLUSTER_PATH, requireClusterInPath } from './lookup.ts';

const DRIVES = `${CLUSTER_PATH}/system-drives`;

const accessRoute = (verb: string, allowed: boolean): Route =>
  postRoute(
    `${DRIVES}/${verb}-access`,
    STORAGE_ROLE_ONLY,
    z.strictObject({ listOfSystemDrives: driveIdsSchema }),
    (call, body) => {
      const drives = body.listOfSystemDrives.map((id) =>
        requireItemWithId(requireClusterInPath(call).drives, id, 'System drive'),
      );
      const pooled = drives.find(({ poolId }) => poolId !== null);
      if (pooled && !allowed) throw new ConflictRefusal(`System drive ${pooled.id} belongs to a pool.`);
      for (const drive of drives) drive.allowed = allowed;
      return NO_CONTENT_REPLY;
    },
  );

export const driveRoutes: Route[] = [
  getRoute(DRIVES, (call) =>
    requireClusterInPath(call).drives.map((drive) => driveBody(requireClusterInPath(call), drive)),
  ),
  getRoute(`${DRIVES}/{drive}`, (call) => [
    driveBody(
      requireClusterInPath(call),
      requireItemWithId(requireClusterInPath(call).drives, call.param('drive'), 'System drive'),
    ),
  ]),
  accessRoute('allow', true),
  accessRoute('deny', false),
];
