import { accessPointsOnFileSystems, dependentSharesTable } from '../../command-kit/file-storage/dependent-shares.ts';
import { requireEvsEnabled } from '../../command-kit/file-storage/evs-checks.ts';
import { exposureOfBringingOnline } from '../../command-kit/file-storage/file-exposure.ts';
import {
  requireFormatted,
  requireItsFilePoolAccessAllowed,
} from '../../command-kit/file-storage/file-system-checks.ts';
import { fileSystemResource } from '../../command-kit/file-storage/file-systems.ts';
import { listOnParent } from '../../command-kit/file-storage/related-resources.ts';
import { commandToRun, nameToType } from '../../command-kit/file-storage/wording.ts';
import { resourceChangeCommand } from '../../command-kit/resources/changes.ts';
import { fileSystemApi } from '../../hid/api/file/file-systems.ts';
import { EVS, FILE_SYSTEM } from '../../inventory/kinds/file-storage.ts';
import { paragraph } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { say } from '../../text/rich-text.ts';

export const filesystemMount = resourceChangeCommand(fileSystemResource, 'mount', {
  summary: 'Mount a file system on its EVS',
  example: 'archive',
  roles: ['storage'],
  risk: 'change',
  async plan(fileSystem, _values, scope) {
    if (fileSystem.status === 'Mounted') throw new Refusal(`File system ${fileSystem.label} is already mounted.`);
    requireFormatted(fileSystem);
    const evs = (await listOnParent(EVS, scope, fileSystem.clusterId)).find(({ id }) => id === fileSystem.evsId);
    if (evs) requireEvsEnabled(evs);
    await requireItsFilePoolAccessAllowed(fileSystem, scope);
    return {
      write: fileSystemApi.mount(fileSystem),
      ...exposureOfBringingOnline(await accessPointsOnFileSystems(scope, [fileSystem])),
    };
  },
  async report(fileSystem, scope) {
    const dependants = await accessPointsOnFileSystems(scope, [fileSystem]);
    if (dependants.doubt || dependants.points.length > 0) return dependentSharesTable(dependants);
    const on = `--filesystem ${nameToType(FILE_SYSTEM, fileSystem)}`;
    return [
      paragraph(say`Give it out with ${commandToRun(`share create ${on}`)} or ${commandToRun(`export create ${on}`)}.`),
    ];
  },
});
