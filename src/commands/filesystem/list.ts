import { fileSystemResource } from '../../command-kit/file-storage/file-systems.ts';
import {
  defineListCommandWithLookups,
  readResourcesIndexedById,
} from '../../command-kit/file-storage/related-resources.ts';
import { commandAsInlineCode } from '../../command-kit/file-storage/wording.ts';
import { FILE_POOL_KIND } from '../../inventory/kinds/file-storage.ts';
import { richText } from '../../text/rich-text.ts';

export const filesystemList = defineListCommandWithLookups(fileSystemResource, {
  summary: 'List the file systems, and how full they are',
  openToRequesters: true,
  empty: richText`Create one with ${commandAsInlineCode('filesystem create')}.`,
  async columns(scope) {
    const pools = await readResourcesIndexedById(FILE_POOL_KIND, scope);
    return { Pool: (each) => pools.name(each.clusterId, each.poolId), Cluster: (each) => each.clusterId };
  },
});
