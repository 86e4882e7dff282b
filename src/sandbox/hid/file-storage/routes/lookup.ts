import type { RouteHandlerContext } from '../../api/route.ts';
import { requireItemWithId } from '../../routes/lookup.ts';
import type { Evs } from '../model.ts';

export const CLUSTERS_PATH = '/v1/file/clusters';
export const CLUSTER_PATH = `${CLUSTERS_PATH}/{cluster}`;
export const EVS_PATH = `${CLUSTER_PATH}/evs/{evs}`;
export const SHARE_PATH = `${EVS_PATH}/shares/{share}`;

export const itemsOnEvs = <Item extends { evsId: number }>(items: Item[], evs: Evs): Item[] =>
  items.filter(({ evsId }) => evsId === evs.id);

export const clusterInPath = ({ estate, param }: RouteHandlerContext) =>
  requireItemWithId(estate.file.clusters, param('cluster'), 'Cluster');

export const evsInPath = (call: RouteHandlerContext) =>
  requireItemWithId(clusterInPath(call).evs, call.param('evs'), 'EVS');

export const sharesOfEvsInPath = (call: RouteHandlerContext) => itemsOnEvs(clusterInPath(call).shares, evsInPath(call));

export const shareInPath = (call: RouteHandlerContext) =>
  requireItemWithId(sharesOfEvsInPath(call), call.param('share'), 'Share');
