import { defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { filePoolApi } from '../../../hid/api/file-storage/pools.ts';
import { FILE_POOL_KIND, FILE_SYSTEM_KIND } from '../../../inventory/kinds/file-storage.ts';
import { displayName } from '../../../inventory/kinds/kind.ts';
import { joinAsShortList } from '../../../text/words.ts';
import {
  describeSharesGoingOffline,
  planShareOutageWarning,
  readSharesAndExportsOnFileSystems,
} from '../dependent-shares.ts';
import { readFileSystemsInFilePool, sortedDisplayNames } from '../related-resources.ts';
import { refusalWithRemedy } from '../wording.ts';
import { filePoolResource, requireAccessNotAlreadySet, wouldChangeAccess } from './file-pools.ts';

export const filePoolDeny = defineResourceChangeCommand(filePoolResource, 'deny', {
  summary: 'Stop the cluster from using a file pool',
  example: 'fp-empty',
  roles: ['storage'],
  risk: 'guarded',
  canActOn: (pool, scope) => wouldChangeAccess(false, pool, scope),
  async plan(pool, _values, scope) {
    await requireAccessNotAlreadySet(false, pool, scope);
    const fileSystems = await readFileSystemsInFilePool(pool, scope);
    const mounted = fileSystems.filter(({ status }) => status === 'Mounted');
    if (mounted.length > 0) {
      const obstacle = `File pool ${pool.label} has mounted file systems: ${joinAsShortList(sortedDisplayNames(FILE_SYSTEM_KIND, mounted))}.`;
      throw refusalWithRemedy(
        obstacle + describeSharesGoingOffline(await readSharesAndExportsOnFileSystems(scope, mounted)),
        'Unmount each',
        'filesystem unmount',
      );
    }
    return {
      title: `Deny access to file pool ${displayName(FILE_POOL_KIND, pool)}`,
      write: filePoolApi.deny(pool),
      ...planShareOutageWarning(
        await readSharesAndExportsOnFileSystems(scope, fileSystems),
        'are offline until access is allowed again',
      ),
    };
  },
});
