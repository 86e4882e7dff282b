import { filesystemCreate } from './create.ts';
import { filesystemDelete } from './delete.ts';
import { filesystemFormat } from './format.ts';
import { filesystemMount } from './mount.ts';
import { filesystemList, filesystemShow } from './reads.ts';
import { filesystemUnmount } from './unmount.ts';

export const FILESYSTEM_COMMANDS = [
  filesystemList,
  filesystemShow,
  filesystemCreate,
  filesystemMount,
  filesystemUnmount,
  filesystemFormat,
  filesystemDelete,
];
