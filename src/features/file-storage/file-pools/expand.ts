import { formatOptionalSize } from '../../../command-kit/lists.ts';
import { defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { filePoolApi } from '../../../hid/api/file-storage/pools.ts';
import { factList, paragraph } from '../../../text/document.ts';
import {
  filePoolResource,
  formatTotalDriveSize,
  freeDrivesField,
  planFormattingDrives,
  requireFilePoolAccessAllowed,
  requireUsableDrives,
} from './file-pools.ts';

export const filePoolExpand = defineResourceChangeCommand(filePoolResource, 'expand', {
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
  report: (pool) => [factList({ Size: formatOptionalSize(pool.capacity), Free: formatOptionalSize(pool.free) })],
});
