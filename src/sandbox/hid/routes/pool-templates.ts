import { invalidFieldError } from '../api/errors.ts';
import { getRoute, postRoute, type Route, STORAGE_ROLE_ONLY } from '../api/route.ts';
import { defineSingleStepJobOnSystem, resourceCreatedReport } from '../jobs/single-step-jobs.ts';
import { poolTemplateBody } from '../reply-bodies/pool-templates.ts';
import { isModelOf2018 } from '../state/array-models.ts';
import type { Pool, StorageEstate } from '../state/estate.ts';
import type { ParityGroup } from '../state/hardware-specs.ts';
import { parityGroupsOfPool } from '../state/parity-groups.ts';
import { alikeParityGroupsFor, takeRequestedParityGroups } from '../state/pool-templates.ts';
import { createPool, POOL_DEFAULTS, spansSeveralTiers, updatePool } from '../state/pools.ts';
import { requirePoolInPath, requireReachableSystemIdInPath, requireReachableSystemInPath } from './lookup.ts';
import {
  expandFromTemplateBodySchemaFor,
  poolFromTemplateBodySchemaFor,
  poolLabelAfterUpdate,
  poolLimitsInBody,
} from './pool-bodies.ts';
import type { ReleaseFormats } from './release-formats.ts';

const TEMPLATE = '/v1/storage-systems/{system}/templates/pool';

const typeFor = (
  estate: StorageEstate,
  groups: ParityGroup[],
  hti: boolean | undefined,
  tiered = false,
): Pool['type'] => (hti ? 'HTI' : tiered || spansSeveralTiers(estate, groups) ? 'HDT' : 'HDP');

export const poolTemplateRoutes = (formats: ReleaseFormats): Route[] => [
  getRoute(TEMPLATE, (call) => poolTemplateBody(call.estate, requireReachableSystemIdInPath(call))),
  getRoute(`${TEMPLATE}/{pool}`, (call) =>
    poolTemplateBody(call.estate, requireReachableSystemIdInPath(call), requirePoolInPath(call)),
  ),

  postRoute(TEMPLATE, STORAGE_ROLE_ONLY, poolFromTemplateBodySchemaFor(formats.requests), (call, body) => {
    const { estate } = call;
    const system = requireReachableSystemInPath(call);
    const systemId = system.id;
    formats.checkLabel?.(system, body.label, 'label');
    if (body.subscriptionLimit === undefined && !isModelOf2018(system)) {
      throw invalidFieldError('subscriptionLimit', 'it is required');
    }
    const limits = poolLimitsInBody(system, body, POOL_DEFAULTS);
    return call.startJob(
      defineSingleStepJobOnSystem(systemId, `Create pool ${body.label}`, () => {
        const groups = takeRequestedParityGroups(alikeParityGroupsFor(estate, systemId), body.poolTemplateSubTiers);
        const settings = { label: body.label, type: typeFor(estate, groups, body.htiPool), ...limits };
        return resourceCreatedReport('StoragePool', createPool(estate, systemId, settings, groups).id);
      }),
    );
  }),

  postRoute(
    `${TEMPLATE}/{pool}`,
    STORAGE_ROLE_ONLY,
    expandFromTemplateBodySchemaFor(formats.requests),
    (call, body) => {
      const { estate } = call;
      const system = requireReachableSystemInPath(call);
      const pool = requirePoolInPath(call);
      const label = poolLabelAfterUpdate(formats, system, pool, body.label);
      const limits = poolLimitsInBody(system, body, pool);
      return call.startJob(
        defineSingleStepJobOnSystem(pool.systemId, `Expand pool ${pool.id}`, () => {
          const groups = takeRequestedParityGroups(
            alikeParityGroupsFor(estate, pool.systemId, pool),
            body.poolTemplateSubTiers,
          );
          const hti = body.htiPool ?? pool.type === 'HTI';
          const type = typeFor(estate, [...parityGroupsOfPool(estate, pool), ...groups], hti, pool.type === 'HDT');
          updatePool(estate, pool, { label, type, ...limits }, groups);
        }),
      );
    },
  ),
];
