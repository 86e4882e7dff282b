import type { StorageEstate, Volume } from '../state/estate.ts';
import { replicationGroupOf } from '../state/protection.ts';
import { requirePoolOfVolume } from '../state/volumes.ts';

/** A 2015 server sends these fields but does not fill them. */
const UNFILLED_REPLICATION_DETAILS = {
  dpPVolId: null,
  dpPVolCount: null,
  dpPVolUsedCap: null,
  dpPVolFreeCap: null,
  dpPVolTotalCap: null,
  dpPVolReplicationType: null,
  dpSVolCount: null,
  dpSVolCap: null,
  dpSVolReplicationType: null,
  failedSVolCnt: null,
};

/** What every release says of a volume. */
export const commonVolumeFields = (estate: StorageEstate, volume: Volume) => ({
  volumeId: volume.id,
  storageSystemId: volume.systemId,
  poolId: String(volume.poolId),
  label: volume.label,
  type: requirePoolOfVolume(estate, volume).type,
  status: 'NORMAL',
  size: String(volume.size),
  usedCapacity: String(volume.used),
  availableCapacity: String(volume.size - volume.used),
});

export function volumeBody(estate: StorageEstate, volume: Volume) {
  const group = replicationGroupOf(estate, volume);
  // A spread followed by more fields is several times slower, and a list has hundreds of these.
  return Object.assign(commonVolumeFields(estate, volume), {
    replicationGroupIdMap: group ? [{ key: String(group.id) }] : [],
    volumeReplicationDetails: UNFILLED_REPLICATION_DETAILS,
    dpType: null,
    dpVolumeType: null,
    dpMonitoringStatus: null,
  });
}
