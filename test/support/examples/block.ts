import { PLANTED_SECRETS } from '../../../src/sandbox/hid/seed/planted-secrets.ts';
import type { World } from '../world.ts';
import type { Example, Examples } from './example.ts';

type Estate = World['hid']['estate'];

const effect = (read: (estate: Estate) => unknown, becomes: unknown) => ({
  on: ({ hid }: World) => read(hid.estate),
  becomes,
});

const onProduction = <T extends { systemId: string }>(items: T[]) =>
  items.filter(({ systemId }) => systemId === '410395');
const production = ({ systems }: Estate) => systems.find(({ id }) => id === '410395');
const notifications = (estate: Estate) => production(estate)?.settings.notifications;
const disk = ({ disks }: Estate, id: number) => onProduction(disks).find((each) => each.id === id);
const group = ({ parityGroups }: Estate, id: string) => onProduction(parityGroups).find((each) => each.id === id);
const layoutsAdded = ({ parityGroups }: Estate) =>
  onProduction(parityGroups)
    .slice(14)
    .map(({ layout }) => layout);
const port = ({ ports }: Estate) => onProduction(ports).find(({ id }) => id === 'CL1-A');

const pool = (label: string, becomes: unknown[] | undefined) =>
  effect(({ pools }) => {
    const found = pools.find((each) => each.label === label);
    return found && [found.type, found.parityGroupIds.join(), found.thresholds.join(), found.subscriptionLimit];
  }, becomes);

const GOLD = '1-1,1-2,1-3,1-4';

const changes: Record<string, Example> = {
  'system add': {
    args: '192.0.2.50 --username maintenance --password secret:array',
    effect: effect(({ systems }) => systems.at(-1)?.id, '420118'),
    roles: ['system'],
    risk: 'guarded',
  },
  'system update': {
    args: '410395 --username operator --password secret:fresh',
    setUp: ({ hid }) =>
      Object.assign(production(hid.estate)?.login ?? {}, { username: 'operator', password: 'fresh-planted-2Vb' }),
    // The array's own account stays as it is, so the only trace is a job that signed in with it.
    effect: {
      on: ({ hid }) =>
        hid.estate.jobs
          .filter(({ parentId, title }) => parentId === null && /^Update storage system/i.test(title))
          .map(({ status }) => status),
      becomes: ['succeeded'],
    },
    roles: ['system'],
    risk: 'guarded',
  },
  'system delete': {
    args: '440712',
    effect: effect(({ systems }) => systems.map(({ id }) => id), ['410395']),
    roles: ['system'],
    risk: 'guarded',
  },
  'settings update': {
    args: '410395 --location "Hall 2"',
    effect: effect(
      (estate) => [production(estate)?.settings.location, production(estate)?.settings.contact],
      ['Hall 2', 'storage-team@example.com'],
    ),
    variants: [
      {
        args: '410395 --name main-g400 --contact ""',
        effect: effect(
          (estate) => [production(estate)?.nickname, production(estate)?.settings.contact],
          ['main-g400', ''],
        ),
      },
    ],
    roles: ['storage', 'system'],
    risk: 'change',
  },
  'clock update': {
    args: '410395 --zone Asia/Tokyo',
    effect: effect((estate) => production(estate)?.settings.clock, {
      aheadMs: 0,
      timeZone: 'Asia/Tokyo',
      ntp: { enabled: true, ntpServers: ['ntp1.example.com', 'ntp2.example.com'] },
    }),
    variants: [
      {
        args: '410395 --ntp off --ntp-servers "" --time now',
        effect: effect((estate) => production(estate)?.settings.clock, {
          aheadMs: 0,
          timeZone: 'UTC',
          ntp: { enabled: false, ntpServers: [] },
        }),
      },
      {
        args: '410395 --ntp off --time 2h',
        effect: effect((estate) => Math.round((production(estate)?.settings.clock.aheadMs ?? 0) / 3_600_000), 2),
      },
    ],
    roles: ['storage', 'system'],
    risk: 'change',
  },
  'notification update': {
    args: '410395 --recipients oncall@example.com',
    effect: effect((estate) => notifications(estate)?.email.recipients, ['oncall@example.com']),
    variants: [
      {
        args: '410395 --smtp off --mail-server mx.example.com --from g400@example.com --username mailer --password secret:fresh --traps 203.0.113.201,203.0.113.9 --community secret:nas',
        effect: effect(notifications, {
          email: {
            from: 'g400@example.com',
            mailServer: 'mx.example.com',
            recipients: ['storage-team@example.com', 'noc@example.com'],
          },
          smtp: { enabled: false, username: 'mailer', password: 'fresh-planted-2Vb' },
          snmp: {
            trapDestinations: [
              { ipAddress: '203.0.113.201', community: PLANTED_SECRETS.trapCommunities[0] },
              { ipAddress: '203.0.113.9', community: 'nas-planted-4Hs' },
            ],
          },
        }),
      },
    ],
    roles: ['storage', 'system'],
    risk: 'guarded',
  },
  'license install': {
    args: '410395 --keys secret:licence',
    effect: effect((estate) => production(estate)?.settings.licenses.filter(({ installed }) => installed).length, 5),
    roles: ['storage', 'system'],
    risk: 'guarded',
  },
  'disk spare': {
    args: 'HDD06-01',
    effect: effect((estate) => disk(estate, 144)?.spare, true),
    variants: [{ args: '40 --system 410395 --release', effect: effect((estate) => disk(estate, 40)?.spare, false) }],
    roles: ['system'],
    risk: 'change',
  },
  'parity-group create': {
    args: '--disks HDD06-01,HDD06-02,HDD06-03,HDD06-04 --layout 3D+1P',
    effect: effect(layoutsAdded, ['3D+1P']),
    variants: [
      { args: '--template SAS-15k-640GiB --count 2', effect: effect(layoutsAdded, ['6D+2P', '6D+2P']) },
      { args: '--template SAS-15k-640GiB-7D+1P,SAS-10k-1280GiB', effect: effect(layoutsAdded, ['7D+1P', '6D+2P']) },
      { args: '--system 410395 --disks 126,127,128,129 --layout 2d+2d', effect: effect(layoutsAdded, ['2D+2D']) },
    ],
    roles: ['system'],
    risk: 'change',
  },
  'parity-group initialize': {
    args: '3-3',
    effect: effect((estate) => group(estate, '3-3')?.initialized, true),
    roles: ['system'],
    risk: 'guarded',
  },
  'parity-group delete': {
    args: '3-2',
    effect: effect((estate) => group(estate, '3-2'), undefined),
    roles: ['system'],
    risk: 'guarded',
  },
  'pool create': {
    args: 'gold-2 --system 410395 --size 7.5TiB',
    effect: pool('gold-2', ['HDP', '3-1,3-2', '70,80', 100]),
    variants: [
      {
        args: 'snap-2 --parity-groups 3-2 --type HTI --warning 60 --critical 90% --limit unlimited',
        effect: pool('snap-2', ['HTI', '3-2', '60,90', null]),
      },
      {
        args: 'tiered-2 --template Silver-6TiB,Bronze-16TiB --limit 300',
        effect: pool('tiered-2', ['HDT', '1-5,2-7', '70,80', 300]),
      },
      {
        args: 'snap-2 --system 440712 --size 6T --tier silver --type hti',
        effect: pool('snap-2', ['HTI', '1-5', '70,80', 100]),
      },
    ],
    roles: ['storage'],
    risk: 'change',
  },
  'pool expand': {
    args: 'gold-1 --size 5TiB',
    effect: pool('gold-1', ['HDP', `${GOLD},3-1,3-2`, '70,80', 200]),
    variants: [
      { args: 'gold-1 --parity-groups 3-2', effect: pool('gold-1', ['HDP', `${GOLD},3-2`, '70,80', 200]) },
      {
        args: 'gold-1 --template Gold-3.75TiB --name gold-a --warning 75 --critical 85 --limit 250',
        effect: pool('gold-a', ['HDP', `${GOLD},3-1`, '75,85', 250]),
      },
    ],
    roles: ['storage'],
    risk: 'change',
  },
  'pool update': {
    args: 'gold-1 --warning 75',
    effect: pool('gold-1', ['HDP', GOLD, '75,80', 200]),
    variants: [
      {
        args: 'gold-1 --name gold-a --critical 95 --limit unlimited --type HDT --parity-groups 3-1',
        effect: pool('gold-a', ['HDT', `${GOLD},3-1`, '70,95', null]),
      },
    ],
    roles: ['storage'],
    risk: 'change',
  },
  'pool delete': {
    args: 'unused',
    setUp: ({ hid }) =>
      hid.estate.pools.push({
        systemId: '410395',
        id: 9,
        label: 'unused',
        type: 'HDP',
        parityGroupIds: ['3-1'],
        thresholds: [70, 80],
        subscriptionLimit: 100,
        snapshotBytes: 0,
      }),
    effect: pool('unused', undefined),
    roles: ['storage'],
    risk: 'guarded',
  },
  'port update': {
    args: 'CL1-A --system 410395 --loop-id e8',
    effect: effect((estate) => [port(estate)?.loopId, port(estate)?.speed], ['E8', '16G']),
    variants: [
      {
        args: '410395:CL1-A --speed auto --topology FabricOffArbLoop --security-switch off',
        effect: effect(
          (estate) => [port(estate)?.speed, port(estate)?.topology, port(estate)?.securitySwitchEnabled],
          ['AUTO', 'FabricOffArbLoop', false],
        ),
      },
    ],
    roles: ['storage', 'system'],
    risk: 'guarded',
  },
  'tier rename': {
    args: 'Bronze Archive',
    effect: effect(({ tiers }) => tiers.at(-1)?.name, 'Archive'),
    roles: ['system'],
    risk: 'change',
  },
};

export const BLOCK: Examples = {
  changes,
  reads: {
    'settings show 410395': /Name: prod-g400\nLocation: Main data centre row 4/,
    'clock show 410395': /Time: 20\d\d-.*Time zone: UTC\nNTP: on\nNTP servers: ntp1.example.com, ntp2/s,
    'clock zones 410395': /Asia\/Tokyo +\(UTC\+09:00\)/,
    'notification show 410395': /Mail server: mail.example.com.*Trap destinations: 203.0.113.201, 203.0.113.202/s,
    'license list': /Dynamic Provisioning +prod-g400 +yes +unlimited.*Dynamic Tiering +prod-g400 +yes +200 TiB/s,
    'disk list --system 410395': /HDD00-01 +Data +SAS 15k +0 +prod-g400 +640 GiB +1-1.*34 free, 5 spares/s,
    'disk show 410395:40': /Type: SAS 15k 640 GiB\nPurpose: Spare/,
    'parity-group list': /1-1 +In use +0 B +prod-g400 +RAID ?6 6D\+2P +SAS 15k 640 GiB +3.75 TiB/,
    'parity-group show 4-1': /Disks: SSD 1 TiB.*Pool: platinum-1\nDisk locations: HDD/s,
    'parity-group options 410395': /SAS-15k-640GiB +prod-g400 +RAID ?6 6D\+2P \(recommended\) +3 /,
    'pool summary 410395': /HDP +prod-g400 +3 +66 TiB/,
    'pool options': /Bronze-16TiB +dr-g600 +16 TiB/,
    'pool options gold-1': /Sizes that gold-1 can take.*Gold-7.5TiB/s,
    'port list': /CL1-A +prod-g400 +Fibre +16G +50:06:0E/,
    'port show 410395:CL1-A': /Topology: FabricOnPointToPoint.*esx-1 +40 +CL2-A/s,
    'tier list': /Platinum +1 +SSD, FMD\nGold +2 +SAS 15k/,
  },
};
