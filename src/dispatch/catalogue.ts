import type { Command } from '../command-kit/declaration.ts';
import { ACCESS_COMMANDS } from '../commands/access/index.ts';
import { ALERT_COMMANDS } from '../commands/alert/index.ts';
import { auditList } from '../commands/audit.ts';
import { CAPACITY_COMMANDS } from '../commands/capacity/index.ts';
import { CHANGE_COMMANDS } from '../commands/change/index.ts';
import { CLOCK_COMMANDS } from '../commands/clock.ts';
import { CLUSTER_COMMANDS } from '../commands/cluster.ts';
import { DISK_COMMANDS } from '../commands/disk.ts';
import { DOMAIN_COMMANDS } from '../commands/domain.ts';
import { DRIVE_COMMANDS } from '../commands/drive.ts';
import { EVS_COMMANDS } from '../commands/evs.ts';
import { EXPORT_COMMANDS } from '../commands/export.ts';
import { FABRIC_COMMANDS } from '../commands/fabric.ts';
import { FILE_POOL_COMMANDS } from '../commands/file-pool/index.ts';
import { FILESYSTEM_COMMANDS } from '../commands/filesystem/index.ts';
import { findCommand } from '../commands/find.ts';
import { freezeOff, freezeOn } from '../commands/freeze.ts';
import { jobList, jobShow } from '../commands/job.ts';
import { LICENSE_COMMANDS } from '../commands/license.ts';
import { MAPPING_COMMANDS } from '../commands/mapping.ts';
import { NOTIFICATION_COMMANDS } from '../commands/notification.ts';
import { PARITY_GROUP_COMMANDS } from '../commands/parity-group/index.ts';
import { POOL_COMMANDS } from '../commands/pool/index.ts';
import { PORT_COMMANDS } from '../commands/port.ts';
import { SERVER_COMMANDS } from '../commands/server/index.ts';
import { SYSTEM_SETTINGS_COMMANDS } from '../commands/settings.ts';
import { SHARE_COMMANDS } from '../commands/share.ts';
import { SHARE_ACCESS_COMMANDS } from '../commands/share-access.ts';
import { SNMP_COMMANDS } from '../commands/snmp.ts';
import { statusCommand } from '../commands/status.ts';
import { SYSTEM_COMMANDS } from '../commands/system.ts';
import { TIER_COMMANDS } from '../commands/tier.ts';
import { USER_COMMANDS } from '../commands/user.ts';
import { VOLUME_COMMANDS } from '../commands/volume/index.ts';
import { whoamiCommand } from '../commands/whoami.ts';
import { Refusal } from '../text/refusal.ts';
import { withRequiredCapability } from './availability.ts';

/** Every command, in the groups and the order in which help and the menu show them. */
export const COMMAND_GROUPS: { name: string; title: string; commands: Command[] }[] = [
  {
    name: 'block',
    title: 'Block storage',
    commands: [
      ...VOLUME_COMMANDS,
      ...POOL_COMMANDS,
      ...SYSTEM_COMMANDS,
      ...TIER_COMMANDS,
      ...PARITY_GROUP_COMMANDS,
      ...DISK_COMMANDS,
      ...PORT_COMMANDS,
      ...SYSTEM_SETTINGS_COMMANDS,
      ...CLOCK_COMMANDS,
      ...NOTIFICATION_COMMANDS,
      ...LICENSE_COMMANDS,
    ],
  },
  {
    name: 'san',
    title: 'Servers and SAN',
    commands: [...SERVER_COMMANDS, ...withRequiredCapability('fabrics', FABRIC_COMMANDS), findCommand],
  },
  {
    name: 'file',
    title: 'File storage',
    commands: withRequiredCapability('file storage', [
      ...CLUSTER_COMMANDS,
      ...EVS_COMMANDS,
      ...DRIVE_COMMANDS,
      ...FILE_POOL_COMMANDS,
      ...FILESYSTEM_COMMANDS,
      ...SHARE_COMMANDS,
      ...EXPORT_COMMANDS,
      ...SHARE_ACCESS_COMMANDS,
    ]),
  },
  { name: 'monitoring', title: 'Monitoring', commands: [...ALERT_COMMANDS, ...CAPACITY_COMMANDS] },
  {
    name: 'changes',
    title: 'Changes',
    commands: [...CHANGE_COMMANDS, jobList, jobShow, freezeOn, freezeOff, auditList],
  },
  {
    name: 'admin',
    title: 'Administration',
    commands: [
      ...ACCESS_COMMANDS,
      ...DOMAIN_COMMANDS,
      ...MAPPING_COMMANDS,
      ...USER_COMMANDS,
      ...SNMP_COMMANDS,
      whoamiCommand,
      statusCommand,
    ],
  },
];

export const ALL_COMMANDS: Command[] = COMMAND_GROUPS.flatMap(({ commands }) => commands);

export function requireCommandNamed(name: string): Command {
  const command = ALL_COMMANDS.find((each) => each.name === name);
  if (!command) throw new Refusal(`hidbot no longer has the command ${name}.`);
  return command;
}
