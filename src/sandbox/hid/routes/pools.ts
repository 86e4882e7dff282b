import { post, type Route, type RouteCall, read, remove, STORAGE } from '../api/route.ts';
import { created, taskOn } from '../jobs/tasks.ts';
import { onSystem } from '../state/estate.ts';
import { createPool, deletePool, POOL_DEFAULTS, updatePool } from '../state/pools.ts';
import { poolSummaryBodies } from '../wire/pools.ts';
import type { Forms } from './forms.ts';
import { parityGroupById, poolIn, systemIdIn } from './lookup.ts';
import { limitsIn, poolCreation, poolUpdate } from './pool-bodies.ts';

const POOLS = '/v1/storage-systems/{system}/storage-pools';

const poolsIn = (call: RouteCall) => onSystem(call.estate.pools, systemIdIn(call)).sort((a, b) => a.id - b.id);

const groupsNamed = (call: RouteCall, ids: string[]) =>
  ids.map((id) => parityGroupById(call.estate, systemIdIn(call), id));

export const poolRoutes = ({ requests, replies }: Forms): Route[] => [
  read(POOLS, (call) => ({ storagePools: poolsIn(call).map((pool) => replies.pool(call.estate, pool)) })),
  read(`${POOLS}/{pool}`, (call) => replies.pool(call.estate, poolIn(call))),
  read(`${POOLS}/summary`, (call) => ({ summariesByType: poolSummaryBodies(call.estate, poolsIn(call)) })),

  post(POOLS, STORAGE, poolCreation, (call, body) => {
    const systemId = systemIdIn(call);
    const groups = groupsNamed(call, body.parityGroupIds);
    const settings = { label: body.label, type: body.type, ...limitsIn(body, POOL_DEFAULTS) };
    return call.startJob(
      taskOn(systemId, `Create pool ${body.label}`, () =>
        created('StoragePool', createPool(call.estate, systemId, settings, groups).id),
      ),
    );
  }),

  post(`${POOLS}/{pool}`, STORAGE, poolUpdate(requests), (call, body) => {
    const pool = poolIn(call);
    const groups = groupsNamed(call, body.parityGroupIds);
    // The guide says that a threshold or limit left out of an update goes back to its default.
    const settings = { label: body.label ?? pool.label, type: body.poolType, ...limitsIn(body, POOL_DEFAULTS) };
    return call.startJob(
      taskOn(pool.systemId, `Update pool ${pool.id}`, () => updatePool(call.estate, pool, settings, groups)),
    );
  }),

  remove(`${POOLS}/{pool}`, STORAGE, (call) => {
    const pool = poolIn(call);
    return call.startJob(taskOn(pool.systemId, `Delete pool ${pool.id}`, () => deletePool(call.estate, pool)));
  }),
];
