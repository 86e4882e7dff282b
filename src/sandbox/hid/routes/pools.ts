import { type Call, type Route, read } from '../api/route.ts';
import { onSystem } from '../state/estate.ts';
import { poolBody, poolSummaryBodies } from '../wire/pools.ts';
import { poolById, systemIdIn } from './lookup.ts';

const POOLS = '/v1/storage-systems/{system}/storage-pools';

const poolsIn = (call: Call) => onSystem(call.estate.pools, systemIdIn(call));

export const poolRoutes: Route[] = [
  read(POOLS, (call) => ({ storagePools: poolsIn(call).map((pool) => poolBody(call.estate, pool)) })),
  read(`${POOLS}/{pool}`, (call) => poolBody(call.estate, poolById(call.estate, systemIdIn(call), call.param('pool')))),
  read(`${POOLS}/summary`, (call) => ({ summariesByType: poolSummaryBodies(call.estate, poolsIn(call)) })),
];
