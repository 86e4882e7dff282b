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
import { requireParityGroupById, requirePoolInPath, requireReachableSystemIdInPath } from './lookup.ts';
import { poolCreationBodySchema, poolLimitsInBody, poolUpdateBodySchemaFor } from './pool-bodies.ts';
import type { ReleaseFormats } from './release-formats.ts';

const POOLS = '/v1/storage-systems/{system}/storage-pools';

const poolsIn = (call: RouteHandlerContext) =>
  itemsOnSystem(call.estate.pools, requireReachableSystemIdInPath(call)).sort((a, b) => a.id - b.id);

const groupsNamed = (call: RouteHandlerContext, ids: string[]) =>
  ids.map((id) => requireParityGroupById(call.estate, requireReachableSystemIdInPath(call), id));

export const poolRoutes = ({ requests, replies }: ReleaseFormats): Route[] => [
  getRoute(POOLS, (call) => ({ storagePools: poolsIn(call).map((pool) => replies.pool(call.estate, pool)) })),
  getRoute(`${POOLS}/{pool}`, (call) => replies.pool(call.estate, requirePoolInPath(call))),
  getRoute(`${POOLS}/summary`, (call) => ({ summariesByType: poolSummaryBodies(call.estate, poolsIn(call)) })),

  postRoute(POOLS, STORAGE_ROLE_ONLY, poolCreationBodySchema, (call, body) => {
    const systemId = requireReachableSystemIdInPath(call);
    const groups = groupsNamed(call, body.parityGroupIds);
    const settings = { label: body.label, type: body.type, ...poolLimitsInBody(body, POOL_DEFAULTS) };
    return call.startJob(
      defineSingleStepJobOnSystem(systemId, `Create pool ${body.label}`, () =>
        resourceCreatedReport('StoragePool', createPool(call.estate, systemId, settings, groups).id),
      ),
    );
  }),

  postRoute(`${POOLS}/{pool}`, STORAGE_ROLE_ONLY, poolUpdateBodySchemaFor(requests), (call, body) => {
    const pool = requirePoolInPath(call);
    const groups = groupsNamed(call, body.parityGroupIds);
    // The guide says that a threshold or limit left out of an update goes back to its default.
    const settings = { label: body.label ?? pool.label, type: body.poolType, ...poolLimitsInBody(body, POOL_DEFAULTS) };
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
