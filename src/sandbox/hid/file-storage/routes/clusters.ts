import { z } from 'zod';
import { ConflictRefusal } from '../../api/errors.ts';
import {
  createdReply,
  deleteRoute,
  getRoute,
  NO_CONTENT_REPLY,
  postRoute,
  type Route,
  SYSTEM_ROLE_ONLY,
} from '../../api/route.ts';
import { OperationRefused } from '../../state/estate.ts';
import type { Cluster } from '../model.ts';
import { clusterBody } from '../reply-bodies.ts';
import { addressSchema } from './fields.ts';
import { CLUSTER_PATH, CLUSTERS_PATH, requireClusterInPath } from './lookup.ts';

const connection = z
  .strictObject({ username: z.string().min(1), password: z.string().min(1), ipAddress: addressSchema })
  .partial();

// The guide's table marks both credentials as required, but the note under it lets any one field do.
const update = connection.refine((body) => Object.keys(body).length > 0, 'give username, password or ipAddress');

function requireFreeAddress(clusters: Cluster[], wanted: string | undefined): void {
  const holder = clusters.find(({ address }) => address === wanted);
  if (holder) throw new ConflictRefusal(`Cluster ${holder.id} is already at ${wanted}.`);
}

export const clusterRoutes: Route[] = [
  getRoute(CLUSTERS_PATH, ({ estate }) => estate.file.clusters.map(clusterBody)),
  getRoute(CLUSTER_PATH, (call) => clusterBody(requireClusterInPath(call))),

  postRoute(
    CLUSTERS_PATH,
    SYSTEM_ROLE_ONLY,
    connection,
    ({ estate: { file } }, { username = '', password = '', ipAddress }) => {
      requireFreeAddress(file.clusters, ipAddress);
      const cluster = file.waiting.find(({ address }) => address === ipAddress);
      if (!cluster) throw new OperationRefused(`No cluster answers at ${ipAddress ?? 'an empty address'}.`);
      if (username !== cluster.username || password !== cluster.password) {
        // Careless on purpose: a client has to keep this from people and logs.
        throw new OperationRefused(`The cluster at ${ipAddress} refused user ${username} with password ${password}.`);
      }
      file.waiting = file.waiting.filter((other) => other !== cluster);
      file.clusters.push(cluster);
      return createdReply(clusterBody(cluster));
    },
  ),

  postRoute(CLUSTER_PATH, SYSTEM_ROLE_ONLY, update, (call, { ipAddress, ...credentials }) => {
    const cluster = requireClusterInPath(call);
    const { clusters, waiting } = call.estate.file;
    if (ipAddress !== cluster.address) requireFreeAddress([...clusters, ...waiting], ipAddress);
    Object.assign(cluster, credentials, { address: ipAddress ?? cluster.address });
    return createdReply(clusterBody(cluster));
  }),

  // HID only stops managing the cluster, which keeps its contents and can be added again.
  deleteRoute(CLUSTER_PATH, SYSTEM_ROLE_ONLY, (call) => {
    const { file } = call.estate;
    const cluster = requireClusterInPath(call);
    file.clusters = file.clusters.filter((other) => other !== cluster);
    file.waiting.push(cluster);
    return NO_CONTENT_REPLY;
  }),
];
