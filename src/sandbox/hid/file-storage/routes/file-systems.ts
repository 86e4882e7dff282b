import { z } from 'zod';
import { ConflictRefusal } from '../../api/errors.ts';
import {
  bodilessPostRoute,
  createdReply,
  deleteRoute,
  getRoute,
  NO_CONTENT_REPLY,
  okReply,
  postRoute,
  type Route,
  type RouteHandlerContext,
  STORAGE_ROLE_ONLY,
} from '../../api/route.ts';
import { requireItemWithId } from '../../routes/lookup.ts';
import { TiB } from '../../state/estate.ts';
import { filePoolUsage } from '../capacity.ts';
import { newFileSystemId } from '../ids.ts';
import type { FileSystem } from '../model.ts';
import { fileSystemBody } from '../reply-bodies.ts';
import {
  requireAccessToFilePool,
  requireEvsEnabled,
  requireMounted,
  requireNoDependents,
  requireUnmounted,
  requireUnusedName,
} from '../rules.ts';
import { boundedTextSchemaFor } from './fields.ts';
import { CLUSTER_PATH, requireClusterInPath } from './lookup.ts';

const FILE_SYSTEMS = `${CLUSTER_PATH}/file-systems`;
const FILE_SYSTEM = `${FILE_SYSTEMS}/{fileSystem}`;

const formatting = z.strictObject({ blockSizeInKiloBytes: z.literal([4, 32]).optional() });

const creation = formatting.extend({
  label: boundedTextSchemaFor(255),
  storagePoolId: boundedTextSchemaFor(255),
  capacityInBytes: z.int().min(1).max(TiB),
  enterpriseVirtualServerId: z.string().min(1),
  format: z.boolean().optional(),
});

const fileSystemIn = (call: RouteHandlerContext) =>
  requireItemWithId(requireClusterInPath(call).fileSystems, call.param('fileSystem'), 'File system');

export const fileSystemRoutes: Route[] = [
  getRoute(FILE_SYSTEMS, (call) =>
    requireClusterInPath(call).fileSystems.map((each) => fileSystemBody(requireClusterInPath(call), each)),
  ),
  getRoute(FILE_SYSTEM, (call) => [fileSystemBody(requireClusterInPath(call), fileSystemIn(call))]),

  postRoute(FILE_SYSTEMS, STORAGE_ROLE_ONLY, creation, (call, body) => {
    const cluster = requireClusterInPath(call);
    const pool = requireItemWithId(cluster.pools, body.storagePoolId, 'Pool');
    // The guide describes this field as a name, but replies hold the id in it, and the name in another.
    const evs = requireItemWithId(cluster.evs, body.enterpriseVirtualServerId, 'EVS');
    requireUnusedName('File system', body.label, cluster.fileSystems);
    requireAccessToFilePool(cluster, pool);
    const { free } = filePoolUsage(cluster, pool);
    if (body.capacityInBytes > free) throw new ConflictRefusal(`Pool ${pool.label} has only ${free} bytes free.`);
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
    return createdReply(fileSystemBody(cluster, fileSystem));
  }),

  deleteRoute(FILE_SYSTEM, STORAGE_ROLE_ONLY, (call) => {
    const cluster = requireClusterInPath(call);
    const fileSystem = fileSystemIn(call);
    requireUnmounted(fileSystem);
    const dependents = [...cluster.shares, ...cluster.exports].filter((each) => each.fileSystemId === fileSystem.id);
    requireNoDependents(dependents, `File system ${fileSystem.label} still has shares or exports`);
    cluster.fileSystems = cluster.fileSystems.filter((other) => other !== fileSystem);
    return NO_CONTENT_REPLY;
  }),

  bodilessPostRoute(`${FILE_SYSTEM}/mount`, STORAGE_ROLE_ONLY, (call) => {
    const cluster = requireClusterInPath(call);
    const fileSystem = fileSystemIn(call);
    requireUnmounted(fileSystem);
    if (fileSystem.state === 'unformatted')
      throw new ConflictRefusal(`File system ${fileSystem.label} is not formatted.`);
    requireEvsEnabled(requireItemWithId(cluster.evs, fileSystem.evsId, 'EVS'));
    requireAccessToFilePool(cluster, requireItemWithId(cluster.pools, fileSystem.poolId, 'Pool'));
    fileSystem.state = 'mounted';
  }),

  bodilessPostRoute(`${FILE_SYSTEM}/unmount`, STORAGE_ROLE_ONLY, (call) => {
    const fileSystem = fileSystemIn(call);
    requireMounted(fileSystem);
    fileSystem.state = 'unmounted';
  }),

  postRoute(`${FILE_SYSTEM}/format`, STORAGE_ROLE_ONLY, formatting, (call, { blockSizeInKiloBytes }) => {
    const cluster = requireClusterInPath(call);
    const fileSystem = fileSystemIn(call);
    requireUnmounted(fileSystem);
    requireAccessToFilePool(cluster, requireItemWithId(cluster.pools, fileSystem.poolId, 'Pool'));
    fileSystem.state = 'unmounted';
    fileSystem.used = 0;
    fileSystem.blockSizeKiB = blockSizeInKiloBytes ?? fileSystem.blockSizeKiB;
    // The guide's reply to this request stops short of the configuration.
    const { configuration: _, ...body } = fileSystemBody(cluster, fileSystem);
    return okReply(body);
  }),
];
