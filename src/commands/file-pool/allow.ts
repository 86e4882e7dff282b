import { filesExposedByAllowingDrives } from '../../command-kit/file-storage/file-exposure.ts';
import { filePoolResource, refuseIfAccessAlreadySet } from '../../command-kit/file-storage/file-pools.ts';
import { fileSystemsInFilePool } from '../../command-kit/file-storage/related-resources.ts';
import { defineResourceChangeCommand } from '../../command-kit/resources/changes.ts';
import { filePoolApi } from '../../hid/api/file-storage/pools.ts';
import { FILE_POOL_KIND } from '../../inventory/kinds/file-storage.ts';
import { displayName } from '../../inventory/kinds/kind.ts';

export const filePoolAllow = defineResourceChangeCommand(filePoolResource, 'allow', {
  summary: 'Let the cluster use a file pool',
  example: 'fp-empty',
  roles: ['storage'],
  risk: 'change',
  async plan(pool, _values, scope) {
    await refuseIfAccessAlreadySet(true, pool, scope);
    return {
      title: `Allow access to file pool ${displayName(FILE_POOL_KIND, pool)}`,
      write: filePoolApi.allow(pool),
      ...(await filesExposedByAllowingDrives(await fileSystemsInFilePool(pool, scope), scope)),
    };
  },
});
