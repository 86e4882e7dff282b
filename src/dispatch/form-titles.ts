import { capitalised } from '../text/words.ts';

const NOUNS: Record<string, string> = {
  volume: 'volumes',
  drive: 'drives',
  evs: 'an EVS',
  export: 'an export',
  filesystem: 'a file system',
  snmp: 'an SNMP manager',
  alert: 'alerts',
  settings: 'settings',
  clock: 'the clock',
  notification: 'notifications',
  license: 'licences',
  'share-access': 'share access',
};

/** Where a verb and a noun make no good title, or one of more than Slack's 24 characters. */
const TITLES: Record<string, string> = {
  'volume rename': 'Rename a volume',
  'server import': 'Import servers',
  'server create': 'Add a server',
  'server add-wwpn': 'Add WWPNs',
  'server remove-wwpn': 'Remove WWPNs',
  'server replace-wwpn': 'Replace WWPNs',
  'parity-group create': 'Create parity groups',
  'parity-group initialize': 'Initialize parity group',
  'disk spare': 'Set a hot spare',
  'alert acknowledge': 'Acknowledge an alert',
  'alert subscribe': 'Subscribe to alerts',
  'alert unsubscribe': 'Stop alerts in a channel',
  'alert unsilence': 'End a silence',
  'alert test': 'Post a test alert',
  'capacity schedule': 'Schedule a report',
  'change unfollow': 'Stop following a job',
  'freeze on': 'Freeze changes',
  'freeze off': 'End the freeze',
  'access link': 'Link someone',
  'access unlink': 'Unlink someone',
  'user password': 'Change a password',
};

/** What the window for a command is called, as in "Create volumes". */
export function formTitleOf(commandName: string): string {
  const [resource = '', verb] = commandName.split(' ');
  const noun = NOUNS[resource] ?? `a ${resource.replace('-', ' ')}`;
  return TITLES[commandName] ?? capitalised(verb ? `${verb} ${noun}` : resource);
}
