import { poolBody } from '../../reply-bodies/pools.ts';
import { lunPathBody, serverBody } from '../../reply-bodies/servers.ts';
import { systemBody } from '../../reply-bodies/systems.ts';
import { commonVolumeFields } from '../../reply-bodies/volumes.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import type { Pool, ReplicationGroup, ReplicationType, StorageEstate, Volume } from '../../state/estate.ts';
import { isSnapshotType, replicationGroupOf, replicationPairOf } from '../../state/protection.ts';
import { jobBody2016 } from './jobs.ts';

export const nullIfEmpty = <Value extends { length: number }>(value: Value): Value | null =>
  value.length > 0 ? value : null;

/** What a release calls a plain snapshot. */
export type SnapshotWord = 'SNAPSHOT' | 'SNAP';

const typeWord = (type: ReplicationType, snapshotWord: SnapshotWord): string =>
  type === 'SNAPSHOT' ? snapshotWord : isSnapshotType(type) ? type : 'CLONE';

export const replicationGroupBody = (estate: StorageEstate, group: ReplicationGroup, snapshotWord: SnapshotWord) => ({
  id: group.id,
  storageSystemId: group.systemId,
  name: group.name,
  comments: '',
  type: typeWord(group.type, snapshotWord),
  consistent: group.consistent,
  numberOfCopies: group.copies,
  schedule: group.schedule,
  scheduleEnabled: group.schedule !== null,
  primaryVolumeIds: estate.volumes
    .filter((volume) => volume.replicationGroupId === group.id && volume.pair?.side !== 'S-VOL')
    .map(({ id }) => id),
  failures: 0,
});

function protectionSummary(estate: StorageEstate, volume: Volume, snapshotWord: SnapshotWord) {
  const pair = replicationPairOf(estate, volume);
  const group = replicationGroupOf(estate, volume);
  return {
    replicationType: pair ? [typeWord(pair.type, snapshotWord)] : [],
    volumeType: [pair?.side ?? 'UNPROTECTED'],
    replicationGroupIdMap: group ? { [group.id]: group.name } : {},
  };
}

export const volumeBody2016 = (estate: StorageEstate, volume: Volume, snapshotWord: SnapshotWord) =>
  // A spread followed by more fields is several times slower, and a list has hundreds of these.
  Object.assign(commonVolumeFields(estate, volume), volume.shredding ? { status: 'SHREDDING' } : {}, {
    dataProtectionSummary: protectionSummary(estate, volume, snapshotWord),
  });

function pool(estate: StorageEstate, shown: Pool) {
  const { parityGroupIds, ...rest } = poolBody(estate, shown);
  return { ...rest, parityGroups: parityGroupIds.map((id) => ({ id })) };
}

export const REPLY_BUILDERS_2016: ReleaseFormats['replies'] = {
  job: jobBody2016,
  system: (estate, system) => ({ ...systemBody(estate, system), storageSystemName: system.nickname }),
  pool,
  volume: (estate, volume) => volumeBody2016(estate, volume, 'SNAPSHOT'),
  path: lunPathBody,
  server: (server) => ({
    ...serverBody(server),
    ipAddress: nullIfEmpty(server.address),
    wwpns: nullIfEmpty(server.wwpns),
  }),
  snmpManager: ({ name, address, port, user }) => ({ name, ipAddress: address, port, ...user }),
};
