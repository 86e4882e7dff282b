import { filePoolResource } from '../../command-kit/file-storage/file-pools.ts';
import { commandAsInlineCode } from '../../command-kit/file-storage/wording.ts';
import { sumOf } from '../../command-kit/lists.ts';
import { defineListCommand } from '../../command-kit/resources/reads.ts';
import { richText } from '../../text/rich-text.ts';
import { formatSize } from '../../text/sizes.ts';

export const filePoolList = defineListCommand(filePoolResource, {
  summary: 'List the file pools, and how full they are',
  openToRequesters: true,
  empty: richText`Choose drives from ${commandAsInlineCode('drive list')}, and make a pool of them with ${commandAsInlineCode('file-pool create')}.`,
  total: (items) => `${formatSize(sumOf(items, (pool) => pool.free))} free`,
});
