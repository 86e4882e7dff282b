import { type Disk, type DiskSpec, diskApi } from '../../hid/api/disks.ts';
import { type ParityGroup, parityGroupApi, type RaidLayoutOption } from '../../hid/api/parity-groups.ts';
import { type PoolSizeOption, poolTemplateApi } from '../../hid/api/pool-templates.ts';
import { type PoolSummary, poolApi } from '../../hid/api/pools.ts';
import { clockApi, type License, licenseApi, type TimeZone } from '../../hid/api/settings.ts';
import { formatSize, GiB } from '../../text/sizes.ts';
import { countWithNoun } from '../../text/words.ts';
import type { ResourceKind } from './kind.ts';
import { POOL_KIND, SYSTEM_KIND } from './storage.ts';

/** As in "SAS 15k". */
export const describeDiskTypeAndSpeed = ({ type, speed }: DiskSpec): string =>
  speed ? `${type} ${speed / 1000}k` : type;

/** As in "SAS 15k 600 GiB". */
export const diskSpecDisplayName = (disk: DiskSpec): string =>
  disk.capacity === undefined
    ? describeDiskTypeAndSpeed(disk)
    : `${describeDiskTypeAndSpeed(disk)} ${formatSize(disk.capacity)}`;

/** As in "RAID6 6D+2P". */
export const describeRaid = ({ level, layout }: { level: string; layout: string }): string =>
  `${level} ${layout}`.trim();

/** A kind of disk in one word, for typing: SAS-15k-600GiB. */
const diskWord = (disk: DiskSpec): string =>
  `${describeDiskTypeAndSpeed(disk).replaceAll(' ', '-')}-${Math.round((disk.capacity ?? 0) / GiB)}GiB`;

export const DISK_KIND: ResourceKind<Disk> = {
  noun: 'disk',
  parent: SYSTEM_KIND,
  list: diskApi.list,
  get: diskApi.get,
  ids: (disk) => [disk.systemId, disk.id],
  name: (disk) => disk.location,
  describe: (disk) => `${diskSpecDisplayName(disk)}, ${disk.purpose.toLowerCase()}, on ${disk.systemId}`,
};

export const PARITY_GROUP_KIND: ResourceKind<ParityGroup> = {
  noun: 'parity group',
  parent: SYSTEM_KIND,
  list: parityGroupApi.list,
  get: parityGroupApi.get,
  ids: (group) => [group.systemId, group.id],
  name: (group) => group.id,
  describe: (group) =>
    `${formatSize(group.capacity ?? 0)} of ${describeDiskTypeAndSpeed(group.disk)}, ${group.status.toLowerCase()}, on ${group.systemId}`,
};

/** The kind of disk alone names its recommended layout. */
export const RAID_LAYOUT_OPTION_KIND: ResourceKind<RaidLayoutOption> = {
  noun: 'template',
  parent: SYSTEM_KIND,
  list: parityGroupApi.options,
  ids: (option) => [option.systemId, `${diskWord(option.disk)}-${option.layout}`],
  name: ({ disk, layout, recommended }) => (recommended ? diskWord(disk) : `${diskWord(disk)}-${layout}`),
  caption: (option) =>
    `${diskSpecDisplayName(option.disk)}, ${describeRaid(option)}${option.recommended ? ' (recommended)' : ''}`,
  describe: (option) => `Up to ${countWithNoun(option.mostGroups, 'group')} on ${option.systemId}`,
};

const optionId = ({ disk, layout, size }: PoolSizeOption): string => `${diskWord(disk)}-${layout}-${size}`;

/** What a new pool can be made of. */
export const POOL_SIZE_OPTION_KIND: ResourceKind<PoolSizeOption> = {
  noun: 'template',
  parent: SYSTEM_KIND,
  list: (systemId) => poolTemplateApi.options(systemId),
  ids: (option) => [option.systemId, optionId(option)],
  name: ({ tier, size }) => `${tier}-${formatSize(size).replace(' ', '')}`,
  caption: ({ tier, size }) => `${tier} ${formatSize(size)}`,
  describe: (option) => `${diskSpecDisplayName(option.disk)}, ${describeRaid(option)}, on ${option.systemId}`,
};

/** What an existing pool can take. */
export const POOL_EXPANSION_OPTION_KIND: ResourceKind<PoolSizeOption> = {
  ...POOL_SIZE_OPTION_KIND,
  parent: POOL_KIND,
  list: poolTemplateApi.options,
  ids: (option) => [option.systemId, option.pool?.id ?? '', optionId(option)],
  caption: ({ tier, size, pool }) => `${tier} ${formatSize(size)} for ${pool?.label || `pool ${pool?.id}`}`,
};

export const POOL_SUMMARY_KIND: ResourceKind<PoolSummary> = {
  noun: 'pool type',
  parent: SYSTEM_KIND,
  list: poolApi.summary,
  ids: (summary) => [summary.systemId, summary.type],
  name: (summary) => summary.type,
  describe: (summary) => `on ${summary.systemId}`,
};

export const TIME_ZONE_KIND: ResourceKind<TimeZone> = {
  noun: 'time zone',
  parent: SYSTEM_KIND,
  list: clockApi.zones,
  ids: (zone) => [zone.systemId, zone.key],
  name: (zone) => zone.key,
  describe: (zone) => zone.display,
};

export const LICENSE_KIND: ResourceKind<License> = {
  noun: 'licence',
  parent: SYSTEM_KIND,
  list: licenseApi.list,
  ids: (license) => [license.systemId, license.product],
  name: (license) => license.product,
  describe: (license) => `on ${license.systemId}`,
};
