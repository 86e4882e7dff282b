import { getRoute, type Route } from '../api/route.ts';
import { requireItemWithId } from './lookup.ts';
import type { ReleaseFormats } from './release-formats.ts';

export const jobRoutes = ({ replies }: ReleaseFormats): Route[] => [
  getRoute('/v1/jobs', ({ estate }) => ({ jobs: estate.jobs.map(replies.job) })),
  getRoute('/v1/jobs/{job}', ({ estate, param }) => replies.job(requireItemWithId(estate.jobs, param('job'), 'Job'))),
];
