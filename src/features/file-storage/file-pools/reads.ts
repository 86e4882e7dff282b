import { sumOf } from '../../../command-kit/lists.ts';
import { defineListCommand, defineShowCommand } from '../../../command-kit/resources/reads.ts';
import { DRIVE_KIND, FILE_SYSTEM_KIND } from '../../../inventory/kinds/file-storage.ts';
import { factList } from '../../../text/document.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { formatSize } from '../../../text/sizes.ts';
import { joinAsShortList } from '../../../text/words.ts';
import { readDrivesInFilePool, readFileSystemsInFilePool, sortedDisplayNames } from '../related-resources.ts';
import { filePoolResource } from './file-pools.ts';

export const filePoolShow = defineShowCommand(filePoolResource, {
  summary: 'Show a file pool, with its drives and file systems',
  openToRequesters: true,
  example: 'fp-main',
  more: async (pool, scope) => [
    factList({
      Drives: joinAsShortList(sortedDisplayNames(DRIVE_KIND, await readDrivesInFilePool(pool, scope)), 'and', 20),
      'File systems':
        joinAsShortList(
          sortedDisplayNames(FILE_SYSTEM_KIND, await readFileSystemsInFilePool(pool, scope)),
          'and',
          20,
        ) || 'none',
    }),
  ],
});

export const filePoolList = defineListCommand(filePoolResource, {
  summary: 'List the file pools, and how full they are',
  openToRequesters: true,
  empty: richText`Choose drives from ${commandToType('drive list')}, and make a pool of them with ${commandToType('file-pool create')}.`,
  total: (items) => `${formatSize(sumOf(items, (pool) => pool.free))} free`,
});
