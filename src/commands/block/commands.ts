import type { Command } from '../command.ts';
import { poolList, poolShow } from './pool.ts';
import { systemList, systemShow, systemSummary } from './system.ts';
import { TIER_COMMANDS } from './tier.ts';
import { volumeList, volumeShow } from './volume.ts';
import { volumeAttach, volumeDetach } from './volume-attach.ts';
import { volumeCreate } from './volume-create.ts';
import { volumeDelete, volumeExpand, volumeRename } from './volume-edit.ts';
import { volumeLock, volumeUnlock } from './volume-lock.ts';

export const BLOCK_COMMANDS: Command[] = [
  ...[volumeList, volumeShow, volumeCreate, volumeAttach, volumeDetach, volumeExpand, volumeRename, volumeDelete],
  ...[volumeLock, volumeUnlock],
  ...[poolList, poolShow],
  ...[systemList, systemShow, systemSummary],
  ...TIER_COMMANDS,
];
