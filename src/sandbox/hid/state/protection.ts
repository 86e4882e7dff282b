import {
  type Estate,
  itemsOnSystem,
  OperationRefused,
  type ReplicationGroup,
  type ReplicationType,
  sameName,
  type Volume,
} from './estate.ts';
import { describeVolume } from './volumes.ts';

export const isSnapshot = (type: ReplicationType): boolean => type.startsWith('SNAP');

export function recordReplicationGroup(estate: Estate, wanted: Omit<ReplicationGroup, 'id'>): ReplicationGroup {
  const group = { ...wanted, id: ++estate.lastIds.replicationGroup };
  estate.replicationGroups.push(group);
  return group;
}

export function createReplicationGroup(estate: Estate, wanted: Omit<ReplicationGroup, 'id'>): ReplicationGroup {
  const { systemId, name, type } = wanted;
  if (isSnapshot(type) && !itemsOnSystem(estate.pools, systemId).some((pool) => pool.type === 'HTI')) {
    throw new OperationRefused(`Storage system ${systemId} has no HTI pool to hold snapshots.`);
  }
  if (itemsOnSystem(estate.replicationGroups, systemId).some((group) => sameName(group.name, name))) {
    throw new OperationRefused(`Storage system ${systemId} already has a replication group named ${name}.`);
  }
  return recordReplicationGroup(estate, wanted);
}

export const replicationGroupOf = (estate: Estate, volume: Volume): ReplicationGroup | undefined =>
  estate.replicationGroups.find(({ id }) => id === volume.replicationGroupId);

/** A volume that was protected through the API is the primary of its group's pairs. */
export function pairOf(estate: Estate, volume: Volume): Volume['pair'] {
  const group = replicationGroupOf(estate, volume);
  return volume.pair ?? (group && { type: group.type, side: 'P-VOL' });
}

export function checkNotReplicated(estate: Estate, volume: Volume): void {
  const group = replicationGroupOf(estate, volume);
  if (group) throw new OperationRefused(`Volume ${describeVolume(volume)} belongs to replication group ${group.name}.`);
}
