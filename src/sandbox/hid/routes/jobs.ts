import { type Route, read } from '../api/route.ts';
import type { Forms } from './forms.ts';
import { byId } from './lookup.ts';

export const jobRoutes = ({ replies }: Forms): Route[] => [
  read('/v1/jobs', ({ estate }) => ({ jobs: estate.jobs.map(replies.job) })),
  read('/v1/jobs/{job}', ({ estate, param }) => replies.job(byId(estate.jobs, param('job'), 'Job'))),
];
