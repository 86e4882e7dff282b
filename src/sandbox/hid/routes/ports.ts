import { z } from 'zod';
import { invalidFieldError } from '../api/errors.ts';
import {
  getRoute,
  postRoute,
  type Route,
  type RouteHandlerContext,
  STORAGE_ROLE_ONLY,
  SYSTEM_ROLE_ONLY,
} from '../api/route.ts';
import { portBody } from '../reply-bodies/systems.ts';
import { itemsOnSystem } from '../state/estate.ts';
import { requirePortById, requireReachableSystemIdInPath } from './lookup.ts';
import type { ReleaseFormats } from './release-formats.ts';

const PORTS = '/v1/storage-systems/{system}/storage-ports';

const update = ({ topology, portSpeed }: ReleaseFormats['requests']) =>
  z
    .strictObject({
      topology,
      loopId: z
        .string()
        .regex(/^(?!00)[0-9A-E][0-9A-F]$/i, 'it must be two hexadecimal digits, from 01 to EF')
        .toUpperCase(),
      securitySwitchEnabled: z.boolean(),
      speed: portSpeed,
    })
    .partial();

const portIn = (call: RouteHandlerContext) =>
  requirePortById(call.estate, requireReachableSystemIdInPath(call), call.param('port'));

export const portRoutes = ({ requests, checkUpdate }: ReleaseFormats): Route[] => [
  getRoute(PORTS, (call) => ({
    storagePorts: itemsOnSystem(call.estate.ports, requireReachableSystemIdInPath(call)).map(portBody),
  })),
  getRoute(`${PORTS}/{port}`, (call) => ({ storagePorts: [portBody(portIn(call))] })),

  postRoute(`${PORTS}/{port}`, [...STORAGE_ROLE_ONLY, ...SYSTEM_ROLE_ONLY], update(requests), (call, body) => {
    const port = portIn(call);
    const fibreOnly = ['topology', 'loopId'].find((field) => field in body);
    if (fibreOnly && port.protocol === 'ISCSI') throw invalidFieldError(fibreOnly, 'an iSCSI port has none');
    checkUpdate?.(body, port);
    return { status: 201, body: portBody(Object.assign(port, body)) };
  }),
];
