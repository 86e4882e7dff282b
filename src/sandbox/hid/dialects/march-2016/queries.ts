import { invalidFieldError } from '../../api/errors.ts';
import { withListFilter } from '../lists.ts';

const byParent = withListFilter(['q'], (jobs, query) => {
  const search = query.get('q');
  if (search === null) return jobs;
  const parent = search.match(/^parentJobId:([\w-]+)$/)?.[1];
  if (parent === undefined) throw invalidFieldError('q', 'it must be parentJobId:ID');
  return jobs.filter(({ parentJobId }) => parentJobId === parent);
});

const byServer = withListFilter(['q'], (rows, query) => {
  const [, server, system] = query.get('q')?.match(/^serverId:(\d+)(?: AND storageSystemId:(\d+))?$/) ?? [];
  if (server === undefined) throw invalidFieldError('q', 'it must be serverId:N, or serverId:N AND storageSystemId:S');
  return rows.filter(
    (row) => row.serverId === Number(server) && (system === undefined || row.storageSystemId === system),
  );
});

/** The only two that the releases of 2016 are known to take. */
export const SEARCH_AMENDMENTS_2016 = {
  'GET /v1/jobs': byParent,
  'GET /v1/compute/servers/attached-volumes': byServer,
};
