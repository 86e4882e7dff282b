import { type Command, resourceWordOfCommand, verbOfCommand } from '../../command-kit/declaration.ts';

// The words that people have for the bot's resources and verbs, and those that they add out of courtesy.

interface OtherWords {
  /** These run the command. Plurals need not be listed, and a hyphen also stands for a space. */
  synonyms?: string[];
  /** A pattern of words that are good only for a suggestion. */
  loose?: string;
}

const RESOURCES: Record<string, OtherWords> = {
  volume: { synonyms: ['lun', 'ldev', 'vol'], loose: 'datastores?|rdms?|devices?' },
  pool: { synonyms: ['storage-pool'], loose: 'aggrs?|aggregates?|cpgs?' },
  server: { synonyms: ['host'], loose: 'igroups?|nodes?|machines?|initiators?|hypervisors?' },
  system: { synonyms: ['array', 'storage-system'], loose: 'frames?|vsps?|sans?|storages|boxes' },
  'parity-group': { synonyms: ['pg', 'raid-group'] },
  disk: { loose: 'drives?|spares?|hdds?|ssds?' },
  license: { synonyms: ['licence'] },
  fabric: { synonyms: ['switch'] },
  cluster: { synonyms: ['nas'], loose: 'filers?|hnas' },
  filesystem: { synonyms: ['fs'] },
  share: { synonyms: ['smb', 'cifs', 'smb-share', 'cifs-share'], loose: 'folders?' },
  export: { synonyms: ['nfs', 'nfs-export'] },
  alert: { synonyms: ['alarm'] },
  capacity: { synonyms: ['space', 'usage', 'df'] },
  change: { synonyms: ['request', 'approval'] },
  mapping: { synonyms: ['role-mapping'] },
  status: { synonyms: ['health'] },
  whoami: { synonyms: ['who-am-i', 'me', 'my-roles'] },
  job: { synonyms: ['task'] },
  audit: { synonyms: ['audit-log', 'history'] },
  find: { synonyms: ['search', 'lookup', 'where', 'whereis'] },
};

/** They hold wherever a resource has that verb. A resource's own verb always comes first. */
const VERBS: Record<string, OtherWords> = {
  list: { synonyms: ['ls'] },
  show: { synonyms: ['info', 'get', 'describe', 'details', 'view', 'display', 'stat'] },
  create: {
    synonyms: ['add', 'new', 'make', 'provision'],
    loose: 'carve|allocate|needs?|wants?|give|get|request|build|cut|spin up|set ?up',
  },
  add: { synonyms: ['create', 'new', 'register'], loose: 'make|onboard|define|set ?up' },
  delete: { synonyms: ['rm', 'remove', 'del', 'destroy'], loose: 'drop|kill|nuke|wipe|purge|trash|blow away' },
  update: { synonyms: ['edit', 'set', 'modify'], loose: 'change|fix' },
  expand: { synonyms: ['grow', 'resize', 'extend', 'enlarge'], loose: 'increase|bump|bigger|larger|double|top up' },
  rename: { synonyms: ['relabel'], loose: 'mv|call|change (the )?(name|label)' },
  attach: { synonyms: ['map', 'present', 'assign'], loose: 'connect|mask|expose' },
  detach: { synonyms: ['unmap', 'unpresent', 'unassign'], loose: 'disconnect|unmask' },
  retire: { synonyms: ['decommission', 'decom'], loose: 'recycle(?! bin)|get rid of' },
  recover: {
    synonyms: ['restore', 'undelete', 'reattach'],
    loose: 'undo( the (delete|detach))?|(bring|get|put) .*back|un-?retire|roll ?back|revert',
  },
  import: { synonyms: ['upload'], loose: 'bulk' },
  unmount: { synonyms: ['umount'] },
  acknowledge: { synonyms: ['ack'] },
  silence: { synonyms: ['mute', 'snooze'], loose: 'suppress|quiet|shut up|shh+|hush' },
  unsilence: { synonyms: ['unmute'], loose: 'unsnooze' },
  cancel: { synonyms: ['withdraw', 'stop', 'abort'] },
  volumes: { synonyms: ['luns', 'ldevs', 'disks'] },
  on: { synonyms: ['start'] },
  off: { synonyms: ['end', 'stop', 'lift'] },
  'add-wwpn': { synonyms: ['add-wwn', 'add-hba'] },
  'remove-wwpn': { synonyms: ['remove-wwn', 'remove-hba'] },
  'replace-wwpn': { synonyms: ['replace-wwn', 'replace-hba', 'swap-hba', 'swap-wwpn'] },
};

export const resourceSynonymsOf = (command: Command): string[] =>
  RESOURCES[resourceWordOfCommand(command)]?.synonyms ?? [];

export const verbSynonymsOf = (command: Command): string[] => VERBS[verbOfCommand(command) ?? '']?.synonyms ?? [];

const LOOSE_RESOURCE_WORDS = Object.entries(RESOURCES).flatMap(([resource, { loose }]) =>
  loose ? { resource, pattern: new RegExp(`^(${loose})$`) } : [],
);

export const resourceLooselyCalled = (word: string): string | undefined =>
  LOOSE_RESOURCE_WORDS.find(({ pattern }) => pattern.test(word))?.resource;

/** A pattern for a verb and every other word for it. */
export const anyWordForVerb = (verb: string): string =>
  [verb, VERBS[verb]?.synonyms ?? [], VERBS[verb]?.loose ?? []].flat().join('|');

/** A pattern for the words that add nothing to a request, wherever they stand. */
export const COURTESY_WORDS = 'please|pls|plz|kindly|sorry|thanks?|thx|hi|hey|hello';

/** These add nothing at its start. */
const OPENINGS = String.raw`ok|so|also|just|thank you|dear \w+|good \w+|(can|could|would|will|may) (you|i|we|someone)|(i|we)('d| would)? (want|need|like|have) to|is it possible to|how (do|can|would|should) (i|we|you)|how (i|we) can|how to`;

const COURTESY_WORD = new RegExp(`^(${COURTESY_WORDS})$`, 'i');
const LEADING_COURTESY = new RegExp(`^((${OPENINGS}|${COURTESY_WORDS}),? )+`, 'i');

export const isCourtesyWord = (word: string): boolean => COURTESY_WORD.test(word);

/** How many words come before the request itself, as three do in "could you please map ora_old to db-3". */
export const countLeadingCourtesy = (words: string[]): number =>
  (LEADING_COURTESY.exec(words.map((word) => word.replaceAll(' ', '_')).join(' '))?.[0] ?? '').split(' ').length - 1;
