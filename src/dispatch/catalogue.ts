import type { Command } from '../command-kit/declaration.ts';
import { ACCESS_COMMANDS } from '../features/admin/access/index.ts';
import { DOMAIN_COMMANDS } from '../features/admin/domain.ts';
import { MAPPING_COMMANDS } from '../features/admin/mapping.ts';
import { SNMP_COMMANDS } from '../features/admin/snmp.ts';
import { statusCommand } from '../features/admin/status.ts';
import { USER_COMMANDS } from '../features/admin/user.ts';
import { whoamiCommand } from '../features/admin/whoami.ts';
import { PARITY_GROUP_COMMANDS } from '../features/block/parity-groups/index.ts';
import { POOL_COMMANDS } from '../features/block/pools/index.ts';
import { TIER_COMMANDS } from '../features/block/pools/tier.ts';
import { FABRIC_COMMANDS } from '../features/block/ports/fabric.ts';
import { PORT_COMMANDS } from '../features/block/ports/port.ts';
import { SERVER_COMMANDS } from '../features/block/servers/index.ts';
import { CLOCK_COMMANDS } from '../features/block/systems/clock.ts';
import { DISK_COMMANDS } from '../features/block/systems/disk.ts';
import { LICENSE_COMMANDS } from '../features/block/systems/license.ts';
import { NOTIFICATION_COMMANDS } from '../features/block/systems/notification.ts';
import { SYSTEM_SETTINGS_COMMANDS } from '../features/block/systems/settings.ts';
import { SYSTEM_COMMANDS } from '../features/block/systems/system.ts';
import { VOLUME_COMMANDS } from '../features/block/volumes/index.ts';
import { auditList } from '../features/changes/audit.ts';
import { freezeOff, freezeOn } from '../features/changes/freeze.ts';
import { CHANGE_COMMANDS } from '../features/changes/index.ts';
import { jobList, jobShow } from '../features/changes/job.ts';
import { CLUSTER_COMMANDS } from '../features/file-storage/cluster.ts';
import { DRIVE_COMMANDS } from '../features/file-storage/drive.ts';
import { EVS_COMMANDS } from '../features/file-storage/evs.ts';
import { EXPORT_COMMANDS } from '../features/file-storage/export.ts';
import { FILE_POOL_COMMANDS } from '../features/file-storage/file-pools/index.ts';
import { FILESYSTEM_COMMANDS } from '../features/file-storage/filesystems/index.ts';
import { SHARE_COMMANDS } from '../features/file-storage/share.ts';
import { SHARE_ACCESS_COMMANDS } from '../features/file-storage/share-access.ts';
import { findCommand } from '../features/find/find.ts';
import { ALERT_COMMANDS } from '../features/monitoring/alerts/index.ts';
import { CAPACITY_COMMANDS } from '../features/monitoring/capacity/index.ts';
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
