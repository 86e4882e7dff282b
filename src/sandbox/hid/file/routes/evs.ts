import { z } from 'zod';
import { Conflict, notFound } from '../../api/errors.ts';
import {
  bodilessPostRoute,
  createdReply,
  deleteRoute,
  getRoute,
  NO_CONTENT,
  postRoute,
  type Route,
  type RouteCall,
  SYSTEM_ROLE_ONLY,
} from '../../api/route.ts';
import type { JobStep } from '../../jobs/runner.ts';
import { digits } from '../../routes/fields.ts';
import { lowestFree } from '../../state/estate.ts';
import { newUuid } from '../ids.ts';
import type { Cluster, Evs } from '../model.ts';
import { requireNewName, requireNone } from '../rules.ts';
import { evsBody } from '../wire.ts';
import { address, text } from './fields.ts';
import { CLUSTER_PATH, clusterIn, EVS_PATH, evsIn, onEvs } from './lookup.ts';

const name = text(15);

const creation = z.strictObject({
  name,
  // The guide's example quotes this id. Other numbers that it quotes are integers, as its tables say.
  preferredClusterNodeId: digits.transform(Number),
  ipAddress: address,
  subnetMask: address,
  port: text(256),
});

function setEnabled(call: RouteCall, enabled: boolean): void {
  const evs = evsIn(call);
  if (evs.enabled === enabled) throw new Conflict(`EVS ${evs.name} is already ${enabled ? 'enabled' : 'disabled'}.`);
  evs.enabled = enabled;
}

const renameStep = (cluster: Cluster, evs: Evs, newName: string): JobStep => ({
  title: `Rename EVS ${evs.name} to ${newName}`,
  run: () => {
    const others = cluster.evs.filter((other) => other !== evs);
    if (others.length === cluster.evs.length) throw new Conflict(`EVS ${evs.name} no longer exists.`);
    requireNewName('EVS', newName, others);
    evs.name = newName;
    const parameters = { evsId: String(evs.id) };
    return [{ code: 'RenameEvsPostStepMessage', message: `Renamed EVS ${evs.id} to ${newName}.`, parameters }];
  },
});

export const evsRoutes: Route[] = [
  getRoute(`${CLUSTER_PATH}/evs`, (call) => clusterIn(call).evs.map((evs) => evsBody(clusterIn(call), evs))),
  getRoute(EVS_PATH, (call) => evsBody(clusterIn(call), evsIn(call))),

  postRoute(
    `${CLUSTER_PATH}/evs`,
    SYSTEM_ROLE_ONLY,
    creation,
    (call, { preferredClusterNodeId: nodeId, ipAddress, ...rest }) => {
      const cluster = clusterIn(call);
      if (!cluster.nodeIds.includes(nodeId)) throw notFound('Cluster node', nodeId);
      requireNewName('EVS', rest.name, cluster.evs);
      const holders = call.estate.file.clusters.flatMap((each) => [each, ...each.evs]);
      if (holders.some(({ address }) => address === ipAddress)) throw new Conflict(`Address ${ipAddress} is in use.`);
      // Id 0 belongs to the cluster's own administrative server.
      const id = lowestFree([0, ...cluster.evs.map(({ id }) => id)]);
      const evs = { ...rest, id, uuid: newUuid(call.estate.file), enabled: true, nodeId, address: ipAddress };
      cluster.evs.push(evs);
      return createdReply(evsBody(cluster, evs));
    },
  ),

  deleteRoute(EVS_PATH, SYSTEM_ROLE_ONLY, (call) => {
    const cluster = clusterIn(call);
    const evs = evsIn(call);
    requireNone(onEvs(cluster.fileSystems, evs), `EVS ${evs.name} still has file systems`);
    cluster.evs = cluster.evs.filter((other) => other !== evs);
    return NO_CONTENT;
  }),

  bodilessPostRoute(`${EVS_PATH}/enable`, SYSTEM_ROLE_ONLY, (call) => setEnabled(call, true)),
  bodilessPostRoute(`${EVS_PATH}/disable`, SYSTEM_ROLE_ONLY, (call) => setEnabled(call, false)),

  postRoute(`${EVS_PATH}/rename`, SYSTEM_ROLE_ONLY, z.strictObject({ newName: name }), (call, { newName }) => {
    const step = renameStep(clusterIn(call), evsIn(call), newName);
    return call.startJob({ title: step.title, steps: [step] });
  }),
];
