import { z } from 'zod';
import { Conflict } from '../../api/errors.ts';
import {
  action,
  created,
  NO_CONTENT,
  post,
  type Route,
  type RouteCall,
  read,
  remove,
  STORAGE,
} from '../../api/route.ts';
import { byId } from '../../routes/lookup.ts';
import { GiB } from '../../state/estate.ts';
import { drivesOf, fileSystemsOf } from '../capacity.ts';
import { newPoolId } from '../ids.ts';
import { type Cluster, DRIVE_OK, type FilePool } from '../model.ts';
import { requireAccessible, requireNewName, requireNone } from '../rules.ts';
import { poolBody } from '../wire.ts';
import { driveIds, text } from './fields.ts';
import { CLUSTER, clusterIn } from './lookup.ts';

const POOLS = `${CLUSTER}/pools`;
const POOL = `${POOLS}/{filePool}`;

// The guide's examples put the whole list in quotes, which its tables and its other lists of drives contradict.
const expansion = z.strictObject({ listOfSystemDrives: driveIds });
const creation = expansion.extend({ label: text(255), chunkSizeInGB: z.int().min(1) });

const poolIn = (call: RouteCall) => byId(clusterIn(call).pools, call.param('filePool'), 'Pool');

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

export const poolRoutes: Route[] = [
  read(POOLS, (call) => clusterIn(call).pools.map((pool) => poolBody(clusterIn(call), pool))),
  read(POOL, (call) => [poolBody(clusterIn(call), poolIn(call))]),

  post(POOLS, STORAGE, creation, (call, { label, chunkSizeInGB, listOfSystemDrives }) => {
    const cluster = clusterIn(call);
    requireNewName('Pool', label, cluster.pools);
    const pool = { id: newPoolId(call.estate.file), label, chunkSize: chunkSizeInGB * GiB };
    addDrives(cluster, pool, listOfSystemDrives);
    cluster.pools.push(pool);
    // Only this reply spells the flag with "is".
    const { autoExpansionEnabled, ...body } = poolBody(cluster, pool);
    return created({ ...body, isAutoExpansionEnabled: autoExpansionEnabled });
  }),

  post(`${POOL}/expand`, STORAGE, expansion, (call, { listOfSystemDrives }) => {
    const cluster = clusterIn(call);
    const pool = poolIn(call);
    requireAccessible(cluster, pool);
    addDrives(cluster, pool, listOfSystemDrives);
    return created(poolBody(cluster, pool));
  }),

  remove(POOL, STORAGE, (call) => {
    const cluster = clusterIn(call);
    const pool = poolIn(call);
    requireNone(fileSystemsOf(cluster, pool), `Pool ${pool.label} still has file systems`);
    for (const drive of drivesOf(cluster, pool)) drive.poolId = null;
    cluster.pools = cluster.pools.filter((other) => other !== pool);
    return NO_CONTENT;
  }),

  action(`${POOL}/allow-access`, STORAGE, (call) => {
    for (const drive of drivesOf(clusterIn(call), poolIn(call))) drive.allowed = true;
  }),

  action(`${POOL}/deny-access`, STORAGE, (call) => {
    const cluster = clusterIn(call);
    const pool = poolIn(call);
    const mounted = fileSystemsOf(cluster, pool).filter(({ state }) => state === 'mounted');
    requireNone(mounted, `Pool ${pool.label} has mounted file systems`);
    for (const drive of drivesOf(cluster, pool)) drive.allowed = false;
  }),
];
