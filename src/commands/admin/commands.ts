import type { Command } from '../command.ts';
import { accessLink, accessList, accessUnlink, whoami } from './access.ts';
import { status } from './status.ts';

export const ADMIN_COMMANDS: Command[] = [accessList, accessLink, accessUnlink, whoami, status];
