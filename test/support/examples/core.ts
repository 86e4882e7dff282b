import { DAY, HOUR } from '../../../src/runtime/clock.ts';
import { GiB } from '../../../src/text/sizes.ts';
import type { World } from '../world.ts';
import { after, type Example, type Examples } from './example.ts';

const volume = (label: string, becomes: object | undefined) => ({
  on: ({ hid }: World) => hid.volume(label) && { size: hid.volume(label)?.size, servers: serversOf(hid, label) },
  becomes,
});

function serversOf(hid: World['hid'], label: string) {
  const { id, systemId } = hid.volume(label) ?? {};
  const attached = hid.estate.attachments.filter((each) => each.systemId === systemId && each.volumeId === id);
  return hid.estate.servers
    .filter((server) => attached.some(({ serverId }) => serverId === server.id))
    .map(({ name }) => name);
}

/** Leaves one fan alert that nobody has acknowledged: turning critical undoes an acknowledgement. */
async function failFanAnew({ hid, clock }: World) {
  for (const level of ['warning', 'critical'] as const) {
    hid.failPart('410395', 'fan', { level, location: 'FAN1' });
    clock.jump(DAY);
    await clock.settle();
  }
}

const ANYONE: Example['roles'] = ['storage', 'system', 'security'];

const changes: Record<string, Example> = {
  'volume create': {
    args: 'logs --size 10G --pool gold-1',
    effect: volume('logs', { size: 10 * GiB, servers: [] }),
    variants: [
      { args: 'logs --size 10G --tier gold --count 2', effect: volume('logs2', { size: 10 * GiB, servers: [] }) },
      {
        args: 'logs --size 10G --tier gold --attach db-3',
        effect: volume('logs', { size: 10 * GiB, servers: ['db-3'] }),
      },
      {
        args: 'logs --size 10G --tier gold --attach db-3 --protect clone',
        effect: { on: ({ hid }) => hid.estate.replicationGroups.some(({ name }) => name === 'logs'), becomes: true },
      },
    ],
    roles: ['storage'],
    risk: 'change',
    selfService: true,
  },
  'volume attach': {
    args: 'ora_old --to db-3',
    effect: volume('ora_old', { size: 200 * GiB, servers: ['db-3'] }),
    roles: ['storage'],
    risk: 'change',
    selfService: true,
  },
  'volume expand': {
    args: 'ora_old --size 300G',
    effect: volume('ora_old', { size: 300 * GiB, servers: [] }),
    roles: ['storage'],
    risk: 'change',
    selfService: true,
  },
  'volume rename': {
    args: 'ora_old ora_retired',
    effect: volume('ora_retired', { size: 200 * GiB, servers: [] }),
    roles: ['storage'],
    risk: 'change',
  },
  'volume retire': {
    args: 'ora_redo1 --for 1h',
    effect: volume('ora_redo1', undefined),
    roles: ['storage'],
    risk: 'guarded',
    waits: HOUR,
  },
  'volume recover': {
    args: 'ora_redo1',
    setUp: after('/hid volume detach ora_redo1 --from db-1'),
    effect: { on: ({ hid }) => serversOf(hid, 'ora_redo1').toSorted(), becomes: ['db-1', 'db-2'] },
    roles: ['storage'],
    risk: 'change',
  },
  'volume detach': {
    args: 'ora_redo1 --from db-1',
    effect: { on: ({ hid }) => serversOf(hid, 'ora_redo1'), becomes: ['db-2'] },
    roles: ['storage'],
    risk: 'guarded',
  },
  'volume delete': { args: 'ora_old', effect: volume('ora_old', undefined), roles: ['storage'], risk: 'guarded' },
  'volume lock': { args: 'ora_old', roles: ['storage'], risk: 'change' },
  'volume unlock': { args: 'ora_old', roles: ['storage'], risk: 'guarded', setUp: after('/hid volume lock ora_old') },

  'server create': {
    args: 'db-4 --ip 192.0.2.14 --os linux --wwpns 10000090FA000401,10000090FA000402',
    effect: {
      on: ({ hid }) => hid.estate.servers.find(({ name }) => name === 'db-4')?.wwpns,
      becomes: ['10000090FA000401', '10000090FA000402'],
    },
    roles: ['system'],
    risk: 'change',
  },
  'server import': {
    args: '--rows "Name,IP,OS,WWPNs\ndb-4,192.0.2.14,linux,10000090FA000401 10000090FA000402"',
    effect: {
      on: ({ hid }) => hid.estate.servers.find(({ name }) => name === 'db-4')?.wwpns,
      becomes: ['10000090FA000401', '10000090FA000402'],
    },
    roles: ['system'],
    risk: 'change',
  },
  'volume import': {
    args: '--rows "Name,Size,Pool,Attach to\nsheet_a,10GiB,gold-1,db-1\nsheet_b,20GiB,gold-1,"',
    effect: {
      on: ({ hid }) => hid.estate.volumes.flatMap(({ label }) => (label.startsWith('sheet_') ? label : [])).sort(),
      becomes: ['sheet_a', 'sheet_b'],
    },
    roles: ['storage'],
    risk: 'change',
  },

  'freeze on': { args: '--until 2d --reason audit', roles: ['storage', 'system'], risk: 'change' },
  'freeze off': {
    args: '',
    roles: ['storage', 'system'],
    risk: 'guarded',
    setUp: ({ request, second }) => request(second, '/hid freeze on --until 2d --reason audit'),
  },

  'alert subscribe': { args: '--level critical', roles: ['storage', 'system', 'security'], risk: 'action' },
  'alert unsubscribe': {
    args: '',
    roles: ['storage', 'system', 'security'],
    risk: 'action',
    setUp: ({ type, first }) => type(first, '/hid alert subscribe --level critical'),
  },
  'alert test': { args: '', roles: ANYONE, risk: 'action' },
  'alert acknowledge': { args: 'fan', roles: ANYONE, risk: 'action', setUp: failFanAnew },
  'alert silence': { args: '410395 --for 4h --reason upgrade', roles: ANYONE, risk: 'action' },
  'alert unsilence': {
    args: '410395',
    roles: ANYONE,
    risk: 'action',
    setUp: ({ type, first }) => type(first, '/hid alert silence 410395 --for 4h --reason upgrade'),
  },
  'capacity schedule': { args: 'monday 09:00', roles: ANYONE, risk: 'action' },

  'access link': { args: '@unlinked san-ops', roles: ['security'], risk: 'guarded' },
  'access unlink': {
    args: '@unlinked',
    roles: ['security'],
    risk: 'action',
    setUp: ({ type, security }) => type(security, '/hid access link @unlinked --requester'),
  },
};

export const CORE: Examples = {
  changes,
  reads: {
    'system list': /410395 +VSP G400/,
    'system show 410395': /In pools: [\d.]+ TiB/,
    'system summary': /Capacity of 2 systems.*Not in a pool: \d/s,
    'pool list': /gold-1 +55% +9 TiB +20 TiB +Gold/,
    'pool show gold-1': /Subscribed: .*limit 200%/,
    'volume list': /1–20 of 301 volumes/,
    'volume show ora_redo1': /Attached to: db-1 and db-2/,
    'server list': /db-1 +LINUX +203.0.113.21 +1 /,
    'server show db-1': /WWPNs: ([\dA-F]{2}:){7}/,
    'server volumes db-1': /ora_redo1 .*CL1-/,
    'alert list': /9 alerts/,
    'alert list --system 440712': /Warning +pool silver-2/,
    'alert summary': /Power supply +Critical +1/,
    'alert silences': /No silences/,
    'alert subscriptions': /No subscriptions/,
    'capacity report': /by days until full.*silver-2/s,
    'capacity forecast gold-1': /Forecast for gold-1.*Used: 55% of 20 TiB/s,
    'capacity reclaim --pool gold-1': /unattached volume/i,
    'find ora_redo1': /db-2 +CL1-\w, CL2-\w +0 +ora_redo1/,
    'server check': /One path +backup-1/,
    'job list': /Succeeded/,
    'change list': /No changes/,
    'audit list': /Link storage-admin-2/,
    'access list': /storage-admin-1 +person +san-ops +Storage Administrator/,
    whoami: /You are a Storage Administrator/,
    status: /Signed in as: svc-slack/,
  },
};
