import { allNeeding } from '../availability.ts';
import type { Command } from '../command.ts';
import { CLUSTER_COMMANDS } from './cluster.ts';
import { DRIVE_COMMANDS } from './drive.ts';
import { EVS_COMMANDS } from './evs.ts';
import { EXPORT_COMMANDS } from './export.ts';
import { FILE_POOL_COMMANDS } from './file-pool.ts';
import { FILE_SYSTEM_COMMANDS } from './filesystem.ts';
import { FILE_SYSTEM_CHANGES } from './filesystem-changes.ts';
import { SHARE_COMMANDS } from './share.ts';
import { SHARE_ACCESS_COMMANDS } from './share-access.ts';

export const FILE_COMMANDS: Command[] = allNeeding('file storage', [
  ...CLUSTER_COMMANDS,
  ...EVS_COMMANDS,
  ...DRIVE_COMMANDS,
  ...FILE_POOL_COMMANDS,
  ...FILE_SYSTEM_COMMANDS,
  ...FILE_SYSTEM_CHANGES,
  ...SHARE_COMMANDS,
  ...EXPORT_COMMANDS,
  ...SHARE_ACCESS_COMMANDS,
]);
