import { defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { fileSystemApi } from '../../../hid/api/file-storage/file-systems.ts';
import { EVS_KIND, FILE_SYSTEM_KIND } from '../../../inventory/kinds/file-storage.ts';
import { paragraph } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { exposureOfBringingOnline } from '../approval-for-exposing-files.ts';
import { dependentSharesTable, readSharesAndExportsOnFileSystems } from '../dependent-shares.ts';
import { listResourcesOfParent } from '../related-resources.ts';
import { typeableNameOf } from '../wording.ts';
import { requireAccessToPoolOfFileSystem, requireEvsEnabled, requireFormatted } from './file-system-checks.ts';
import { fileSystemResource } from './file-systems.ts';

export const filesystemMount = defineResourceChangeCommand(fileSystemResource, 'mount', {
  summary: 'Mount a file system on its EVS',
  example: 'archive',
  roles: ['storage'],
  risk: 'change',
  canActOn: ({ status }) => status !== 'Mounted' && status !== 'Unformatted',
  async plan(fileSystem, _values, scope) {
    if (fileSystem.status === 'Mounted') throw new Refusal(`File system ${fileSystem.label} is already mounted.`);
    requireFormatted(fileSystem);
    const evs = (await listResourcesOfParent(EVS_KIND, scope, fileSystem.clusterId)).find(
      ({ id }) => id === fileSystem.evsId,
    );
    if (evs) requireEvsEnabled(evs);
    await requireAccessToPoolOfFileSystem(fileSystem, scope);
    return {
      write: fileSystemApi.mount(fileSystem),
      ...exposureOfBringingOnline(await readSharesAndExportsOnFileSystems(scope, [fileSystem])),
    };
  },
  async report(fileSystem, scope) {
    const dependants = await readSharesAndExportsOnFileSystems(scope, [fileSystem]);
    if (dependants.doubt || dependants.points.length > 0) return dependentSharesTable(dependants);
    const on = `--filesystem ${typeableNameOf(FILE_SYSTEM_KIND, fileSystem)}`;
    return [
      paragraph(
        richText`Give it out with ${commandToType(`share create ${on}`)} or ${commandToType(`export create ${on}`)}.`,
      ),
    ];
  },
});
