import {
  filePoolResource,
  formatTotalDriveSize,
  freeDrivesField,
  planFormattingDrives,
  requireFilePoolAccessAllowed,
  requireUsableDrives,
} from '../../command-kit/file-storage/file-pools.ts';
import { formatOptionalSize } from '../../command-kit/lists.ts';
import { resourceChangeCommand } from '../../command-kit/resources/changes.ts';
import { filePoolApi } from '../../hid/api/file/pools.ts';
import { facts, paragraph } from '../../text/document.ts';

export const filePoolExpand = resourceChangeCommand(filePoolResource, 'expand', {
  summary: 'Add system drives to a file pool',
  example: 'fp-main --drives 6,7',
  roles: ['storage'],
  risk: 'change',
  fields: { drives: freeDrivesField },
  async plan(pool, { drives }, scope) {
    requireUsableDrives(drives);
    await requireFilePoolAccessAllowed(pool, scope);
    const { parts, ...bound } = await planFormattingDrives(drives, pool.clusterId, scope);
    const growth = paragraph(
      `It grows by ${formatTotalDriveSize(drives)}. A drive leaves a pool only when the pool is deleted.`,
    );
    return { write: filePoolApi.expand(pool, drives), parts: [growth, ...parts], ...bound };
  },
  report: (pool) => [facts({ Size: formatOptionalSize(pool.capacity), Free: formatOptionalSize(pool.free) })],
});
