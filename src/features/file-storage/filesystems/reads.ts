import { formatOptionalSize } from '../../../command-kit/lists.ts';
import { defineShowCommand } from '../../../command-kit/resources/reads.ts';
import { FILE_POOL_KIND } from '../../../inventory/kinds/file-storage.ts';
import { factList } from '../../../text/document.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { dependentSharesTable, readSharesAndExportsOnFileSystems } from '../dependent-shares.ts';
import { defineListCommandWithLookups, readResourcesIndexedById } from '../related-resources.ts';
import { fileSystemResource } from './file-systems.ts';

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

export const filesystemList = defineListCommandWithLookups(fileSystemResource, {
  summary: 'List the file systems, and how full they are',
  openToRequesters: true,
  empty: richText`Create one with ${commandToType('filesystem create')}.`,
  async columns(scope) {
    const pools = await readResourcesIndexedById(FILE_POOL_KIND, scope);
    return { Pool: (each) => pools.name(each.clusterId, each.poolId), Cluster: (each) => each.clusterId };
  },
});
