import { filePoolResource } from '../../command-kit/file-storage/file-pools.ts';
import { commandToRun } from '../../command-kit/file-storage/wording.ts';
import { sumOf } from '../../command-kit/lists.ts';
import { listCommand } from '../../command-kit/resources/reads.ts';
import { say } from '../../text/rich-text.ts';
import { formatSize } from '../../text/sizes.ts';

export const filePoolList = listCommand(filePoolResource, {
  summary: 'List the file pools, and how full they are',
  empty: say`Choose drives from ${commandToRun('drive list')}, and make a pool of them with ${commandToRun('file-pool create')}.`,
  total: (items) => `${formatSize(sumOf(items, (pool) => pool.free))} free`,
});
