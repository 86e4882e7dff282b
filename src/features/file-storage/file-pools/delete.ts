import { defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { filePoolApi } from '../../../hid/api/file-storage/pools.ts';
import { DRIVE_KIND, FILE_SYSTEM_KIND } from '../../../inventory/kinds/file-storage.ts';
import { factList, warning } from '../../../text/document.ts';
import { joinAsShortList } from '../../../text/words.ts';
import { describeSharesGoingOffline, readSharesAndExportsOnFileSystems } from '../dependent-shares.ts';
import { readDrivesInFilePool, readFileSystemsInFilePool, sortedDisplayNames } from '../related-resources.ts';
import { refusalWithRemedy } from '../wording.ts';
import { filePoolResource } from './file-pools.ts';

export const filePoolDelete = defineResourceChangeCommand({ ...filePoolResource, checkWith: 'list' }, 'delete', {
  summary: 'Delete a file pool that has no file systems',
  example: 'fp-empty',
  roles: ['storage'],
  risk: 'guarded',
  canActOn: async (pool, scope) => (await readFileSystemsInFilePool(pool, scope)).length === 0,
  async plan(pool, _values, scope) {
    const fileSystems = await readFileSystemsInFilePool(pool, scope);
    if (fileSystems.length > 0) {
      const obstacle = `File pool ${pool.label} cannot be deleted while it has file systems: ${joinAsShortList(sortedDisplayNames(FILE_SYSTEM_KIND, fileSystems))}.`;
      throw refusalWithRemedy(
        obstacle + describeSharesGoingOffline(await readSharesAndExportsOnFileSystems(scope, fileSystems)),
        'Delete its file systems',
        'filesystem delete',
      );
    }
    const freed = sortedDisplayNames(DRIVE_KIND, await readDrivesInFilePool(pool, scope));
    return {
      write: filePoolApi.remove(pool),
      parts: [
        factList({ 'Drives set free': joinAsShortList(freed, 'and', 20) }),
        warning('This cannot be undone. No share or export depends on it.'),
      ],
      basis: { 'The list of its drives': freed.join(', ') },
    };
  },
});
