import { type Disk, type DiskSpec, diskApi } from '../../hid/api/disks.ts';
import { type ParityGroup, parityGroupApi, type RaidOption } from '../../hid/api/parity-groups.ts';
import { type PoolOption, poolTemplateApi } from '../../hid/api/pool-templates.ts';
import { type PoolSummary, poolApi } from '../../hid/api/pools.ts';
import { clockApi, type License, licenseApi, type TimeZone } from '../../hid/api/settings.ts';
import { formatSize, GiB } from '../../text/sizes.ts';
import { countOf } from '../../text/words.ts';
import type { ResourceKind } from './kind.ts';
import { POOL, SYSTEM } from './storage.ts';

/** As in "SAS 15k". */
export const describeMedia = ({ type, speed }: DiskSpec): string => (speed ? `${type} ${speed / 1000}k` : type);

/** As in "SAS 15k 600 GiB". */
export const describeDisk = (disk: DiskSpec): string =>
  disk.capacity === undefined ? describeMedia(disk) : `${describeMedia(disk)} ${formatSize(disk.capacity)}`;

/** As in "RAID6 6D+2P". */
export const describeRaid = ({ level, layout }: { level: string; layout: string }): string =>
  `${level} ${layout}`.trim();

/** A kind of disk in one word, for typing: SAS-15k-600GiB. */
const diskWord = (disk: DiskSpec): string =>
  `${describeMedia(disk).replaceAll(' ', '-')}-${Math.round((disk.capacity ?? 0) / GiB)}GiB`;

export const DISK: ResourceKind<Disk> = {
  noun: 'disk',
  parent: SYSTEM,
  list: diskApi.list,
  get: diskApi.get,
  ids: (disk) => [disk.systemId, disk.id],
  name: (disk) => disk.location,
  describe: (disk) => `${describeDisk(disk)}, ${disk.purpose.toLowerCase()}, on ${disk.systemId}`,
};

export const PARITY_GROUP: ResourceKind<ParityGroup> = {
  noun: 'parity group',
  parent: SYSTEM,
  list: parityGroupApi.list,
  get: parityGroupApi.get,
  ids: (group) => [group.systemId, group.id],
  name: (group) => group.id,
  describe: (group) =>
    `${formatSize(group.capacity ?? 0)} of ${describeMedia(group.disk)}, ${group.status.toLowerCase()}, on ${group.systemId}`,
};

/** The kind of disk alone names its recommended layout. */
export const RAID_OPTION: ResourceKind<RaidOption> = {
  noun: 'template',
  parent: SYSTEM,
  list: parityGroupApi.options,
  ids: (option) => [option.systemId, `${diskWord(option.disk)}-${option.layout}`],
  name: ({ disk, layout, recommended }) => (recommended ? diskWord(disk) : `${diskWord(disk)}-${layout}`),
  caption: (option) =>
    `${describeDisk(option.disk)}, ${describeRaid(option)}${option.recommended ? ' (recommended)' : ''}`,
  describe: (option) => `Up to ${countOf(option.mostGroups, 'group')} on ${option.systemId}`,
};

const optionId = ({ disk, layout, size }: PoolOption): string => `${diskWord(disk)}-${layout}-${size}`;

/** What a new pool can be made of. */
export const POOL_OPTION: ResourceKind<PoolOption> = {
  noun: 'template',
  parent: SYSTEM,
  list: (systemId) => poolTemplateApi.options(systemId),
  ids: (option) => [option.systemId, optionId(option)],
  name: ({ tier, size }) => `${tier}-${formatSize(size).replace(' ', '')}`,
  caption: ({ tier, size }) => `${tier} ${formatSize(size)}`,
  describe: (option) => `${describeDisk(option.disk)}, ${describeRaid(option)}, on ${option.systemId}`,
};

/** What an existing pool can take. */
export const POOL_EXPANSION_OPTION: ResourceKind<PoolOption> = {
  ...POOL_OPTION,
  parent: POOL,
  list: poolTemplateApi.options,
  ids: (option) => [option.systemId, option.pool?.id ?? '', optionId(option)],
  caption: ({ tier, size, pool }) => `${tier} ${formatSize(size)} for ${pool?.label || `pool ${pool?.id}`}`,
};

export const POOL_SUMMARY: ResourceKind<PoolSummary> = {
  noun: 'pool type',
  parent: SYSTEM,
  list: poolApi.summary,
  ids: (summary) => [summary.systemId, summary.type],
  name: (summary) => summary.type,
  describe: (summary) => `on ${summary.systemId}`,
};

export const TIME_ZONE: ResourceKind<TimeZone> = {
  noun: 'time zone',
  parent: SYSTEM,
  list: clockApi.zones,
  ids: (zone) => [zone.systemId, zone.key],
  name: (zone) => zone.key,
  describe: (zone) => zone.display,
};

export const LICENSE: ResourceKind<License> = {
  noun: 'licence',
  parent: SYSTEM,
  list: licenseApi.list,
  ids: (license) => [license.systemId, license.product],
  name: (license) => license.product,
  describe: (license) => `on ${license.systemId}`,
};
