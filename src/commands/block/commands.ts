import type { Command } from '../command.ts';
import { CLOCK_COMMANDS } from './clock.ts';
import { DISK_COMMANDS } from './disk.ts';
import { LICENSE_COMMANDS } from './license.ts';
import { NOTIFICATION_COMMANDS } from './notification.ts';
import { PARITY_GROUP_COMMANDS } from './parity-group.ts';
import { parityGroupCreate, parityGroupOptions } from './parity-group-create.ts';
import { POOL_READS } from './pool.ts';
import { poolCreate } from './pool-create.ts';
import { POOL_EDITS } from './pool-edit.ts';
import { PORT_COMMANDS } from './port.ts';
import { SETTINGS_COMMANDS } from './settings.ts';
import { SYSTEM_COMMANDS } from './system.ts';
import { TIER_COMMANDS } from './tier.ts';
import { volumeList, volumeShow } from './volume.ts';
import { volumeAttach, volumeDetach } from './volume-attach.ts';
import { volumeCreate } from './volume-create.ts';
import { volumeDelete, volumeExpand, volumeRename } from './volume-edit.ts';
import { volumeImport } from './volume-import.ts';
import { volumeLock, volumeUnlock } from './volume-lock.ts';

export const BLOCK_COMMANDS: Command[] = [
  ...[volumeList, volumeShow, volumeCreate, volumeAttach, volumeDetach, volumeExpand, volumeRename, volumeDelete],
  ...[volumeLock, volumeUnlock, volumeImport],
  ...[...POOL_READS, poolCreate, ...POOL_EDITS],
  ...SYSTEM_COMMANDS,
  ...TIER_COMMANDS,
  ...[...PARITY_GROUP_COMMANDS, parityGroupOptions, parityGroupCreate],
  ...DISK_COMMANDS,
  ...PORT_COMMANDS,
  ...SETTINGS_COMMANDS,
  ...CLOCK_COMMANDS,
  ...NOTIFICATION_COMMANDS,
  ...LICENSE_COMMANDS,
];
