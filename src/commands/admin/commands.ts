import type { Command } from '../command.ts';
import { accessLink, accessList, accessUnlink, whoami } from './access.ts';
import { DOMAIN_COMMANDS } from './domain.ts';
import { MAPPING_COMMANDS } from './mapping.ts';
import { SNMP_COMMANDS } from './snmp.ts';
import { status } from './status.ts';
import { USER_COMMANDS } from './user.ts';

export const ADMIN_COMMANDS: Command[] = [
  accessList,
  accessLink,
  accessUnlink,
  ...DOMAIN_COMMANDS,
  ...MAPPING_COMMANDS,
  ...USER_COMMANDS,
  ...SNMP_COMMANDS,
  whoami,
  status,
];
