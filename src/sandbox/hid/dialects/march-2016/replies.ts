import type { ReleaseFormats } from '../../routes/release-formats.ts';
import type { Estate, Pool, ReplicationType, Volume } from '../../state/estate.ts';
import { isSnapshot, pairOf, replicationGroupOf } from '../../state/protection.ts';
import { attachmentsOf } from '../../state/volumes.ts';
import { poolBody } from '../../wire/pools.ts';
import { pathBody, serverBody } from '../../wire/servers.ts';
import { systemBody } from '../../wire/systems.ts';
import { volumeBasics } from '../../wire/volumes.ts';
import { jobBody2016 } from './jobs.ts';

export const nullIfEmpty = <Value extends { length: number }>(value: Value): Value | null =>
  value.length > 0 ? value : null;

function protectionSummary(estate: Estate, volume: Volume, snapshotWord: (type: ReplicationType) => string) {
  const pair = pairOf(estate, volume);
  const group = replicationGroupOf(estate, volume);
  return {
    replicationType: pair ? [isSnapshot(pair.type) ? snapshotWord(pair.type) : 'CLONE'] : [],
    volumeType: [pair?.side ?? 'UNPROTECTED'],
    replicationGroupIdMap: group ? { [group.id]: group.name } : {},
  };
}

function provisioningStatus(estate: Estate, volume: Volume): string {
  if (attachmentsOf(estate, volume).length > 0) return 'ATTACHED';
  return volume.foreignHost ? 'UNMANAGED' : 'UNATTACHED';
}

export const volumeBody2016 = (estate: Estate, volume: Volume, snapshotWord: (type: ReplicationType) => string) =>
  // A spread followed by more fields is several times slower, and a list has hundreds of these.
  Object.assign(volumeBasics(estate, volume), volume.shredding ? { status: 'SHREDDING' } : {}, {
    provisioningStatus: provisioningStatus(estate, volume),
    dataProtectionSummary: protectionSummary(estate, volume, snapshotWord),
  });

function pool(estate: Estate, shown: Pool) {
  const { parityGroupIds, ...rest } = poolBody(estate, shown);
  return { ...rest, parityGroups: parityGroupIds.map((id) => ({ id })) };
}

export const replies: ReleaseFormats['replies'] = {
  job: jobBody2016,
  system: (estate, system) => ({ ...systemBody(estate, system), storageSystemName: system.nickname }),
  pool,
  volume: (estate, volume) => volumeBody2016(estate, volume, () => 'SNAPSHOT'),
  path: pathBody,
  server: (server) => ({
    ...serverBody(server),
    protocol: server.protocol,
    ipAddress: nullIfEmpty(server.address),
    wwpns: nullIfEmpty(server.wwpns),
    iscsiNames: nullIfEmpty(server.iscsiNames),
  }),
  snmpManager: ({ name, address, port, user }) => ({ name, ipAddress: address, port, ...user }),
};
