import { defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { fileSystemApi } from '../../../hid/api/file-storage/file-systems.ts';
import { factList, paragraph } from '../../../text/document.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { planShareOutageWarning, readSharesAndExportsOnFileSystems } from '../dependent-shares.ts';
import {
  dataLossWarning,
  fileSystemCommandLine,
  requireAccessToPoolOfFileSystem,
  requireUnmounted,
} from './file-system-checks.ts';
import { blockSizeField, fileSystemResource, formatBlockSize } from './file-systems.ts';

export const filesystemFormat = defineResourceChangeCommand(fileSystemResource, 'format', {
  summary: 'Format an unmounted file system, which destroys its files',
  example: 'archive --block-size 4KiB',
  roles: ['storage'],
  risk: 'guarded',
  fields: { blockSize: blockSizeField },
  canActOn: ({ status }) => status !== 'Mounted',
  async plan(fileSystem, { blockSize = fileSystem.blockKiB || undefined }, scope) {
    const dependants = await readSharesAndExportsOnFileSystems(scope, [fileSystem]);
    requireUnmounted(fileSystem, dependants);
    await requireAccessToPoolOfFileSystem(fileSystem, scope);
    const { parts, ...bound } = planShareOutageWarning(
      dependants,
      'lose their files, and are offline until it is mounted',
    );
    return {
      write: fileSystemApi.format(fileSystem, blockSize),
      parts: [
        factList({ 'Block size afterwards': formatBlockSize(blockSize) ?? "HID's default" }),
        dataLossWarning(fileSystem),
        ...parts,
      ],
      ...bound,
    };
  },
  report: (fileSystem) => [paragraph(richText`Next: ${commandToType(fileSystemCommandLine('mount', fileSystem))}`)],
});
