import { z } from 'zod';
import { post, type Route, type RouteCall, read, SYSTEM } from '../api/route.ts';
import { taskOn } from '../jobs/tasks.ts';
import { setSpare } from '../state/disks.ts';
import { onSystem } from '../state/estate.ts';
import { diskBody } from '../wire/disks.ts';
import { diskById, systemIdIn } from './lookup.ts';

const DISKS = '/v1/storage-systems/{system}/disks';

const diskIn = (call: RouteCall) => diskById(call.estate, systemIdIn(call), call.param('disk'));

export const diskRoutes: Route[] = [
  read(DISKS, (call) => ({ disks: onSystem(call.estate.disks, systemIdIn(call)).map(diskBody) })),
  read(`${DISKS}/{disk}`, (call) => diskBody(diskIn(call))),

  post(`${DISKS}/{disk}`, SYSTEM, z.strictObject({ hotSpare: z.enum(['Yes', 'No']) }), (call, { hotSpare }) => {
    const disk = diskIn(call);
    return call.startJob(taskOn(disk.systemId, `Update disk ${disk.id}`, () => setSpare(disk, hotSpare === 'Yes')));
  }),
];
