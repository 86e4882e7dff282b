import { fileSystemResource } from '../../command-kit/file-storage/file-systems.ts';
import { indexResourcesById, listCommandWithLookups } from '../../command-kit/file-storage/related-resources.ts';
import { commandToRun } from '../../command-kit/file-storage/wording.ts';
import { FILE_POOL } from '../../inventory/kinds/file-storage.ts';
import { say } from '../../text/rich-text.ts';

export const filesystemList = listCommandWithLookups(fileSystemResource, {
  summary: 'List the file systems, and how full they are',
  empty: say`Create one with ${commandToRun('filesystem create')}.`,
  async columns(scope) {
    const pools = await indexResourcesById(FILE_POOL, scope);
    return { Pool: (each) => pools.name(each.clusterId, each.poolId), Cluster: (each) => each.clusterId };
  },
});
