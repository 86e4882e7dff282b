import { Refusal } from '../basics/refusal.ts';
import { accessLink, accessList, accessUnlink, whoami } from './admin/access.ts';
import { alertList, alertSubscribe, alertSummary, alertUnsubscribe } from './admin/alert.ts';
import { auditList } from './admin/audit.ts';
import { changeList, changeShow } from './admin/change.ts';
import { freezeOff, freezeOn } from './admin/freeze.ts';
import { jobList, jobShow } from './admin/job.ts';
import { status } from './admin/status.ts';
import { poolList, poolShow } from './block/pool.ts';
import { systemList, systemShow, systemSummary } from './block/system.ts';
import { volumeList, volumeShow } from './block/volume.ts';
import { volumeAttach, volumeDetach } from './block/volume-attach.ts';
import { volumeCreate } from './block/volume-create.ts';
import { volumeDelete, volumeExpand, volumeRename } from './block/volume-edit.ts';
import { volumeLock, volumeUnlock } from './block/volume-lock.ts';
import type { Command } from './command.ts';
import { serverCreate, serverList, serverShow, serverVolumes } from './san/server.ts';

/** Every command, in the order that help and the menu show them. */
export const COMMANDS: Command[] = [
  ...[volumeList, volumeShow, volumeCreate, volumeAttach, volumeDetach, volumeExpand, volumeRename, volumeDelete],
  ...[volumeLock, volumeUnlock],
  ...[poolList, poolShow],
  ...[serverList, serverShow, serverVolumes, serverCreate],
  ...[systemList, systemShow, systemSummary],
  ...[alertList, alertSummary, alertSubscribe, alertUnsubscribe],
  ...[changeList, changeShow],
  ...[jobList, jobShow],
  ...[freezeOn, freezeOff],
  auditList,
  ...[accessList, accessLink, accessUnlink],
  whoami,
  status,
];

export const resourceIn = ({ name }: Command): string => name.replace(/ .*/, '');

export function commandNamed(name: string): Command {
  const command = COMMANDS.find((each) => each.name === name);
  if (!command) throw new Refusal(`hidbot no longer has the command ${name}.`);
  return command;
}
