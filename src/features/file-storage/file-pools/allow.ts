import { defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { filePoolApi } from '../../../hid/api/file-storage/pools.ts';
import { FILE_POOL_KIND } from '../../../inventory/kinds/file-storage.ts';
import { displayName } from '../../../inventory/kinds/kind.ts';
import { assessExposureOfAllowingDrives } from '../approval-for-exposing-files.ts';
import { readFileSystemsInFilePool } from '../related-resources.ts';
import { filePoolResource, requireAccessNotAlreadySet, wouldChangeAccess } from './file-pools.ts';

export const filePoolAllow = defineResourceChangeCommand(filePoolResource, 'allow', {
  summary: 'Let the cluster use a file pool',
  example: 'fp-empty',
  roles: ['storage'],
  risk: 'change',
  canActOn: (pool, scope) => wouldChangeAccess(true, pool, scope),
  async plan(pool, _values, scope) {
    await requireAccessNotAlreadySet(true, pool, scope);
    return {
      title: `Allow access to file pool ${displayName(FILE_POOL_KIND, pool)}`,
      write: filePoolApi.allow(pool),
      ...(await assessExposureOfAllowingDrives(await readFileSystemsInFilePool(pool, scope), scope)),
    };
  },
});
