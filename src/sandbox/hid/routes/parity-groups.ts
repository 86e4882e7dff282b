import {
  deleteRoute,
  getRoute,
  postRoute,
  type Route,
  type RouteHandlerContext,
  SYSTEM_ROLE_ONLY,
} from '../api/route.ts';
import { jobOnSystem } from '../jobs/runner.ts';
import { defineSingleStepJobOnSystem, jobStep, resourceCreatedReport } from '../jobs/single-step-jobs.ts';
import { parityGroupBody, parityTemplateBody } from '../reply-bodies/disks.ts';
import { itemsOnSystem } from '../state/estate.ts';
import { describeDiskSpec } from '../state/hardware-specs.ts';
import {
  createParityGroup,
  deleteParityGroup,
  initializeParityGroup,
  requireRaidLayoutNamed,
} from '../state/parity-groups.ts';
import { createParityGroupsFromTemplate, freeDisksBySpec } from '../state/parity-templates.ts';
import { requireDiskById, requireParityGroupById, requireReachableSystemIdInPath } from './lookup.ts';
import type { ReleaseFormats } from './release-formats.ts';

export const PARITY_GROUPS_PATH = '/v1/storage-systems/{system}/parity-groups';
const TEMPLATE = '/v1/storage-systems/{system}/templates/parity-group';

const groupIn = (call: RouteHandlerContext) =>
  requireParityGroupById(call.estate, requireReachableSystemIdInPath(call), call.param('parityGroup'));

/** Releases differ in where they take this request. */
export const initializeParityGroupRoute = (path: string): Route => ({
  method: 'POST',
  path,
  roles: SYSTEM_ROLE_ONLY,
  handle: (call) => {
    const group = groupIn(call);
    return call.startJob(
      defineSingleStepJobOnSystem(group.systemId, `Initialize parity group ${group.id}`, () =>
        initializeParityGroup(call.estate, group),
      ),
    );
  },
});

export const parityGroupRoutes = ({ requests }: ReleaseFormats): Route[] => [
  getRoute(PARITY_GROUPS_PATH, (call) => ({
    parityGroups: itemsOnSystem(call.estate.parityGroups, requireReachableSystemIdInPath(call)).map((group) =>
      parityGroupBody(call.estate, group),
    ),
  })),
  getRoute(`${PARITY_GROUPS_PATH}/{parityGroup}`, (call) => parityGroupBody(call.estate, groupIn(call))),
  getRoute(TEMPLATE, (call) => ({
    parityGroupTemplateItems: freeDisksBySpec(call.estate, requireReachableSystemIdInPath(call)).map(
      parityTemplateBody,
    ),
  })),

  postRoute(PARITY_GROUPS_PATH, SYSTEM_ROLE_ONLY, requests.parityGroup, (call, body) => {
    const systemId = requireReachableSystemIdInPath(call);
    const disks = body.diskIds.map((id) => requireDiskById(call.estate, systemId, id));
    const create = () => createParityGroup(call.estate, disks, requireRaidLayoutNamed(body.raidLevel, body.raidLayout));
    return call.startJob(
      defineSingleStepJobOnSystem(systemId, 'Create a parity group', () =>
        resourceCreatedReport('ParityGroup', create().id),
      ),
    );
  }),

  postRoute(TEMPLATE, SYSTEM_ROLE_ONLY, requests.parityTemplate, (call, orders) => {
    const systemId = requireReachableSystemIdInPath(call);
    const steps = orders.map((order) =>
      jobStep(`Create parity groups of ${describeDiskSpec(order.spec)} disks`, () =>
        createParityGroupsFromTemplate(call.estate, systemId, order).flatMap(({ id }) =>
          resourceCreatedReport('ParityGroup', id),
        ),
      ),
    );
    return call.startJob(jobOnSystem(systemId, 'Create parity groups', steps));
  }),

  deleteRoute(`${PARITY_GROUPS_PATH}/{parityGroup}`, SYSTEM_ROLE_ONLY, (call) => {
    const group = groupIn(call);
    return call.startJob(
      defineSingleStepJobOnSystem(group.systemId, `Delete parity group ${group.id}`, () =>
        deleteParityGroup(call.estate, group),
      ),
    );
  }),
];
