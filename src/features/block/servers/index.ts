import { serverImport } from '../imports/server-import.ts';
import { serverAddWwpn } from './add-wwpn.ts';
import { serverCheck } from './check.ts';
import { serverCreate } from './create.ts';
import { serverDelete } from './delete.ts';
import { serverList } from './list.ts';
import { serverRemoveWwpn } from './remove-wwpn.ts';
import { serverReplaceWwpn } from './replace-wwpn.ts';
import { serverRetire } from './retire.ts';
import { serverShow } from './show.ts';
import { serverUpdate } from './update.ts';
import { serverVolumes } from './volumes.ts';

export const SERVER_COMMANDS = [
  serverList,
  serverShow,
  serverVolumes,
  serverCheck,
  serverCreate,
  serverImport,
  serverUpdate,
  serverAddWwpn,
  serverRemoveWwpn,
  serverReplaceWwpn,
  serverRetire,
  serverDelete,
];
