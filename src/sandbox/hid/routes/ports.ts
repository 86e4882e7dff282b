import { z } from 'zod';
import { type Call, post, type Route, read, STORAGE, SYSTEM } from '../api/route.ts';
import { onSystem } from '../state/estate.ts';
import { portBody } from '../wire/systems.ts';
import { portById, systemIdIn } from './lookup.ts';

const PORTS = '/v1/storage-systems/{system}/storage-ports';

const update = z
  .strictObject({
    topology: z.enum(['FabricOnArbLoop', 'FabricOnPointToPoint', 'FabricOffArbLoop', 'FabricOffPointToPoint']),
    loopId: z
      .string()
      .regex(/^(0x)?(?!00)[0-9a-e][0-9a-f]$/i, 'it must be hexadecimal, from 01 to EF')
      .transform((id) => id.slice(-2).toUpperCase()),
    securitySwitchEnabled: z.union([z.boolean(), z.enum(['true', 'false']).transform((word) => word === 'true')]),
    speed: z.enum(['1G', '2G', '4G', '8G', '10G', '16G', 'AUTO']),
  })
  .partial();

const portIn = (call: Call) => portById(call.estate, systemIdIn(call), call.param('port'));

export const portRoutes: Route[] = [
  read(PORTS, (call) => ({ storagePorts: onSystem(call.estate.ports, systemIdIn(call)).map(portBody) })),
  read(`${PORTS}/{port}`, (call) => ({ storagePorts: [portBody(portIn(call))] })),

  post(`${PORTS}/{port}`, [...STORAGE, ...SYSTEM], update, (call, body) => ({
    status: 201,
    body: portBody(Object.assign(portIn(call), body)),
  })),
];
