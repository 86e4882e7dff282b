import { z } from 'zod';
import { getRoute, postRoute, type Route, type RouteHandlerContext, SYSTEM_ROLE_ONLY } from '../api/route.ts';
import { defineSingleStepJobOnSystem } from '../jobs/single-step-jobs.ts';
import { diskBody } from '../reply-bodies/disks.ts';
import { setHotSpare } from '../state/disks.ts';
import { itemsOnSystem } from '../state/estate.ts';
import { requireDiskById, requireReachableSystemIdInPath } from './lookup.ts';

const DISKS = '/v1/storage-systems/{system}/disks';

const diskIn = (call: RouteHandlerContext) =>
  requireDiskById(call.estate, requireReachableSystemIdInPath(call), call.param('disk'));

export const diskRoutes: Route[] = [
  getRoute(DISKS, (call) => ({
    disks: itemsOnSystem(call.estate.disks, requireReachableSystemIdInPath(call)).map(diskBody),
  })),
  getRoute(`${DISKS}/{disk}`, (call) => diskBody(diskIn(call))),

  postRoute(
    `${DISKS}/{disk}`,
    SYSTEM_ROLE_ONLY,
    z.strictObject({ hotSpare: z.enum(['Yes', 'No']) }),
    (call, { hotSpare }) => {
      const disk = diskIn(call);
      return call.startJob(
        defineSingleStepJobOnSystem(disk.systemId, `Update disk ${disk.id}`, () =>
          setHotSpare(disk, hotSpare === 'Yes'),
        ),
      );
    },
  ),
];
