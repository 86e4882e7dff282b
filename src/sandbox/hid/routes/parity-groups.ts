import { z } from 'zod';
import { type Call, post, type Route, read, remove, SYSTEM } from '../api/route.ts';
import { workOn } from '../jobs/runner.ts';
import { created, step, taskOn } from '../jobs/tasks.ts';
import { onSystem } from '../state/estate.ts';
import { DISK_TYPES, describeSpec } from '../state/media.ts';
import { createParityGroup, deleteParityGroup, initializeParityGroup, layoutOf } from '../state/parity-groups.ts';
import { createFromTemplate, freeStocks } from '../state/parity-templates.ts';
import { parityGroupBody, parityTemplateBody } from '../wire/disks.ts';
import { numberOrDigits, raidLayout, raidLevel } from './fields.ts';
import { diskById, parityGroupById, systemIdIn } from './lookup.ts';

const GROUPS = '/v1/storage-systems/{system}/parity-groups';
const TEMPLATE = '/v1/storage-systems/{system}/templates/parity-group';

const creation = z.strictObject({
  diskIdList: z
    .array(numberOrDigits)
    .min(1)
    .refine((ids) => new Set(ids).size === ids.length, 'a disk is listed twice'),
  raidLevel,
  raidLayout,
});

const templateItem = z
  .strictObject({
    diskType: z.enum(DISK_TYPES),
    speed: z.int().nonnegative(),
    size: z.strictObject({ bytes: z.int().positive() }),
    numberOfParityGroups: z.int().positive(),
    raidLevel: raidLevel.optional(),
    raidLayout: raidLayout.optional(),
  })
  .transform((item) => ({
    spec: { type: item.diskType, speed: item.speed, size: item.size.bytes },
    count: item.numberOfParityGroups,
    level: item.raidLevel,
    layout: item.raidLayout,
  }));

const template = z.strictObject({ createParityGroupFromTemplateItems: z.array(templateItem).min(1) });

const groupIn = (call: Call) => parityGroupById(call.estate, systemIdIn(call), call.param('parityGroup'));

export const parityGroupRoutes: Route[] = [
  read(GROUPS, (call) => ({
    parityGroups: onSystem(call.estate.parityGroups, systemIdIn(call)).map((group) =>
      parityGroupBody(call.estate, group),
    ),
  })),
  read(`${GROUPS}/{parityGroup}`, (call) => parityGroupBody(call.estate, groupIn(call))),
  read(TEMPLATE, (call) => ({
    parityGroupTemplateItems: freeStocks(call.estate, systemIdIn(call)).map(parityTemplateBody),
  })),

  post(GROUPS, SYSTEM, creation, (call, body) => {
    const systemId = systemIdIn(call);
    const disks = body.diskIdList.map((id) => diskById(call.estate, systemId, id));
    const create = () => createParityGroup(call.estate, disks, layoutOf(body.raidLevel, body.raidLayout));
    return call.startJob(taskOn(systemId, 'Create a parity group', () => created('ParityGroup', create().id)));
  }),

  post(TEMPLATE, SYSTEM, template, (call, body) => {
    const systemId = systemIdIn(call);
    const steps = body.createParityGroupFromTemplateItems.map((order) =>
      step(`Create parity groups of ${describeSpec(order.spec)} disks`, () =>
        createFromTemplate(call.estate, systemId, order).flatMap(({ id }) => created('ParityGroup', id)),
      ),
    );
    return call.startJob(workOn(systemId, 'Create parity groups', steps));
  }),

  {
    method: 'POST',
    path: `${GROUPS}/{parityGroup}`,
    roles: SYSTEM,
    handle: (call) => {
      const group = groupIn(call);
      return call.startJob(
        taskOn(group.systemId, `Initialize parity group ${group.id}`, () => initializeParityGroup(call.estate, group)),
      );
    },
  },

  remove(`${GROUPS}/{parityGroup}`, SYSTEM, (call) => {
    const group = groupIn(call);
    return call.startJob(
      taskOn(group.systemId, `Delete parity group ${group.id}`, () => deleteParityGroup(call.estate, group)),
    );
  }),
];
