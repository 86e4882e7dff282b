import { post, type Route, type RouteCall, read, remove, SYSTEM } from '../api/route.ts';
import { workOn } from '../jobs/runner.ts';
import { created, step, taskOn } from '../jobs/tasks.ts';
import { onSystem } from '../state/estate.ts';
import { describeSpec } from '../state/media.ts';
import { createParityGroup, deleteParityGroup, initializeParityGroup, layoutOf } from '../state/parity-groups.ts';
import { createFromTemplate, freeStocks } from '../state/parity-templates.ts';
import { parityGroupBody, parityTemplateBody } from '../wire/disks.ts';
import type { Forms } from './forms.ts';
import { diskById, parityGroupById, systemIdIn } from './lookup.ts';

export const GROUPS = '/v1/storage-systems/{system}/parity-groups';
const TEMPLATE = '/v1/storage-systems/{system}/templates/parity-group';

const groupIn = (call: RouteCall) => parityGroupById(call.estate, systemIdIn(call), call.param('parityGroup'));

/** Releases differ in where they take this request. */
export const initializationRoute = (path: string): Route => ({
  method: 'POST',
  path,
  roles: SYSTEM,
  handle: (call) => {
    const group = groupIn(call);
    return call.startJob(
      taskOn(group.systemId, `Initialize parity group ${group.id}`, () => initializeParityGroup(call.estate, group)),
    );
  },
});

export const parityGroupRoutes = ({ requests }: Forms): Route[] => [
  read(GROUPS, (call) => ({
    parityGroups: onSystem(call.estate.parityGroups, systemIdIn(call)).map((group) =>
      parityGroupBody(call.estate, group),
    ),
  })),
  read(`${GROUPS}/{parityGroup}`, (call) => parityGroupBody(call.estate, groupIn(call))),
  read(TEMPLATE, (call) => ({
    parityGroupTemplateItems: freeStocks(call.estate, systemIdIn(call)).map(parityTemplateBody),
  })),

  post(GROUPS, SYSTEM, requests.parityGroup, (call, body) => {
    const systemId = systemIdIn(call);
    const disks = body.diskIds.map((id) => diskById(call.estate, systemId, id));
    const create = () => createParityGroup(call.estate, disks, layoutOf(body.raidLevel, body.raidLayout));
    return call.startJob(taskOn(systemId, 'Create a parity group', () => created('ParityGroup', create().id)));
  }),

  post(TEMPLATE, SYSTEM, requests.parityTemplate, (call, orders) => {
    const systemId = systemIdIn(call);
    const steps = orders.map((order) =>
      step(`Create parity groups of ${describeSpec(order.spec)} disks`, () =>
        createFromTemplate(call.estate, systemId, order).flatMap(({ id }) => created('ParityGroup', id)),
      ),
    );
    return call.startJob(workOn(systemId, 'Create parity groups', steps));
  }),

  remove(`${GROUPS}/{parityGroup}`, SYSTEM, (call) => {
    const group = groupIn(call);
    return call.startJob(
      taskOn(group.systemId, `Delete parity group ${group.id}`, () => deleteParityGroup(call.estate, group)),
    );
  }),
];
