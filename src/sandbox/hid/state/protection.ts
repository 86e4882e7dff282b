import { type Estate, onSystem, Refusal, type ReplicationGroup, sameName, type Volume } from './estate.ts';

export function createReplicationGroup(estate: Estate, wanted: Omit<ReplicationGroup, 'id'>): ReplicationGroup {
  const { systemId, name, type } = wanted;
  if (type === 'SNAPSHOT' && !onSystem(estate.pools, systemId).some((pool) => pool.type === 'HTI')) {
    throw new Refusal(`Storage system ${systemId} has no HTI pool to hold snapshots.`);
  }
  if (onSystem(estate.replicationGroups, systemId).some((group) => sameName(group.name, name))) {
    throw new Refusal(`Storage system ${systemId} already has a replication group named ${name}.`);
  }
  const group = { ...wanted, id: ++estate.lastIds.replicationGroup };
  estate.replicationGroups.push(group);
  return group;
}

export const replicationGroupOf = (estate: Estate, volume: Volume): ReplicationGroup | undefined =>
  estate.replicationGroups.find(({ id }) => id === volume.replicationGroupId);
