import { filePoolAllow } from './allow.ts';
import { filePoolCreate } from './create.ts';
import { filePoolDelete } from './delete.ts';
import { filePoolDeny } from './deny.ts';
import { filePoolExpand } from './expand.ts';
import { filePoolList, filePoolShow } from './reads.ts';

export const FILE_POOL_COMMANDS = [
  filePoolList,
  filePoolShow,
  filePoolCreate,
  filePoolExpand,
  filePoolAllow,
  filePoolDeny,
  filePoolDelete,
];
