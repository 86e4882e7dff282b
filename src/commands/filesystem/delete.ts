import {
  accessPointNames,
  accessPointsOnFileSystems,
  warnOfShareOutage,
} from '../../command-kit/file-storage/dependent-shares.ts';
import { dataLossWarning, requireUnmounted } from '../../command-kit/file-storage/file-system-checks.ts';
import { fileSystemResource } from '../../command-kit/file-storage/file-systems.ts';
import { commandToRun } from '../../command-kit/file-storage/wording.ts';
import { resourceChangeCommand } from '../../command-kit/resources/changes.ts';
import { fileSystemApi } from '../../hid/api/file/file-systems.ts';
import { Refusal } from '../../text/refusal.ts';
import { say } from '../../text/rich-text.ts';
import { joinWords } from '../../text/words.ts';

export const filesystemDelete = resourceChangeCommand({ ...fileSystemResource, checkWith: 'list' }, 'delete', {
  summary: 'Delete an unmounted file system, and its files',
  example: 'archive',
  roles: ['storage'],
  risk: 'guarded',
  async plan(fileSystem, _values, scope) {
    const dependants = await accessPointsOnFileSystems(scope, [fileSystem]);
    requireUnmounted(fileSystem, dependants);
    if (dependants.points.length > 0) {
      const remedy = say`Delete each first, with ${commandToRun('share delete')} or ${commandToRun('export delete')}.`;
      throw new Refusal(
        say`File system ${fileSystem.label} still has ${joinWords(accessPointNames(dependants))}. ${remedy}`,
      );
    }
    const { parts, ...bound } = warnOfShareOutage(dependants);
    return { write: fileSystemApi.remove(fileSystem), parts: [dataLossWarning(fileSystem), ...parts], ...bound };
  },
});
