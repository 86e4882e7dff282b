import { deleteRoute, getRoute, postRoute, type Route, type RouteCall, SYSTEM_ROLE_ONLY } from '../api/route.ts';
import { jobOnSystem } from '../jobs/runner.ts';
import { createdReport, jobStep, singleStepJobOnSystem } from '../jobs/single-step-jobs.ts';
import { itemsOnSystem } from '../state/estate.ts';
import { describeSpec } from '../state/media.ts';
import { createParityGroup, deleteParityGroup, initializeParityGroup, layoutOf } from '../state/parity-groups.ts';
import { createFromTemplate, freeDiskStocks } from '../state/parity-templates.ts';
import { parityGroupBody, parityTemplateBody } from '../wire/disks.ts';
import { diskById, parityGroupById, reachableSystemIdInPath } from './lookup.ts';
import type { ReleaseFormats } from './release-formats.ts';

export const PARITY_GROUPS_PATH = '/v1/storage-systems/{system}/parity-groups';
const TEMPLATE = '/v1/storage-systems/{system}/templates/parity-group';

const groupIn = (call: RouteCall) =>
  parityGroupById(call.estate, reachableSystemIdInPath(call), call.param('parityGroup'));

/** Releases differ in where they take this request. */
export const initializationRoute = (path: string): Route => ({
  method: 'POST',
  path,
  roles: SYSTEM_ROLE_ONLY,
  handle: (call) => {
    const group = groupIn(call);
    return call.startJob(
      singleStepJobOnSystem(group.systemId, `Initialize parity group ${group.id}`, () =>
        initializeParityGroup(call.estate, group),
      ),
    );
  },
});

export const parityGroupRoutes = ({ requests }: ReleaseFormats): Route[] => [
  getRoute(PARITY_GROUPS_PATH, (call) => ({
    parityGroups: itemsOnSystem(call.estate.parityGroups, reachableSystemIdInPath(call)).map((group) =>
      parityGroupBody(call.estate, group),
    ),
  })),
  getRoute(`${PARITY_GROUPS_PATH}/{parityGroup}`, (call) => parityGroupBody(call.estate, groupIn(call))),
  getRoute(TEMPLATE, (call) => ({
    parityGroupTemplateItems: freeDiskStocks(call.estate, reachableSystemIdInPath(call)).map(parityTemplateBody),
  })),

  postRoute(PARITY_GROUPS_PATH, SYSTEM_ROLE_ONLY, requests.parityGroup, (call, body) => {
    const systemId = reachableSystemIdInPath(call);
    const disks = body.diskIds.map((id) => diskById(call.estate, systemId, id));
    const create = () => createParityGroup(call.estate, disks, layoutOf(body.raidLevel, body.raidLayout));
    return call.startJob(
      singleStepJobOnSystem(systemId, 'Create a parity group', () => createdReport('ParityGroup', create().id)),
    );
  }),

  postRoute(TEMPLATE, SYSTEM_ROLE_ONLY, requests.parityTemplate, (call, orders) => {
    const systemId = reachableSystemIdInPath(call);
    const steps = orders.map((order) =>
      jobStep(`Create parity groups of ${describeSpec(order.spec)} disks`, () =>
        createFromTemplate(call.estate, systemId, order).flatMap(({ id }) => createdReport('ParityGroup', id)),
      ),
    );
    return call.startJob(jobOnSystem(systemId, 'Create parity groups', steps));
  }),

  deleteRoute(`${PARITY_GROUPS_PATH}/{parityGroup}`, SYSTEM_ROLE_ONLY, (call) => {
    const group = groupIn(call);
    return call.startJob(
      singleStepJobOnSystem(group.systemId, `Delete parity group ${group.id}`, () =>
        deleteParityGroup(call.estate, group),
      ),
    );
  }),
];
