import { filePoolResource } from '../../command-kit/file-storage/file-pools.ts';
import {
  readDrivesInFilePool,
  readFileSystemsInFilePool,
  sortedDisplayNames,
} from '../../command-kit/file-storage/related-resources.ts';
import { defineShowCommand } from '../../command-kit/resources/reads.ts';
import { DRIVE_KIND, FILE_SYSTEM_KIND } from '../../inventory/kinds/file-storage.ts';
import { factList } from '../../text/document.ts';
import { joinAsShortList } from '../../text/words.ts';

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
