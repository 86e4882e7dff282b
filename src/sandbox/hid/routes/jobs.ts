import { type Route, read } from '../api/route.ts';
import { jobBody } from '../wire/jobs.ts';
import { byId } from './lookup.ts';

export const jobRoutes: Route[] = [
  read('/v1/jobs', ({ estate }) => ({ jobs: estate.jobs.map(jobBody) })),
  read('/v1/jobs/{job}', ({ estate, param }) => jobBody(byId(estate.jobs, param('job'), 'Job'))),
];
