import { deleteRoute, getRoute, postRoute, type Route, SYSTEM_ROLE_ONLY } from '../api/route.ts';
import { defineSingleStepJob, resourceCreatedReport } from '../jobs/single-step-jobs.ts';
import { systemSummaryBody } from '../reply-bodies/systems.ts';
import { addSystem, deleteSystem, requireCorrectSystemLogin } from '../state/systems.ts';
import { loginBodySchema } from './fields.ts';
import { requireSystemById } from './lookup.ts';
import type { ReleaseFormats } from './release-formats.ts';

/** These come from HID's own records, so they answer for a system that is not accessible too. */
export const systemRoutes = ({ requests, replies }: ReleaseFormats): Route[] => [
  getRoute('/v1/storage-systems', ({ estate }) => ({
    storageSystems: estate.systems.map((system) => replies.system(estate, system)),
  })),
  getRoute('/v1/storage-systems/{system}', ({ estate, param }) => ({
    storageSystems: [replies.system(estate, requireSystemById(estate, param('system')))],
  })),
  getRoute('/v1/storage-systems/summary', ({ estate }) => systemSummaryBody(estate)),

  postRoute('/v1/storage-systems', SYSTEM_ROLE_ONLY, requests.system, ({ estate, startJob }, body) =>
    startJob(
      defineSingleStepJob(`Add the storage system at ${body.address}`, () =>
        resourceCreatedReport('StorageSystem', addSystem(estate, body.address, body).id),
      ),
    ),
  ),

  postRoute('/v1/storage-systems/{system}', SYSTEM_ROLE_ONLY, loginBodySchema, ({ estate, param, startJob }, body) => {
    const system = requireSystemById(estate, param('system'));
    return startJob(
      defineSingleStepJob(`Update storage system ${system.id}`, () => requireCorrectSystemLogin(system, body)),
    );
  }),

  deleteRoute('/v1/storage-systems/{system}', SYSTEM_ROLE_ONLY, ({ estate, param, startJob }) => {
    const system = requireSystemById(estate, param('system'));
    return startJob(defineSingleStepJob(`Delete storage system ${system.id}`, () => deleteSystem(estate, system)));
  }),
];
