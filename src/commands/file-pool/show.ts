import { filePoolResource } from '../../command-kit/file-storage/file-pools.ts';
import {
  drivesInFilePool,
  fileSystemsInFilePool,
  sortedDisplayNames,
} from '../../command-kit/file-storage/related-resources.ts';
import { showCommand } from '../../command-kit/resources/reads.ts';
import { DRIVE, FILE_SYSTEM } from '../../inventory/kinds/file-storage.ts';
import { facts } from '../../text/document.ts';
import { joinWords } from '../../text/words.ts';

export const filePoolShow = showCommand(filePoolResource, {
  summary: 'Show a file pool, with its drives and file systems',
  example: 'fp-main',
  more: async (pool, scope) => [
    facts({
      Drives: joinWords(sortedDisplayNames(DRIVE, await drivesInFilePool(pool, scope)), 'and', 20),
      'File systems':
        joinWords(sortedDisplayNames(FILE_SYSTEM, await fileSystemsInFilePool(pool, scope)), 'and', 20) || 'none',
    }),
  ],
});
