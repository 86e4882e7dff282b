import { type Route, read } from '../api/route.ts';
import { onSystem } from '../state/estate.ts';
import { portBody } from '../wire/systems.ts';
import { portById, systemIdIn } from './lookup.ts';

const PORTS = '/v1/storage-systems/{system}/storage-ports';

export const portRoutes: Route[] = [
  read(PORTS, (call) => ({ storagePorts: onSystem(call.estate.ports, systemIdIn(call)).map(portBody) })),
  read(`${PORTS}/{port}`, (call) => ({
    storagePorts: [portBody(portById(call.estate, systemIdIn(call), call.param('port')))],
  })),
];
