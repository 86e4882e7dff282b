import { defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { fileSystemApi } from '../../../hid/api/file-storage/file-systems.ts';
import { Refusal } from '../../../text/refusal.ts';
import { planShareOutageWarning, readSharesAndExportsOnFileSystems } from '../dependent-shares.ts';
import { fileSystemResource } from './file-systems.ts';

export const filesystemUnmount = defineResourceChangeCommand(fileSystemResource, 'unmount', {
  summary: 'Unmount a file system, which takes its shares and exports offline',
  example: 'home',
  roles: ['storage'],
  risk: 'guarded',
  canActOn: ({ status }) => status === 'Mounted',
  async plan(fileSystem, _values, scope) {
    if (['Unmounted', 'Unformatted'].includes(fileSystem.status))
      throw new Refusal(`File system ${fileSystem.label} is not mounted.`);
    return {
      write: fileSystemApi.unmount(fileSystem),
      ...planShareOutageWarning(await readSharesAndExportsOnFileSystems(scope, [fileSystem])),
    };
  },
});
