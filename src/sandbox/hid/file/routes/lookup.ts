import type { RouteCall } from '../../api/route.ts';
import { byId } from '../../routes/lookup.ts';
import type { Evs } from '../model.ts';

export const CLUSTERS_PATH = '/v1/file/clusters';
export const CLUSTER_PATH = `${CLUSTERS_PATH}/{cluster}`;
export const EVS_PATH = `${CLUSTER_PATH}/evs/{evs}`;
export const SHARE_PATH = `${EVS_PATH}/shares/{share}`;

export const onEvs = <Item extends { evsId: number }>(items: Item[], evs: Evs): Item[] =>
  items.filter(({ evsId }) => evsId === evs.id);

export const clusterIn = ({ estate, param }: RouteCall) => byId(estate.file.clusters, param('cluster'), 'Cluster');

export const evsIn = (call: RouteCall) => byId(clusterIn(call).evs, call.param('evs'), 'EVS');

export const sharesIn = (call: RouteCall) => onEvs(clusterIn(call).shares, evsIn(call));

export const shareIn = (call: RouteCall) => byId(sharesIn(call), call.param('share'), 'Share');
