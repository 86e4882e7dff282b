import type { Command } from './declaration.ts';

/** Other words for a verb, wherever a resource has that verb. A resource's own verb always comes first. */
const VERB_SYNONYMS: Record<string, string[]> = {
  list: ['ls'],
  show: ['info', 'get', 'describe', 'details', 'view', 'display', 'stat'],
  create: ['add', 'new', 'make', 'provision'],
  add: ['create', 'new', 'register'],
  delete: ['rm', 'remove', 'del', 'destroy'],
  update: ['edit', 'set', 'modify'],
  expand: ['grow', 'resize', 'extend', 'enlarge'],
  rename: ['relabel'],
  attach: ['map', 'present', 'assign'],
  detach: ['unmap', 'unpresent', 'unassign'],
  retire: ['decommission', 'decom'],
  recover: ['restore', 'undelete', 'reattach'],
  import: ['upload'],
  unmount: ['umount'],
  acknowledge: ['ack'],
  silence: ['mute', 'snooze'],
  unsilence: ['unmute'],
  cancel: ['withdraw', 'stop', 'abort'],
  volumes: ['luns', 'ldevs', 'disks'],
  on: ['start'],
  off: ['end', 'stop', 'lift'],
  'add-wwpn': ['add-wwn', 'add-hba'],
  'remove-wwpn': ['remove-wwn', 'remove-hba'],
  'replace-wwpn': ['replace-wwn', 'replace-hba', 'swap-hba', 'swap-wwpn'],
};

/** Gives the commands of one resource the other words that people have for it. Plurals need not be listed. */
export const withResourceSynonyms = <C extends Command>(resourceSynonyms: string[], commands: C[]): C[] =>
  commands.map((command) => ({ ...command, resourceSynonyms }));

export const resourceWordOfCommand = ({ name }: Command): string => name.replace(/ .*/, '');

export const verbOfCommand = ({ name }: Command): string | undefined => name.split(' ')[1];

export const verbSynonymsOf = (command: Command): string[] => VERB_SYNONYMS[verbOfCommand(command) ?? ''] ?? [];
