import { exposureOfAllowingDrives } from '../../command-kit/file-storage/file-exposure.ts';
import { filePoolResource, refuseIfAccessAlreadySet } from '../../command-kit/file-storage/file-pools.ts';
import { fileSystemsInFilePool } from '../../command-kit/file-storage/related-resources.ts';
import { resourceChangeCommand } from '../../command-kit/resources/changes.ts';
import { filePoolApi } from '../../hid/api/file/pools.ts';
import { FILE_POOL } from '../../inventory/kinds/file-storage.ts';
import { displayName } from '../../inventory/kinds/kind.ts';

export const filePoolAllow = resourceChangeCommand(filePoolResource, 'allow', {
  summary: 'Let the cluster use a file pool',
  example: 'fp-empty',
  roles: ['storage'],
  risk: 'change',
  async plan(pool, _values, scope) {
    await refuseIfAccessAlreadySet(true, pool, scope);
    return {
      title: `Allow access to file pool ${displayName(FILE_POOL, pool)}`,
      write: filePoolApi.allow(pool),
      ...(await exposureOfAllowingDrives(await fileSystemsInFilePool(pool, scope), scope)),
    };
  },
});
