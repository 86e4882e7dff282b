import { type Route, read } from '../api/route.ts';
import { systemBody, systemSummaryBody } from '../wire/systems.ts';
import { systemById } from './lookup.ts';

/** These come from HID's own records, so they answer for a system that is not accessible too. */
export const systemRoutes: Route[] = [
  read('/v1/storage-systems', ({ estate }) => ({
    storageSystems: estate.systems.map((system) => systemBody(estate, system)),
  })),
  read('/v1/storage-systems/{system}', ({ estate, param }) => ({
    storageSystems: [systemBody(estate, systemById(estate, param('system')))],
  })),
  read('/v1/storage-systems/summary', ({ estate }) => systemSummaryBody(estate)),
];
