import { z } from 'zod';
import { post, type Route, type RouteCall, read, remove, SYSTEM } from '../api/route.ts';
import { step, task } from '../jobs/tasks.ts';
import { addFabric, updateFabric } from '../state/fabrics.ts';
import type { Fabric } from '../state/network.ts';
import { fabricBody } from '../wire/network.ts';
import { ipAddress, text } from './fields.ts';
import { byName } from './lookup.ts';

const FABRICS = '/v1/san-management/zone-management/fabrics';

const fabric = z
  .strictObject({
    fcName: text,
    fcFabricAddress: ipAddress,
    fcFabricUser: text,
    fcFabricPassword: text,
    principalSwitchWWN: z
      .string()
      .regex(/^[0-9a-f]{16}$/i, 'a WWN is 16 hexadecimal digits')
      .toUpperCase(),
  })
  .transform(
    (body): Fabric => ({
      name: body.fcName,
      address: body.fcFabricAddress,
      username: body.fcFabricUser,
      password: body.fcFabricPassword,
      principalWwn: body.principalSwitchWWN,
    }),
  );

const fabricIn = ({ estate, param }: RouteCall) => byName(estate.fabrics, param('fabric'), 'Fabric');

export const fabricRoutes: Route[] = [
  read(FABRICS, ({ estate }) => ({ fabrics: estate.fabrics.map(fabricBody) })),
  read(`${FABRICS}/{fabric}`, (call) => fabricBody(fabricIn(call))),

  post(FABRICS, SYSTEM, z.strictObject({ fabrics: z.array(fabric).min(1) }), ({ estate, startJob }, { fabrics }) =>
    startJob({
      title: 'Add fabrics',
      steps: fabrics.map((wanted) => step(`Add fabric ${wanted.name}`, () => addFabric(estate, wanted))),
    }),
  ),

  post(`${FABRICS}/{fabric}`, SYSTEM, fabric, (call, wanted) => {
    const current = fabricIn(call);
    return call.startJob(task(`Update fabric ${current.name}`, () => updateFabric(call.estate, current, wanted)));
  }),

  remove(`${FABRICS}/{fabric}`, SYSTEM, (call) => {
    const doomed = fabricIn(call);
    call.estate.fabrics = call.estate.fabrics.filter((other) => other !== doomed);
    return { status: 204 };
  }),
];
