import { post, type Route, read, STORAGE } from '../api/route.ts';
import { created, taskOn } from '../jobs/tasks.ts';
import type { Estate, Pool } from '../state/estate.ts';
import type { ParityGroup } from '../state/media.ts';
import { groupsOf } from '../state/parity-groups.ts';
import { offersFor, takeGroups } from '../state/pool-templates.ts';
import { createPool, POOL_DEFAULTS, spansTiers, updatePool } from '../state/pools.ts';
import { poolTemplateBody } from '../wire/pool-templates.ts';
import type { Forms } from './forms.ts';
import { poolIn, systemIdIn } from './lookup.ts';
import { limitsIn, templateCreation, templateExpansion } from './pool-bodies.ts';

const TEMPLATE = '/v1/storage-systems/{system}/templates/pool';

const typeFor = (estate: Estate, groups: ParityGroup[], hti: boolean | undefined, tiered = false): Pool['type'] =>
  hti ? 'HTI' : tiered || spansTiers(estate, groups) ? 'HDT' : 'HDP';

export const poolTemplateRoutes = ({ requests }: Forms): Route[] => [
  read(TEMPLATE, (call) => poolTemplateBody(call.estate, systemIdIn(call))),
  read(`${TEMPLATE}/{pool}`, (call) => poolTemplateBody(call.estate, systemIdIn(call), poolIn(call))),

  post(TEMPLATE, STORAGE, templateCreation(requests), (call, body) => {
    const { estate } = call;
    const systemId = systemIdIn(call);
    return call.startJob(
      taskOn(systemId, `Create pool ${body.label}`, () => {
        const groups = takeGroups(offersFor(estate, systemId), body.poolTemplateSubTiers);
        const settings = {
          label: body.label,
          type: typeFor(estate, groups, body.htiPool),
          ...limitsIn(body, POOL_DEFAULTS),
        };
        return created('StoragePool', createPool(estate, systemId, settings, groups).id);
      }),
    );
  }),

  post(`${TEMPLATE}/{pool}`, STORAGE, templateExpansion(requests), (call, body) => {
    const { estate } = call;
    const pool = poolIn(call);
    return call.startJob(
      taskOn(pool.systemId, `Expand pool ${pool.id}`, () => {
        const groups = takeGroups(offersFor(estate, pool.systemId, pool), body.poolTemplateSubTiers);
        const hti = body.htiPool ?? pool.type === 'HTI';
        const type = typeFor(estate, [...groupsOf(estate, pool), ...groups], hti, pool.type === 'HDT');
        updatePool(estate, pool, { label: body.label ?? pool.label, type, ...limitsIn(body, pool) }, groups);
      }),
    );
  }),
];
