import { SECRETS, type World } from '../world.ts';
import { after, type Example, type Examples } from './example.ts';

type Estate = World['hid']['estate'];

/** The fields of `becomes`, on the thing that `find` picks. With none, the effect is that the thing is gone. */
const state = (find: (estate: Estate) => object | undefined, becomes: object | undefined) => ({
  on({ hid }: World) {
    const found = find(hid.estate);
    return found && Object.fromEntries(Object.entries(found).filter(([field]) => field in (becomes ?? {})));
  },
  becomes,
});

const named = (list: 'servers' | 'fabrics' | 'snmpManagers' | 'domains') => (name: string, becomes?: object) =>
  state((estate) => estate[list].find((each) => each.name === name), becomes);

const server = named('servers');
const fabric = named('fabrics');
const manager = named('snmpManagers');
const domain = named('domains');

const rolesOf = (group: string, becomes: string[]) => ({
  on: ({ hid }: World) => hid.estate.mappings.filter(({ groupName }) => groupName === group).map(({ role }) => role),
  becomes,
});

/** The device's own password has changed, and HID has yet to be told. */
const rotated =
  (devices: 'switches' | 'directories', username: string) =>
  ({ hid }: World) => {
    for (const device of hid.estate.network[devices]) Object.assign(device, { username, password: SECRETS.fresh });
  };

const ADD_LAB = 'lab.example.com --user bind --password secret:domain';

const changes: Record<string, Example> = {
  'server update': {
    args: 'db-3 --ip 192.0.2.33',
    effect: server('db-3', { address: '192.0.2.33', osType: 'LINUX', description: 'Database cluster node' }),
    variants: [
      {
        args: 'db-3 --name db-9 --os aix --description ""',
        effect: server('db-9', { address: '203.0.113.23', osType: 'AIX', description: '' }),
      },
    ],
    roles: ['system'],
    risk: 'change',
  },
  'server add-wwpn': {
    args: 'db-3 10:00:00:90:FA:53:23:02',
    effect: server('db-3', { wwpns: ['10000090FA532300', '10000090FA532301', '10000090FA532302'] }),
    roles: ['system'],
    risk: 'change',
  },
  'server remove-wwpn': {
    args: 'db-3 10000090fa532301',
    effect: server('db-3', { wwpns: ['10000090FA532300'] }),
    roles: ['system'],
    risk: 'guarded',
  },
  'server replace-wwpn': {
    args: 'db-3 10000090fa532301 10000090fa000309',
    effect: server('db-3', { wwpns: ['10000090FA532300', '10000090FA000309'] }),
    roles: ['system'],
    risk: 'guarded',
  },
  'server retire': { args: 'db-3', effect: server('db-3'), roles: ['system'], risk: 'guarded' },
  'server delete': { args: 'db-3', effect: server('db-3'), roles: ['system'], risk: 'guarded' },

  'fabric add': {
    args: 'fabric-c --address 198.51.100.23 --user admin --password secret:switch --wwn 10:00:00:05:1E:0A:00:23',
    effect: fabric('fabric-c', {
      address: '198.51.100.23',
      username: 'admin',
      password: SECRETS.switch,
      principalWwn: '100000051E0A0023',
    }),
    roles: ['system'],
    risk: 'guarded',
  },
  'fabric update': {
    args: 'fabric-a --address 198.51.100.23',
    effect: fabric('fabric-a', { address: '198.51.100.23', password: SECRETS.switch }),
    variants: [
      {
        args: 'fabric-a --name fabric-x --user zoner --password secret:fresh --wwn 100000051E0A0099',
        setUp: rotated('switches', 'zoner'),
        effect: fabric('fabric-x', { username: 'zoner', password: SECRETS.fresh, principalWwn: '100000051E0A0099' }),
      },
    ],
    roles: ['system'],
    risk: 'guarded',
  },
  'fabric delete': { args: 'fabric-b', effect: fabric('fabric-b'), roles: ['system'], risk: 'guarded' },

  'snmp add': {
    args: 'noc-2 --address 192.0.2.162 --community secret:fresh',
    effect: manager('noc-2', { address: '192.0.2.162', community: SECRETS.fresh, port: 162 }),
    variants: [
      { args: 'noc-2 --address 192.0.2.162 --community secret:fresh --port 0', effect: manager('noc-2', { port: 0 }) },
    ],
    roles: ['system'],
    risk: 'guarded',
  },
  'snmp update': {
    args: 'noc --port 1162',
    effect: manager('noc', { address: '203.0.113.162', community: 'snmp-planted-5Rt', port: 1162 }),
    variants: [
      {
        args: 'noc --address 192.0.2.162 --community secret:fresh',
        effect: manager('noc', { address: '192.0.2.162', community: SECRETS.fresh, port: 162 }),
      },
    ],
    roles: ['system'],
    risk: 'guarded',
  },
  'snmp delete': { args: 'noc', effect: manager('noc'), roles: ['system'], risk: 'guarded' },

  'domain add': {
    args: ADD_LAB,
    effect: domain('lab.example.com', { username: 'bind', groups: ['lab-admins', 'lab-users'] }),
    roles: ['security'],
    risk: 'guarded',
  },
  'domain update': {
    args: 'corp.example.com --password secret:domain',
    // HID checks the password against the directory, and keeps no trace of it that can be read.
    effect: {
      on: ({ hid }) => hid.writes().map(({ status, body }) => [status, body]),
      becomes: [[200, { domain: 'corp.example.com', username: 'svc-hid-bind', password: SECRETS.domain }]],
    },
    variants: [
      {
        args: 'corp.example.com --user reader --password secret:fresh',
        setUp: rotated('directories', 'reader'),
        effect: domain('corp.example.com', { username: 'reader' }),
      },
    ],
    roles: ['security'],
    risk: 'guarded',
  },
  'domain delete': {
    args: 'lab.example.com',
    setUp: after(`/hid domain add ${ADD_LAB}`),
    effect: domain('lab.example.com'),
    roles: ['security'],
    risk: 'guarded',
  },

  'mapping create': {
    args: 'app-team --role system',
    effect: rolesOf('app-team', ['SystemAdministrator']),
    roles: ['security'],
    risk: 'guarded',
  },
  'mapping delete': {
    args: 'app-team',
    setUp: ({ hid }) => hid.addMapping('app-team', 'StorageAdministrator'),
    effect: rolesOf('app-team', []),
    roles: ['security'],
    risk: 'guarded',
  },

  'user password': {
    args: 'sysadmin secret:fresh',
    effect: state(({ accounts }) => accounts.find(({ username }) => username === 'sysadmin'), {
      password: SECRETS.fresh,
    }),
    roles: ['security'],
    risk: 'guarded',
  },
};

export const ADMIN: Examples = {
  changes,
  reads: {
    'fabric list': /fabric-a +198\.51\.100\.21 +10:00:00:05:1E:0A:00:21/,
    'fabric show fabric-b': /Address: 198\.51\.100\.22, port 22.*User: admin/s,
    'snmp list': /noc +203\.0\.113\.162 +162/,
    'domain list': /corp\.example\.com +2 +Active Directory +svc-hid-bind/,
    'domain show corp.example.com': /Read as: svc-hid-bind.*san-ops +Storage Administrator/s,
    'domain groups corp.example.com':
      /app-team.*Storage Leads\S+ +corp\S+ +Storage Administrator and System Administrator/s,
    'mapping list': /san-ops +Storage Administrator +1 +corp\.example\.com/,
    'mapping show san-ops': /Linked in Slack: storage-admin-1 and storage-admin-2/,
    'user list': /sysadmin +1/,
    'user show sysadmin': /User sysadmin.*Id: 1/s,
  },
};
