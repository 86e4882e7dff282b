import type { RouteHandlerContext } from '../../api/route.ts';
import { requireItemWithId } from '../../routes/lookup.ts';
import type { Evs } from '../model.ts';

export const CLUSTERS_PATH = '/v1/file/clusters';
export const CLUSTER_PATH = `${CLUSTERS_PATH}/{cluster}`;
export const EVS_PATH = `${CLUSTER_PATH}/evs/{evs}`;
export const SHARE_PATH = `${EVS_PATH}/shares/{share}`;

export const itemsOnEvs = <Item extends { evsId: number }>(items: Item[], evs: Evs): Item[] =>
  items.filter(({ evsId }) => evsId === evs.id);

export const requireClusterInPath = ({ estate, param }: RouteHandlerContext) =>
  requireItemWithId(estate.file.clusters, param('cluster'), 'Cluster');

export const requireEvsInPath = (call: RouteHandlerContext) =>
  requireItemWithId(requireClusterInPath(call).evs, call.param('evs'), 'EVS');

export const sharesOfEvsInPath = (call: RouteHandlerContext) =>
  itemsOnEvs(requireClusterInPath(call).shares, requireEvsInPath(call));

export const requireShareInPath = (call: RouteHandlerContext) =>
  requireItemWithId(sharesOfEvsInPath(call), call.param('share'), 'Share');
