import { accessLink } from './link.ts';
import { accessList } from './list.ts';
import { accessUnlink } from './unlink.ts';

export const ACCESS_COMMANDS = [accessList, accessLink, accessUnlink];
