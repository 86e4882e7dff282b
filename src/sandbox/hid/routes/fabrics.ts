import { z } from 'zod';
import {
  deleteRoute,
  getRoute,
  postRoute,
  type Route,
  type RouteHandlerContext,
  SYSTEM_ROLE_ONLY,
} from '../api/route.ts';
import { defineSingleStepJob, jobStep } from '../jobs/single-step-jobs.ts';
import { fabricBody } from '../reply-bodies/network.ts';
import { addFabric, updateFabric } from '../state/fabrics.ts';
import type { Fabric } from '../state/network.ts';
import { ipAddressSchema, nonEmptyTextSchema } from './fields.ts';
import { requireItemWithName } from './lookup.ts';

const FABRICS = '/v1/san-management/zone-management/fabrics';

const fabric = z
  .strictObject({
    fcName: nonEmptyTextSchema,
    fcFabricAddress: ipAddressSchema,
    fcFabricUser: nonEmptyTextSchema,
    fcFabricPassword: nonEmptyTextSchema,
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

const fabricIn = ({ estate, param }: RouteHandlerContext) =>
  requireItemWithName(estate.fabrics, param('fabric'), 'Fabric');

export const fabricRoutes: Route[] = [
  getRoute(FABRICS, ({ estate }) => ({ fabrics: estate.fabrics.map(fabricBody) })),
  getRoute(`${FABRICS}/{fabric}`, (call) => fabricBody(fabricIn(call))),

  postRoute(
    FABRICS,
    SYSTEM_ROLE_ONLY,
    z.strictObject({ fabrics: z.array(fabric).min(1) }),
    ({ estate, startJob }, { fabrics }) =>
      startJob({
        title: 'Add fabrics',
        steps: fabrics.map((wanted) => jobStep(`Add fabric ${wanted.name}`, () => addFabric(estate, wanted))),
      }),
  ),

  postRoute(`${FABRICS}/{fabric}`, SYSTEM_ROLE_ONLY, fabric, (call, wanted) => {
    const current = fabricIn(call);
    return call.startJob(
      defineSingleStepJob(`Update fabric ${current.name}`, () => updateFabric(call.estate, current, wanted)),
    );
  }),

  deleteRoute(`${FABRICS}/{fabric}`, SYSTEM_ROLE_ONLY, (call) => {
    const doomed = fabricIn(call);
    call.estate.fabrics = call.estate.fabrics.filter((other) => other !== doomed);
    return { status: 204 };
  }),
];
