import { Refusal } from '../basics/refusal.ts';
import { ADMIN_COMMANDS } from './admin/commands.ts';
import { BLOCK_COMMANDS } from './block/commands.ts';
import type { Command } from './command.ts';
import { FILE_COMMANDS } from './file/commands.ts';
import { MONITORING_COMMANDS } from './monitoring/commands.ts';
import { OVERSIGHT_COMMANDS } from './oversight/commands.ts';
import { SAN_COMMANDS } from './san/commands.ts';

/** Every command, in the groups and the order in which help and the menu show them. */
export const GROUPS: { name: string; title: string; commands: Command[] }[] = [
  { name: 'block', title: 'Block storage', commands: BLOCK_COMMANDS },
  { name: 'san', title: 'Servers and SAN', commands: SAN_COMMANDS },
  { name: 'file', title: 'File storage', commands: FILE_COMMANDS },
  { name: 'monitoring', title: 'Monitoring', commands: MONITORING_COMMANDS },
  { name: 'changes', title: 'Changes', commands: OVERSIGHT_COMMANDS },
  { name: 'admin', title: 'Administration', commands: ADMIN_COMMANDS },
];

export const COMMANDS: Command[] = GROUPS.flatMap(({ commands }) => commands);

export const resourceIn = ({ name }: Command): string => name.replace(/ .*/, '');

export function commandNamed(name: string): Command {
  const command = COMMANDS.find((each) => each.name === name);
  if (!command) throw new Refusal(`hidbot no longer has the command ${name}.`);
  return command;
}
