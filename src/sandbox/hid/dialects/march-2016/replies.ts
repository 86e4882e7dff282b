import { poolBody } from '../../reply-bodies/pools.ts';
import { lunPathBody, serverBody } from '../../reply-bodies/servers.ts';
import { systemBody } from '../../reply-bodies/systems.ts';
import { commonVolumeFields } from '../../reply-bodies/volumes.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import type { Pool, ReplicationType, StorageEstate, Volume } from '../../state/estate.ts';
import { isSnapshotType, replicationGroupOf, replicationPairOf } from '../../state/protection.ts';
import { attachmentsOfVolume } from '../../state/volumes.ts';
import { jobBody2016 } from './jobs.ts';

export const nullIfEmpty = <Value extends { length: number }>(value: Value): Value | null =>
  value.length > 0 ? value : null;

function protectionSummary(estate: StorageEstate, volume: Volume, snapshotWord: (type: ReplicationType) => string) {
  const pair = replicationPairOf(estate, volume);
  const group = replicationGroupOf(estate, volume);
  return {
    replicationType: pair ? [isSnapshotType(pair.type) ? snapshotWord(pair.type) : 'CLONE'] : [],
    volumeType: [pair?.side ?? 'UNPROTECTED'],
    replicationGroupIdMap: group ? { [group.id]: group.name } : {},
  };
}

function provisioningStatus(estate: StorageEstate, volume: Volume): string {
  if (attachmentsOfVolume(estate, volume).length > 0) return 'ATTACHED';
  return volume.foreignHost ? 'UNMANAGED' : 'UNATTACHED';
}

export const volumeBody2016 = (
  estate: StorageEstate,
  volume: Volume,
  snapshotWord: (type: ReplicationType) => string,
) =>
  // A spread followed by more fields is several times slower, and a list has hundreds of these.
  Object.assign(commonVolumeFields(estate, volume), volume.shredding ? { status: 'SHREDDING' } : {}, {
    provisioningStatus: provisioningStatus(estate, volume),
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
  volume: (estate, volume) => volumeBody2016(estate, volume, () => 'SNAPSHOT'),
  path: lunPathBody,
  server: (server) => ({
    ...serverBody(server),
    protocol: server.protocol,
    ipAddress: nullIfEmpty(server.address),
    wwpns: nullIfEmpty(server.wwpns),
    iscsiNames: nullIfEmpty(server.iscsiNames),
  }),
  snmpManager: ({ name, address, port, user }) => ({ name, ipAddress: address, port, ...user }),
};
