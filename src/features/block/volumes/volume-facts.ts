import { type Pool, poolApi } from '../../../hid/api/pools.ts';
import type { Server } from '../../../hid/api/servers.ts';
import { formatLdevId, type Volume } from '../../../hid/api/volumes.ts';
import { undefinedIfNotFound } from '../../../hid/errors.ts';
import { attachedServerNames, type VolumeAttachments } from '../../../inventory/attachments.ts';
import type { InventoryReader } from '../../../inventory/reader.ts';
import { volumeResourceId } from '../../../inventory/volume-ids.ts';
import type { VolumeUseLookup } from '../../../inventory/volume-use.ts';
import { groupedBy } from '../../../runtime/grouping.ts';
import { sizeColumn } from '../../../text/columns.ts';
import { type DocumentPart, type TableColumn, table, type ValueColumn } from '../../../text/document.ts';
import { countWithNoun, joinAsShortList, unique } from '../../../text/words.ts';

export const volumeDisplayName = ({ label, id }: Pick<Volume, 'label' | 'id'>): string => label || `volume ${id}`;

/** As `uniqueKey`, likewise. */
export const uniqueKeyOfVolume = (volume: Pick<Volume, 'systemId' | 'id'>): string =>
  volumeResourceId(volume).slice('volume '.length);

export const formatVolumeId = ({ id }: { id: string }): string => `${id} (${formatLdevId(id)})`;

/** The names while they are few, and otherwise a count. */
export const describeVolumes = (volumes: Pick<Volume, 'label' | 'id'>[]): string =>
  volumes.length <= 3 ? joinAsShortList(volumes.map(volumeDisplayName)) : countWithNoun(volumes.length, 'volume');

export const systemIdOfVolumes = (volumes: Volume[]): string => volumes[0]?.systemId ?? '';

/** One list for each system, in the order in which they first appear. */
export const groupedBySystem = <T extends { systemId: string }>(items: T[]): [systemId: string, items: T[]][] =>
  groupedBy(items, ({ systemId }) => systemId).map((group) => [group[0].systemId, group]);

export function describeAttachedHosts(volume: Volume, uses: VolumeUseLookup): string {
  const { attachments } = uses;
  const kinds = uses.otherUsesOf(volume).map(({ kind }) => kind);
  const hosts = [
    ...attachedServerNames(attachments.of(volume.id)),
    ...(kinds.includes('outside host') ? ['a host outside HID'] : []),
    ...(kinds.includes('unnamed server') ? ['a server that HID does not name'] : []),
  ];
  if (!attachments.complete)
    return hosts.length > 0 ? `${joinAsShortList(hosts)}, and perhaps others` : 'not looked up';
  if (hosts.length > 0) return joinAsShortList(hosts);
  if (attachments.doubt || uses.uncertaintyOf(volume) || volume.recordedUse.provisioning === 'attached')
    return 'unknown';
  return kinds.length > 0 ? 'no server, but it is in use' : uses.doubt ? 'no server' : 'not attached';
}

export async function readVolumePool(reader: InventoryReader, { systemId, poolId }: Volume): Promise<Pool | undefined> {
  return poolId === undefined ? undefined : reader.read(poolApi.get(systemId, poolId)).catch(undefinedIfNotFound);
}

/** The pools of volumes that are all on one system, each with those of the volumes that are in it. */
export async function readVolumePools(
  reader: InventoryReader,
  volumes: Volume[],
): Promise<{ pool: Pool; inPool: Volume[] }[]> {
  const pools = unique(await Promise.all(volumes.map((volume) => readVolumePool(reader, volume))));
  return pools.flatMap((pool) => (pool ? { pool, inPool: volumes.filter(({ poolId }) => poolId === pool.id) } : []));
}

export const VOLUME_COLUMNS: Record<
  string,
  ValueColumn<Pick<Volume, 'id' | 'label'> & { size?: number | undefined }>
> = {
  Name: (volume) => volume.label,
  Id: (volume) => volume.id,
  LDEV: (volume) => formatLdevId(volume.id),
  Size: sizeColumn((volume) => volume.size),
};

export function volumeTable(
  volumes: Volume[],
  uses: VolumeUseLookup,
  more: Record<string, TableColumn<Volume>> = {},
): DocumentPart {
  return table<Volume>(volumes, {
    // A phone shows only the first columns, and these are what an approver must see.
    Name: (volume) => volume.label,
    Used: sizeColumn((volume) => volume.used),
    'Attached to': (volume) => describeAttachedHosts(volume, uses),
    ...VOLUME_COLUMNS,
    ...more,
  });
}

/** What a job about the volume may call it. */
export const volumeNamesInJobs = (volume: Volume): string[] => [volume.id, formatLdevId(volume.id), volume.label];

export const describeServers = (targets: Server[]): string =>
  targets.length <= 3 ? joinAsShortList(targets.map(({ name }) => name)) : countWithNoun(targets.length, 'server');

/** The pairs of these volumes and these servers that are attached. */
export function attachedVolumeServerPairs(volumes: Volume[], targets: Server[], attachments: VolumeAttachments) {
  return volumes.flatMap((volume) =>
    targets
      .filter(({ id }) => attachments.of(volume.id).some(({ server }) => server.id === id))
      .map((server) => ({ volume, server })),
  );
}
