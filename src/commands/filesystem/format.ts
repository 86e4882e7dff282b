import { accessPointsOnFileSystems, warnOfShareOutage } from '../../command-kit/file-storage/dependent-shares.ts';
import {
  dataLossWarning,
  fileSystemCommandLine,
  requireItsFilePoolAccessAllowed,
  requireUnmounted,
} from '../../command-kit/file-storage/file-system-checks.ts';
import { blockSizeField, fileSystemResource, formatBlockSize } from '../../command-kit/file-storage/file-systems.ts';
import { commandToRun } from '../../command-kit/file-storage/wording.ts';
import { resourceChangeCommand } from '../../command-kit/resources/changes.ts';
import { fileSystemApi } from '../../hid/api/file/file-systems.ts';
import { facts, paragraph } from '../../text/document.ts';
import { say } from '../../text/rich-text.ts';

export const filesystemFormat = resourceChangeCommand(fileSystemResource, 'format', {
  summary: 'Format an unmounted file system, which destroys its files',
  example: 'archive --block-size 4KiB',
  roles: ['storage'],
  risk: 'guarded',
  fields: { blockSize: blockSizeField },
  async plan(fileSystem, { blockSize = fileSystem.blockKiB || undefined }, scope) {
    const dependants = await accessPointsOnFileSystems(scope, [fileSystem]);
    requireUnmounted(fileSystem, dependants);
    await requireItsFilePoolAccessAllowed(fileSystem, scope);
    const { parts, ...bound } = warnOfShareOutage(dependants, 'lose their files, and are offline until it is mounted');
    return {
      write: fileSystemApi.format(fileSystem, blockSize),
      parts: [
        facts({ 'Block size afterwards': formatBlockSize(blockSize) ?? "HID's default" }),
        dataLossWarning(fileSystem),
        ...parts,
      ],
      ...bound,
    };
  },
  report: (fileSystem) => [paragraph(say`Next: ${commandToRun(fileSystemCommandLine('mount', fileSystem))}`)],
});
