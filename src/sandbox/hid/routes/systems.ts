import { post, type Route, read, remove, SYSTEM } from '../api/route.ts';
import { created, task } from '../jobs/tasks.ts';
import { addSystem, checkSystemLogin, deleteSystem } from '../state/systems.ts';
import { systemSummaryBody } from '../wire/systems.ts';
import { login } from './fields.ts';
import type { Forms } from './forms.ts';
import { systemById } from './lookup.ts';

/** These come from HID's own records, so they answer for a system that is not accessible too. */
export const systemRoutes = ({ requests, replies }: Forms): Route[] => [
  read('/v1/storage-systems', ({ estate }) => ({
    storageSystems: estate.systems.map((system) => replies.system(estate, system)),
  })),
  read('/v1/storage-systems/{system}', ({ estate, param }) => ({
    storageSystems: [replies.system(estate, systemById(estate, param('system')))],
  })),
  read('/v1/storage-systems/summary', ({ estate }) => systemSummaryBody(estate)),

  post('/v1/storage-systems', SYSTEM, requests.system, ({ estate, startJob }, body) =>
    startJob(
      task(`Add the storage system at ${body.address}`, () =>
        created('StorageSystem', addSystem(estate, body.address, body).id),
      ),
    ),
  ),

  post('/v1/storage-systems/{system}', SYSTEM, login, ({ estate, param, startJob }, body) => {
    const system = systemById(estate, param('system'));
    return startJob(task(`Update storage system ${system.id}`, () => checkSystemLogin(system, body)));
  }),

  remove('/v1/storage-systems/{system}', SYSTEM, ({ estate, param, startJob }) => {
    const system = systemById(estate, param('system'));
    return startJob(task(`Delete storage system ${system.id}`, () => deleteSystem(estate, system)));
  }),
];
