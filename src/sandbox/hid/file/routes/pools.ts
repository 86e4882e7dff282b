import { z } from 'zod';
import { Conflict } from '../../api/errors.ts';
import {
  bodilessPostRoute,
  createdReply,
  deleteRoute,
  getRoute,
  NO_CONTENT,
  postRoute,
  type Route,
  type RouteCall,
  STORAGE_ROLE_ONLY,
} from '../../api/route.ts';
import { byId } from '../../routes/lookup.ts';
import { GiB } from '../../state/estate.ts';
import { drivesOf, fileSystemsOf } from '../capacity.ts';
import { newPoolId } from '../ids.ts';
import { type Cluster, DRIVE_OK, type FilePool } from '../model.ts';
import { requireAccessAllowed, requireNewName, requireNone } from '../rules.ts';
import { filePoolBody } from '../wire.ts';
import { boundedTextSchema, driveIdsSchema } from './fields.ts';
import { CLUSTER_PATH, clusterInPath } from './lookup.ts';

const POOLS = `${CLUSTER_PATH}/pools`;
const POOL = `${POOLS}/{filePool}`;

// The guide's examples put the whole list in quotes, which its tables and its other lists of drives contradict.
const expansion = z.strictObject({ listOfSystemDrives: driveIdsSchema });
const creation = expansion.extend({ label: boundedTextSchema(255), chunkSizeInGB: z.int().min(1) });

const poolIn = (call: RouteCall) => byId(clusterInPath(call).pools, call.param('filePool'), 'Pool');

/** Takes all of the drives, or none. */
function addDrives(cluster: Cluster, pool: FilePool, ids: number[]): void {
  const drives = ids.map((id) => byId(cluster.drives, id, 'System drive'));
  for (const { id, poolId, allowed, status } of drives) {
    if (poolId !== null) throw new Conflict(`System drive ${id} already belongs to a pool.`);
    if (!allowed) throw new Conflict(`Access to system drive ${id} is denied.`);
    if (status !== DRIVE_OK) throw new Conflict(`System drive ${id} is not healthy.`);
  }
  for (const drive of drives) drive.poolId = pool.id;
}

export const filePoolRoutes: Route[] = [
  getRoute(POOLS, (call) => clusterInPath(call).pools.map((pool) => filePoolBody(clusterInPath(call), pool))),
  getRoute(POOL, (call) => [filePoolBody(clusterInPath(call), poolIn(call))]),

  postRoute(POOLS, STORAGE_ROLE_ONLY, creation, (call, { label, chunkSizeInGB, listOfSystemDrives }) => {
    const cluster = clusterInPath(call);
    requireNewName('Pool', label, cluster.pools);
    const pool = { id: newPoolId(call.estate.file), label, chunkSize: chunkSizeInGB * GiB };
    addDrives(cluster, pool, listOfSystemDrives);
    cluster.pools.push(pool);
    // Only this reply spells the flag with "is".
    const { autoExpansionEnabled, ...body } = filePoolBody(cluster, pool);
    return createdReply({ ...body, isAutoExpansionEnabled: autoExpansionEnabled });
  }),

  postRoute(`${POOL}/expand`, STORAGE_ROLE_ONLY, expansion, (call, { listOfSystemDrives }) => {
    const cluster = clusterInPath(call);
    const pool = poolIn(call);
    requireAccessAllowed(cluster, pool);
    addDrives(cluster, pool, listOfSystemDrives);
    return createdReply(filePoolBody(cluster, pool));
  }),

  deleteRoute(POOL, STORAGE_ROLE_ONLY, (call) => {
    const cluster = clusterInPath(call);
    const pool = poolIn(call);
    requireNone(fileSystemsOf(cluster, pool), `Pool ${pool.label} still has file systems`);
    for (const drive of drivesOf(cluster, pool)) drive.poolId = null;
    cluster.pools = cluster.pools.filter((other) => other !== pool);
    return NO_CONTENT;
  }),

  bodilessPostRoute(`${POOL}/allow-access`, STORAGE_ROLE_ONLY, (call) => {
    for (const drive of drivesOf(clusterInPath(call), poolIn(call))) drive.allowed = true;
  }),

  bodilessPostRoute(`${POOL}/deny-access`, STORAGE_ROLE_ONLY, (call) => {
    const cluster = clusterInPath(call);
    const pool = poolIn(call);
    const mounted = fileSystemsOf(cluster, pool).filter(({ state }) => state === 'mounted');
    requireNone(mounted, `Pool ${pool.label} has mounted file systems`);
    for (const drive of drivesOf(cluster, pool)) drive.allowed = false;
  }),
];
