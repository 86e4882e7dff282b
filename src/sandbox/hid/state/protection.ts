import {
  isSameName,
  itemsOnSystem,
  OperationRefused,
  type ReplicationGroup,
  type ReplicationType,
  type StorageEstate,
  type Volume,
} from './estate.ts';
import { describeVolume } from './volumes.ts';

export const isSnapshotType = (type: ReplicationType): boolean => type.startsWith('SNAP');

export function addReplicationGroupToEstate(
  estate: StorageEstate,
  wanted: Omit<ReplicationGroup, 'id'>,
): ReplicationGroup {
  const group = { ...wanted, id: ++estate.lastIds.replicationGroup };
  estate.replicationGroups.push(group);
  return group;
}

export function createReplicationGroup(estate: StorageEstate, wanted: Omit<ReplicationGroup, 'id'>): ReplicationGroup {
  const { systemId, name, type } = wanted;
  if (isSnapshotType(type) && !itemsOnSystem(estate.pools, systemId).some((pool) => pool.type === 'HTI')) {
    throw new OperationRefused(`Storage system ${systemId} has no HTI pool to hold snapshots.`);
  }
  if (itemsOnSystem(estate.replicationGroups, systemId).some((group) => isSameName(group.name, name))) {
    throw new OperationRefused(`Storage system ${systemId} already has a replication group named ${name}.`);
  }
  return addReplicationGroupToEstate(estate, wanted);
}

export const replicationGroupOf = (estate: StorageEstate, volume: Volume): ReplicationGroup | undefined =>
  estate.replicationGroups.find(({ id }) => id === volume.replicationGroupId);

/** A volume that was protected through the API is the primary of its group's pairs. */
export function replicationPairOf(estate: StorageEstate, volume: Volume): Volume['pair'] {
  const group = replicationGroupOf(estate, volume);
  return volume.pair ?? (group && { type: group.type, side: 'P-VOL' });
}

export function requireNotReplicated(estate: StorageEstate, volume: Volume): void {
  const group = replicationGroupOf(estate, volume);
  if (group) throw new OperationRefused(`Volume ${describeVolume(volume)} belongs to replication group ${group.name}.`);
}
