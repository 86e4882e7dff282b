import { z } from 'zod';
import { ConflictRefusal } from '../../api/errors.ts';
import {
  bodilessPostRoute,
  createdReply,
  deleteRoute,
  getRoute,
  NO_CONTENT_REPLY,
  postRoute,
  type Route,
  type RouteHandlerContext,
  STORAGE_ROLE_ONLY,
} from '../../api/route.ts';
import { requireItemWithId } from '../../routes/lookup.ts';
import { GiB } from '../../state/estate.ts';
import { drivesOfFilePool, fileSystemsOfFilePool } from '../capacity.ts';
import { newFilePoolId } from '../ids.ts';
import { type Cluster, DRIVE_STATUS_OK, type FilePool } from '../model.ts';
import { filePoolBody } from '../reply-bodies.ts';
import { requireAccessToFilePool, requireNoDependents, requireUnusedName } from '../rules.ts';
import { boundedTextSchemaFor, driveIdsSchema } from './fields.ts';
import { CLUSTER_PATH, requireClusterInPath } from './lookup.ts';

const POOLS = `${CLUSTER_PATH}/pools`;
const POOL = `${POOLS}/{filePool}`;

// The guide's examples put the whole list in quotes, which its tables and its other lists of drives contradict.
const expansion = z.strictObject({ listOfSystemDrives: driveIdsSchema });
const creation = expansion.extend({ label: boundedTextSchemaFor(255), chunkSizeInGB: z.int().min(1) });

const poolIn = (call: RouteHandlerContext) =>
  requireItemWithId(requireClusterInPath(call).pools, call.param('filePool'), 'Pool');

/** Takes all of the drives, or none. */
function addDrives(cluster: Cluster, pool: FilePool, ids: number[]): void {
  const drives = ids.map((id) => requireItemWithId(cluster.drives, id, 'System drive'));
  for (const { id, poolId, allowed, status } of drives) {
    if (poolId !== null) throw new ConflictRefusal(`System drive ${id} already belongs to a pool.`);
    if (!allowed) throw new ConflictRefusal(`Access to system drive ${id} is denied.`);
    if (status !== DRIVE_STATUS_OK) throw new ConflictRefusal(`System drive ${id} is not healthy.`);
  }
  for (const drive of drives) drive.poolId = pool.id;
}

export const filePoolRoutes: Route[] = [
  getRoute(POOLS, (call) =>
    requireClusterInPath(call).pools.map((pool) => filePoolBody(requireClusterInPath(call), pool)),
  ),
  getRoute(POOL, (call) => [filePoolBody(requireClusterInPath(call), poolIn(call))]),

  postRoute(POOLS, STORAGE_ROLE_ONLY, creation, (call, { label, chunkSizeInGB, listOfSystemDrives }) => {
    const cluster = requireClusterInPath(call);
    requireUnusedName('Pool', label, cluster.pools);
    const pool = { id: newFilePoolId(call.estate.file), label, chunkSize: chunkSizeInGB * GiB };
    addDrives(cluster, pool, listOfSystemDrives);
    cluster.pools.push(pool);
    // Only this reply spells the flag with "is".
    const { autoExpansionEnabled, ...body } = filePoolBody(cluster, pool);
    return createdReply({ ...body, isAutoExpansionEnabled: autoExpansionEnabled });
  }),

  postRoute(`${POOL}/expand`, STORAGE_ROLE_ONLY, expansion, (call, { listOfSystemDrives }) => {
    const cluster = requireClusterInPath(call);
    const pool = poolIn(call);
    requireAccessToFilePool(cluster, pool);
    addDrives(cluster, pool, listOfSystemDrives);
    return createdReply(filePoolBody(cluster, pool));
  }),

  deleteRoute(POOL, STORAGE_ROLE_ONLY, (call) => {
    const cluster = requireClusterInPath(call);
    const pool = poolIn(call);
    requireNoDependents(fileSystemsOfFilePool(cluster, pool), `Pool ${pool.label} still has file systems`);
    for (const drive of drivesOfFilePool(cluster, pool)) drive.poolId = null;
    cluster.pools = cluster.pools.filter((other) => other !== pool);
    return NO_CONTENT_REPLY;
  }),

  bodilessPostRoute(`${POOL}/allow-access`, STORAGE_ROLE_ONLY, (call) => {
    for (const drive of drivesOfFilePool(requireClusterInPath(call), poolIn(call))) drive.allowed = true;
  }),

  bodilessPostRoute(`${POOL}/deny-access`, STORAGE_ROLE_ONLY, (call) => {
    const cluster = requireClusterInPath(call);
    const pool = poolIn(call);
    const mounted = fileSystemsOfFilePool(cluster, pool).filter(({ state }) => state === 'mounted');
    requireNoDependents(mounted, `Pool ${pool.label} has mounted file systems`);
    for (const drive of drivesOfFilePool(cluster, pool)) drive.allowed = false;
  }),
];
