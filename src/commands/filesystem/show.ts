import {
  dependentSharesTable,
  readSharesAndExportsOnFileSystems,
} from '../../command-kit/file-storage/dependent-shares.ts';
import { fileSystemResource } from '../../command-kit/file-storage/file-systems.ts';
import { readResourcesIndexedById } from '../../command-kit/file-storage/related-resources.ts';
import { formatOptionalSize } from '../../command-kit/lists.ts';
import { defineShowCommand } from '../../command-kit/resources/reads.ts';
import { FILE_POOL_KIND } from '../../inventory/kinds/file-storage.ts';
import { factList } from '../../text/document.ts';

export const filesystemShow = defineShowCommand(fileSystemResource, {
  summary: 'Show a file system, with its shares and exports',
  openToRequesters: true,
  example: 'projects',
  more: async (each, scope) => [
    factList({
      'File pool': (await readResourcesIndexedById(FILE_POOL_KIND, scope)).name(each.clusterId, each.poolId),
      'Live data': formatOptionalSize(each.live),
      Format: each.version,
      Features: each.features.join(', '),
      Id: each.id,
    }),
    ...dependentSharesTable(await readSharesAndExportsOnFileSystems(scope, [each])),
  ],
});
