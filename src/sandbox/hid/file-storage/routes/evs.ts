import { z } from 'zod';
import { ConflictRefusal, notFoundError } from '../../api/errors.ts';
import {
  bodilessPostRoute,
  createdReply,
  deleteRoute,
  getRoute,
  NO_CONTENT_REPLY,
  postRoute,
  type Route,
  type RouteHandlerContext,
  SYSTEM_ROLE_ONLY,
} from '../../api/route.ts';
import type { JobStep } from '../../jobs/runner.ts';
import { digitStringSchema } from '../../routes/fields.ts';
import { lowestFreeNumber } from '../../state/estate.ts';
import { newUuid } from '../ids.ts';
import type { Cluster, Evs } from '../model.ts';
import { evsBody } from '../reply-bodies.ts';
import { requireNoDependents, requireUnusedName } from '../rules.ts';
import { addressSchema, boundedTextSchemaFor } from './fields.ts';
import { CLUSTER_PATH, EVS_PATH, itemsOnEvs, requireClusterInPath, requireEvsInPath } from './lookup.ts';

const name = boundedTextSchemaFor(15);

const creation = z.strictObject({
  name,
  // The guide's example quotes this id. Other numbers that it quotes are integers, as its tables say.
  preferredClusterNodeId: digitStringSchema.transform(Number),
  ipAddress: addressSchema,
  subnetMask: addressSchema,
  port: boundedTextSchemaFor(256),
});

function setEnabled(call: RouteHandlerContext, enabled: boolean): void {
  const evs = requireEvsInPath(call);
  if (evs.enabled === enabled)
    throw new ConflictRefusal(`EVS ${evs.name} is already ${enabled ? 'enabled' : 'disabled'}.`);
  evs.enabled = enabled;
}

const renameStep = (cluster: Cluster, evs: Evs, newName: string): JobStep => ({
  title: `Rename EVS ${evs.name} to ${newName}`,
  run: () => {
    const others = cluster.evs.filter((other) => other !== evs);
    if (others.length === cluster.evs.length) throw new ConflictRefusal(`EVS ${evs.name} no longer exists.`);
    requireUnusedName('EVS', newName, others);
    evs.name = newName;
    const parameters = { evsId: String(evs.id) };
    return [{ code: 'RenameEvsPostStepMessage', message: `Renamed EVS ${evs.id} to ${newName}.`, parameters }];
  },
});

export const evsRoutes: Route[] = [
  getRoute(`${CLUSTER_PATH}/evs`, (call) =>
    requireClusterInPath(call).evs.map((evs) => evsBody(requireClusterInPath(call), evs)),
  ),
  getRoute(EVS_PATH, (call) => evsBody(requireClusterInPath(call), requireEvsInPath(call))),

  postRoute(
    `${CLUSTER_PATH}/evs`,
    SYSTEM_ROLE_ONLY,
    creation,
    (call, { preferredClusterNodeId: nodeId, ipAddress, ...rest }) => {
      const cluster = requireClusterInPath(call);
      if (!cluster.nodeIds.includes(nodeId)) throw notFoundError('Cluster node', nodeId);
      requireUnusedName('EVS', rest.name, cluster.evs);
      const holders = call.estate.file.clusters.flatMap((each) => [each, ...each.evs]);
      if (holders.some(({ address }) => address === ipAddress))
        throw new ConflictRefusal(`Address ${ipAddress} is in use.`);
      // Id 0 belongs to the cluster's own administrative server.
      const id = lowestFreeNumber([0, ...cluster.evs.map(({ id }) => id)]);
      const evs = { ...rest, id, uuid: newUuid(call.estate.file), enabled: true, nodeId, address: ipAddress };
      cluster.evs.push(evs);
      return createdReply(evsBody(cluster, evs));
    },
  ),

  deleteRoute(EVS_PATH, SYSTEM_ROLE_ONLY, (call) => {
    const cluster = requireClusterInPath(call);
    const evs = requireEvsInPath(call);
    requireNoDependents(itemsOnEvs(cluster.fileSystems, evs), `EVS ${evs.name} still has file systems`);
    cluster.evs = cluster.evs.filter((other) => other !== evs);
    return NO_CONTENT_REPLY;
  }),

  bodilessPostRoute(`${EVS_PATH}/enable`, SYSTEM_ROLE_ONLY, (call) => setEnabled(call, true)),
  bodilessPostRoute(`${EVS_PATH}/disable`, SYSTEM_ROLE_ONLY, (call) => setEnabled(call, false)),

  postRoute(`${EVS_PATH}/rename`, SYSTEM_ROLE_ONLY, z.strictObject({ newName: name }), (call, { newName }) => {
    const step = renameStep(requireClusterInPath(call), requireEvsInPath(call), newName);
    return call.startJob({ title: step.title, steps: [step] });
  }),
];
