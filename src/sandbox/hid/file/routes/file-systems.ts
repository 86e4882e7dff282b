import { z } from 'zod';
import { Conflict } from '../../api/errors.ts';
import {
  action,
  created,
  NO_CONTENT,
  ok,
  post,
  type Route,
  type RouteCall,
  read,
  remove,
  STORAGE,
} from '../../api/route.ts';
import { byId } from '../../routes/lookup.ts';
import { TiB } from '../../state/estate.ts';
import { usageOf } from '../capacity.ts';
import { newFileSystemId } from '../ids.ts';
import type { FileSystem } from '../model.ts';
import {
  requireAccessible,
  requireEnabled,
  requireMounted,
  requireNewName,
  requireNone,
  requireUnmounted,
} from '../rules.ts';
import { fileSystemBody } from '../wire.ts';
import { text } from './fields.ts';
import { CLUSTER, clusterIn } from './lookup.ts';

const FILE_SYSTEMS = `${CLUSTER}/file-systems`;
const FILE_SYSTEM = `${FILE_SYSTEMS}/{fileSystem}`;

const formatting = z.strictObject({ blockSizeInKiloBytes: z.literal([4, 32]).optional() });

const creation = formatting.extend({
  label: text(255),
  storagePoolId: text(255),
  capacityInBytes: z.int().min(1).max(TiB),
  enterpriseVirtualServerId: z.string().min(1),
  format: z.boolean().optional(),
});

const fileSystemIn = (call: RouteCall) => byId(clusterIn(call).fileSystems, call.param('fileSystem'), 'File system');

export const fileSystemRoutes: Route[] = [
  read(FILE_SYSTEMS, (call) => clusterIn(call).fileSystems.map((each) => fileSystemBody(clusterIn(call), each))),
  read(FILE_SYSTEM, (call) => [fileSystemBody(clusterIn(call), fileSystemIn(call))]),

  post(FILE_SYSTEMS, STORAGE, creation, (call, body) => {
    const cluster = clusterIn(call);
    const pool = byId(cluster.pools, body.storagePoolId, 'Pool');
    // The guide describes this field as a name, but replies hold the id in it, and the name in another.
    const evs = byId(cluster.evs, body.enterpriseVirtualServerId, 'EVS');
    requireNewName('File system', body.label, cluster.fileSystems);
    requireAccessible(cluster, pool);
    const { free } = usageOf(cluster, pool);
    if (body.capacityInBytes > free) throw new Conflict(`Pool ${pool.label} has only ${free} bytes free.`);
    const fileSystem: FileSystem = {
      id: newFileSystemId(call.estate.file),
      label: body.label,
      poolId: pool.id,
      evsId: evs.id,
      capacity: body.capacityInBytes,
      used: 0,
      blockSizeKiB: body.blockSizeInKiloBytes ?? 32,
      state: body.format ? 'unmounted' : 'unformatted',
    };
    cluster.fileSystems.push(fileSystem);
    return created(fileSystemBody(cluster, fileSystem));
  }),

  remove(FILE_SYSTEM, STORAGE, (call) => {
    const cluster = clusterIn(call);
    const fileSystem = fileSystemIn(call);
    requireUnmounted(fileSystem);
    const dependents = [...cluster.shares, ...cluster.exports].filter((each) => each.fileSystemId === fileSystem.id);
    requireNone(dependents, `File system ${fileSystem.label} still has shares or exports`);
    cluster.fileSystems = cluster.fileSystems.filter((other) => other !== fileSystem);
    return NO_CONTENT;
  }),

  action(`${FILE_SYSTEM}/mount`, STORAGE, (call) => {
    const cluster = clusterIn(call);
    const fileSystem = fileSystemIn(call);
    requireUnmounted(fileSystem);
    if (fileSystem.state === 'unformatted') throw new Conflict(`File system ${fileSystem.label} is not formatted.`);
    requireEnabled(byId(cluster.evs, fileSystem.evsId, 'EVS'));
    requireAccessible(cluster, byId(cluster.pools, fileSystem.poolId, 'Pool'));
    fileSystem.state = 'mounted';
  }),

  action(`${FILE_SYSTEM}/unmount`, STORAGE, (call) => {
    const fileSystem = fileSystemIn(call);
    requireMounted(fileSystem);
    fileSystem.state = 'unmounted';
  }),

  post(`${FILE_SYSTEM}/format`, STORAGE, formatting, (call, { blockSizeInKiloBytes }) => {
    const cluster = clusterIn(call);
    const fileSystem = fileSystemIn(call);
    requireUnmounted(fileSystem);
    requireAccessible(cluster, byId(cluster.pools, fileSystem.poolId, 'Pool'));
    fileSystem.state = 'unmounted';
    fileSystem.used = 0;
    fileSystem.blockSizeKiB = blockSizeInKiloBytes ?? fileSystem.blockSizeKiB;
    // The guide's reply to this request stops short of the configuration.
    const { configuration: _, ...body } = fileSystemBody(cluster, fileSystem);
    return ok(body);
  }),
];
