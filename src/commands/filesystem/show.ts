import { accessPointsOnFileSystems, dependentSharesTable } from '../../command-kit/file-storage/dependent-shares.ts';
import { fileSystemResource } from '../../command-kit/file-storage/file-systems.ts';
import { indexResourcesById } from '../../command-kit/file-storage/related-resources.ts';
import { formatOptionalSize } from '../../command-kit/lists.ts';
import { showCommand } from '../../command-kit/resources/reads.ts';
import { FILE_POOL } from '../../inventory/kinds/file-storage.ts';
import { facts } from '../../text/document.ts';

export const filesystemShow = showCommand(fileSystemResource, {
  summary: 'Show a file system, with its shares and exports',
  example: 'projects',
  more: async (each, scope) => [
    facts({
      'File pool': (await indexResourcesById(FILE_POOL, scope)).name(each.clusterId, each.poolId),
      'Live data': formatOptionalSize(each.live),
      Format: each.version,
      Features: each.features.join(', '),
      Id: each.id,
    }),
    ...dependentSharesTable(await accessPointsOnFileSystems(scope, [each])),
  ],
});
