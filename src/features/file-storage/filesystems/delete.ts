import { defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { fileSystemApi } from '../../../hid/api/file-storage/file-systems.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { joinAsShortList } from '../../../text/words.ts';
import { planShareOutageWarning, readSharesAndExportsOnFileSystems, shareAndExportNames } from '../dependent-shares.ts';
import { dataLossWarning, requireUnmounted } from './file-system-checks.ts';
import { fileSystemResource } from './file-systems.ts';

export const filesystemDelete = defineResourceChangeCommand({ ...fileSystemResource, checkWith: 'list' }, 'delete', {
  summary: 'Delete an unmounted file system, and its files',
  example: 'archive',
  roles: ['storage'],
  risk: 'guarded',
  canActOn: ({ status }) => status !== 'Mounted',
  async plan(fileSystem, _values, scope) {
    const dependants = await readSharesAndExportsOnFileSystems(scope, [fileSystem]);
    requireUnmounted(fileSystem, dependants);
    if (dependants.points.length > 0) {
      const remedy = richText`Delete each first, with ${commandToType('share delete')} or ${commandToType('export delete')}.`;
      throw new Refusal(
        richText`File system ${fileSystem.label} still has ${joinAsShortList(shareAndExportNames(dependants))}. ${remedy}`,
      );
    }
    const { parts, ...bound } = planShareOutageWarning(dependants);
    return { write: fileSystemApi.remove(fileSystem), parts: [dataLossWarning(fileSystem), ...parts], ...bound };
  },
});
