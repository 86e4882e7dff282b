import { volumeImport } from '../imports/volume-import.ts';
import { volumeAttach } from './attach.ts';
import { volumeCreate } from './create.ts';
import { volumeDelete } from './delete.ts';
import { volumeDetach } from './detach.ts';
import { volumeExpand } from './expand.ts';
import { volumeList } from './list.ts';
import { volumeLock } from './lock.ts';
import { volumeRecover } from './recover.ts';
import { volumeRename } from './rename.ts';
import { volumeRetire } from './retire.ts';
import { volumeShow } from './show.ts';
import { volumeUnlock } from './unlock.ts';

export const VOLUME_COMMANDS = [
  volumeList,
  volumeShow,
  volumeCreate,
  volumeAttach,
  volumeDetach,
  volumeExpand,
  volumeRename,
  volumeRetire,
  volumeRecover,
  volumeDelete,
  volumeLock,
  volumeUnlock,
  volumeImport,
];
