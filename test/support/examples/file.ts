import type { Cluster } from '../../../src/sandbox/hid/file-storage/model.ts';
import { GiB } from '../../../src/text/sizes.ts';
import type { World } from '../world.ts';
import { after, type Example, type Examples } from './example.ts';

/** The cluster that HID starts with. */
export const nas = ({ hid }: World) => hid.estate.file.clusters[0] as Cluster;

const effect = (on: (cluster: Cluster) => unknown, becomes: unknown) => ({
  on: (world: World) => on(nas(world)),
  becomes,
});

type Named = { name: string } | { label: string };

const called = <T extends Named>(items: T[], name: string) =>
  items.find((item) => ('name' in item ? item.name : item.label) === name);

/** The thing of that name comes to have these values, or with none, to be gone. */
function has(list: 'evs' | 'pools' | 'fileSystems' | 'shares' | 'exports', name: string, values?: object) {
  return effect((cluster) => {
    const item = called<Named>(cluster[list], name);
    return item && Object.fromEntries(Object.entries(item).filter(([key]) => key in (values ?? {})));
  }, values);
}

const drivesIn = (pool: string, ids: number[]) =>
  effect(
    ({ drives, pools }) => drives.filter(({ poolId }) => poolId === called(pools, pool)?.id).map(({ id }) => id),
    ids,
  );

const allowed = (ids: number[], becomes: boolean) =>
  effect(
    ({ drives }) => ids.map((id) => drives[id]?.allowed),
    ids.map(() => becomes),
  );

const movedToHome = (list: 'shares' | 'exports', name: string) =>
  effect(
    (cluster) =>
      called<Cluster[typeof list][number]>(cluster[list], name)?.fileSystemId ===
      called(cluster.fileSystems, 'home')?.id,
    true,
  );

const access = (share: string, entries: object[]) => effect(({ shares }) => called(shares, share)?.access, entries);

const addresses = (becomes: string[]) => ({
  on: ({ hid }: World) => hid.estate.file.clusters.map(({ address }) => address),
  becomes,
});

const ENGINEERS = { name: 'CORP\\engineering', type: 4, permission: 77 };

const system = (risk: Example['risk']): Pick<Example, 'roles' | 'risk'> => ({ roles: ['system'], risk });
const storage = (risk: Example['risk']): Pick<Example, 'roles' | 'risk'> => ({ roles: ['storage'], risk });

const changes: Record<string, Example> = {
  'cluster add': {
    args: '192.0.2.70 --username supervisor --password secret:nas',
    effect: addresses(['192.0.2.60', '192.0.2.70']),
    ...system('guarded'),
  },
  'cluster update': {
    args: '192.0.2.60 --address 192.0.2.59',
    effect: addresses(['192.0.2.59']),
    variants: [
      {
        args: 'nas-1 --username manager --password secret:fresh',
        effect: effect(({ username, password }) => [username, password], ['manager', 'fresh-planted-2Vb']),
      },
    ],
    ...system('guarded'),
  },
  'cluster delete': { args: '192.0.2.60', effect: addresses([]), ...system('guarded') },

  'evs create': {
    args: 'evs-lab --address 192.0.2.63 --mask 255.255.254.0 --port ag2 --node 2',
    effect: has('evs', 'evs-lab', { address: '192.0.2.63', subnetMask: '255.255.254.0', port: 'ag2', nodeId: 2 }),
    ...system('change'),
  },
  'evs rename': { args: 'evs-spare evs-lab', effect: has('evs', 'evs-lab', { id: 2 }), ...system('change') },
  'evs enable': {
    args: 'evs-spare',
    setUp: (world) => Object.assign(called(nas(world).evs, 'evs-spare') ?? {}, { enabled: false }),
    effect: has('evs', 'evs-spare', { enabled: true }),
    ...system('change'),
  },
  'evs disable': { args: 'evs-prod', effect: has('evs', 'evs-prod', { enabled: false }), ...system('guarded') },
  'evs delete': { args: 'evs-spare', effect: has('evs', 'evs-spare'), ...system('guarded') },

  'drive allow': { args: '00:4C 00:4D', effect: allowed([12, 13], true), ...storage('change') },
  'drive deny': { args: '00:4A 00:4B', effect: allowed([10, 11], false), ...storage('guarded') },

  'file-pool create': {
    args: 'fp-lab --drives 6,7',
    effect: drivesIn('fp-lab', [6, 7]),
    variants: [{ args: 'fp-lab --drives 6 --chunk-size 4GiB', effect: has('pools', 'fp-lab', { chunkSize: 4 * GiB }) }],
    ...storage('change'),
  },
  'file-pool expand': {
    args: 'fp-empty --drives 8,9',
    effect: drivesIn('fp-empty', [4, 5, 8, 9]),
    ...storage('change'),
  },
  'file-pool allow': {
    args: 'fp-empty',
    setUp(world) {
      for (const drive of nas(world).drives.slice(4, 6)) drive.allowed = false;
    },
    effect: allowed([4, 5], true),
    ...storage('change'),
  },
  'file-pool deny': { args: 'fp-empty', effect: allowed([4, 5], false), ...storage('guarded') },
  'file-pool delete': { args: 'fp-empty', effect: has('pools', 'fp-empty'), ...storage('guarded') },

  'filesystem create': {
    args: 'media --size 500GiB --pool fp-main --evs evs-spare',
    effect: has('fileSystems', 'media', { capacity: 500 * GiB, evsId: 2, state: 'unmounted' }),
    variants: [
      {
        args: 'media --size 1GiB --pool fp-empty --evs evs-prod --block-size 4KiB --unformatted',
        effect: has('fileSystems', 'media', { blockSizeKiB: 4, state: 'unformatted' }),
      },
    ],
    ...storage('change'),
  },
  'filesystem mount': {
    args: 'archive',
    effect: has('fileSystems', 'archive', { state: 'mounted' }),
    ...storage('change'),
  },
  'filesystem unmount': {
    args: 'home',
    effect: has('fileSystems', 'home', { state: 'unmounted' }),
    ...storage('guarded'),
  },
  'filesystem format': {
    args: 'archive --block-size 4KiB',
    effect: has('fileSystems', 'archive', { blockSizeKiB: 4 }),
    variants: [
      {
        args: 'home',
        setUp: after('/hid filesystem unmount home'),
        effect: has('fileSystems', 'home', { used: 0, blockSizeKiB: 32 }),
      },
    ],
    ...storage('guarded'),
  },
  'filesystem delete': { args: 'archive', effect: has('fileSystems', 'archive'), ...storage('guarded') },

  'share create': {
    args: 'designs --filesystem projects',
    effect: has('shares', 'designs', { evsId: 1 }),
    variants: [
      {
        args: 'staff --filesystem home --path \\staff --comment Staff folders --clients 192.0.2.0/24(rw) --snapshots denied --caching off --home-directories hidden-user --home-path people --transfer never',
        effect: has('shares', 'staff', {
          fileSystemPath: '\\staff',
          comment: 'Staff folders',
          accessConfiguration: '192.0.2.0/24(rw)',
          snapshotOptions: 0,
          cacheOptions: 12,
          userHomeDirectoryMode: 3,
          userHomeDirectoryPath: 'people',
          transferToReplicationTarget: 0,
        }),
      },
    ],
    // The file system holds data.
    ...storage('guarded'),
  },
  'share update': {
    args: 'engineering --comment Drawings',
    effect: has('shares', 'engineering', { comment: 'Drawings', fileSystemPath: '\\engineering' }),
    variants: [
      { args: 'engineering --filesystem home', effect: movedToHome('shares', 'engineering') },
      {
        args: 'engineering --path \\eng --clients 192.0.2.9 --snapshots hidden --caching programs --home-directories unix-user --transfer when-online',
        effect: has('shares', 'engineering', {
          fileSystemPath: '\\eng',
          accessConfiguration: '192.0.2.9',
          snapshotOptions: 1,
          cacheOptions: 8,
          userHomeDirectoryMode: 5,
          transferToReplicationTarget: 1,
        }),
      },
    ],
    ...storage('guarded'),
  },
  'share delete': { args: 'homes', effect: has('shares', 'homes'), ...storage('guarded') },

  'export create': {
    args: 'data --filesystem home',
    effect: has('exports', 'data', { evsId: 1 }),
    variants: [
      {
        args: '/nightly --filesystem projects --path /builds/nightly --clients *(ro) --snapshots hidden --read-cache on --transfer never --ensure-path off --overlap',
        effect: has('exports', '/nightly', {
          fileSystemPath: '/builds/nightly',
          accessConfiguration: '*(ro)',
          snapshotOptions: 0,
          localReadCacheOptions: 1,
          transferToReplicationTarget: 0,
        }),
      },
    ],
    // The file system holds data.
    ...storage('guarded'),
  },
  'export update': {
    args: 'builds --clients 192.0.2.0/24(ro)',
    effect: has('exports', '/builds', { accessConfiguration: '192.0.2.0/24(ro)', fileSystemPath: '/builds' }),
    variants: [
      { args: 'builds --filesystem home', effect: movedToHome('exports', '/builds') },
      {
        args: '/builds --path /ci --snapshots hidden --read-cache on --transfer when-online',
        effect: has('exports', '/builds', {
          fileSystemPath: '/ci',
          snapshotOptions: 0,
          localReadCacheOptions: 1,
          transferToReplicationTarget: 1,
        }),
      },
    ],
    ...storage('guarded'),
  },
  'export delete': { args: 'builds', effect: has('exports', '/builds'), ...storage('guarded') },

  'share-access add': {
    args: 'homes CORP\\Domain Users, CORP\\qa --type group --permission full/read',
    effect: access('homes', [
      { name: 'CORP\\Domain Users', type: 4, permission: 74 },
      { name: 'CORP\\qa', type: 4, permission: 74 },
    ]),
    ...storage('guarded'),
  },
  'share-access update': {
    args: 'engineering everyone --permission none',
    effect: access('engineering', [ENGINEERS, { name: 'Everyone', type: 7, permission: 0 }]),
    ...storage('guarded'),
  },
  'share-access delete': {
    args: 'engineering everyone',
    effect: access('engineering', [ENGINEERS]),
    ...storage('guarded'),
  },
};

const reads = {
  'cluster list': /192\.0\.2\.60.*nas-1/,
  'cluster show': /EVSs: evs-prod and evs-spare.*16 drives, 10 in no pool/s,
  'evs list': /evs-prod.*Online.*192\.0\.2\.61/,
  'evs show evs-prod': /192\.0\.2\.61\/255\.255\.255\.0 on ag1.*192\.0\.2\.61:\/builds/s,
  'drive list': /00:40.*2 TiB.*OK.*allowed.*410395.*fp-main/,
  'drive show nas-1:12': /Drive 00:4C.*Access: denied.*File pool: none/s,
  'file-pool list': /fp-main.*Healthy.*8 TiB/,
  'file-pool show fp-main': /Id: \d{19}.*Chunk size: 18 GiB.*00:40, 00:41/s,
  'filesystem list': /projects.*Mounted.*1 TiB.*62%.*evs-prod.*fp-main/,
  'filesystem show projects': /640 GiB of 1 TiB \(62%\).*File pool: fp-main.*engineering/s,
  'share list': /engineering.*\\\\192\.0\.2\.61\\engineering.*projects.*evs-prod/,
  'share show homes': /Snapshots: visible.*Home directories: user.*File system: home/s,
  'export list': /builds.*192\.0\.2\.61:\/builds.*projects/,
  'export show /builds': /Clients: 192\.0\.2\.0\/24\(rw\).*Read cache: off/s,
  'share-access list engineering': /CORP\\engineering.*group.*full \(77\).*Everyone.*well-known-group.*read \(44\)/s,
};

export const FILE: Examples = { changes, reads };
