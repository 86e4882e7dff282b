import { withResourceSynonyms } from '../../command-kit/vocabulary.ts';
import { filesystemCreate } from './create.ts';
import { filesystemDelete } from './delete.ts';
import { filesystemFormat } from './format.ts';
import { filesystemList } from './list.ts';
import { filesystemMount } from './mount.ts';
import { filesystemShow } from './show.ts';
import { filesystemUnmount } from './unmount.ts';

export const FILESYSTEM_COMMANDS = withResourceSynonyms(
  ['fs'],
  [
    filesystemList,
    filesystemShow,
    filesystemCreate,
    filesystemMount,
    filesystemUnmount,
    filesystemFormat,
    filesystemDelete,
  ],
);
