import {
  deleteRoute,
  getRoute,
  postRoute,
  type Route,
  type RouteHandlerContext,
  STORAGE_ROLE_ONLY,
} from '../api/route.ts';
import { defineSingleStepJobOnSystem, resourceCreatedReport } from '../jobs/single-step-jobs.ts';
import { poolSummaryBodies } from '../reply-bodies/pools.ts';
import { itemsOnSystem } from '../state/estate.ts';
import { createPool, deletePool, POOL_DEFAULTS, updatePool } from '../state/pools.ts';
import {
  requireParityGroupById,
  requirePoolInPath,
  requireReachableSystemIdInPath,
  requireReachableSystemInPath,
} from './lookup.ts';
import { poolCreationBodySchema, poolLabelAfterUpdate, poolLimitsInBody } from './pool-bodies.ts';
import type { ReleaseFormats } from './release-formats.ts';

const POOLS = '/v1/storage-systems/{system}/storage-pools';

const poolsIn = (call: RouteHandlerContext) =>
  itemsOnSystem(call.estate.pools, requireReachableSystemIdInPath(call)).sort((a, b) => a.id - b.id);

const groupsNamed = (call: RouteHandlerContext, ids: string[]) =>
  ids.map((id) => requireParityGroupById(call.estate, requireReachableSystemIdInPath(call), id));

export const poolRoutes = (formats: ReleaseFormats): Route[] => [
  getRoute(POOLS, (call) => ({ storagePools: poolsIn(call).map((pool) => formats.replies.pool(call.estate, pool)) })),
  getRoute(`${POOLS}/{pool}`, (call) => formats.replies.pool(call.estate, requirePoolInPath(call))),
  getRoute(`${POOLS}/summary`, (call) => ({ summariesByType: poolSummaryBodies(call.estate, poolsIn(call)) })),

  postRoute(POOLS, STORAGE_ROLE_ONLY, poolCreationBodySchema, (call, body) => {
    const system = requireReachableSystemInPath(call);
    formats.checkLabel?.(system, body.label, 'label');
    const groups = groupsNamed(call, body.parityGroupIds);
    const settings = { label: body.label, type: body.type, ...poolLimitsInBody(system, body, POOL_DEFAULTS) };
    return call.startJob(
      defineSingleStepJobOnSystem(system.id, `Create pool ${body.label}`, () =>
        resourceCreatedReport('StoragePool', createPool(call.estate, system.id, settings, groups).id),
      ),
    );
  }),

  postRoute(`${POOLS}/{pool}`, STORAGE_ROLE_ONLY, formats.requests.poolUpdate, (call, body) => {
    const system = requireReachableSystemInPath(call);
    const pool = requirePoolInPath(call);
    const groups = groupsNamed(call, body.parityGroupIds);
    const settings = {
      label: poolLabelAfterUpdate(formats, system, pool, body.label),
      type: body.poolType,
      activeFlashEnabled: body.activeFlashEnabled,
      suspendSnapshot: body.suspendSnapshot,
      // The guide says that a threshold or limit left out of an update goes back to its default.
      ...poolLimitsInBody(system, body, POOL_DEFAULTS),
    };
    return call.startJob(
      defineSingleStepJobOnSystem(pool.systemId, `Update pool ${pool.id}`, () =>
        updatePool(call.estate, pool, settings, groups),
      ),
    );
  }),

  deleteRoute(`${POOLS}/{pool}`, STORAGE_ROLE_ONLY, (call) => {
    const pool = requirePoolInPath(call);
    return call.startJob(
      defineSingleStepJobOnSystem(pool.systemId, `Delete pool ${pool.id}`, () => deletePool(call.estate, pool)),
    );
  }),
];
