import { allNeeding } from '../availability.ts';
import type { Command } from '../command.ts';
import { FABRIC_COMMANDS } from './fabric.ts';
import { find } from './find.ts';
import { serverCreate, serverList, serverShow, serverVolumes } from './server.ts';
import { serverCheck } from './server-check.ts';
import { serverAddWwpn, serverDelete, serverRemoveWwpn, serverUpdate } from './server-edit.ts';
import { serverImport } from './server-import.ts';

export const SAN_COMMANDS: Command[] = [
  serverList,
  serverShow,
  serverVolumes,
  serverCheck,
  serverCreate,
  serverImport,
  serverUpdate,
  serverAddWwpn,
  serverRemoveWwpn,
  serverDelete,
  ...allNeeding('fabrics', FABRIC_COMMANDS),
  find,
];
