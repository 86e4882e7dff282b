import { lunPathBody } from '../../reply-bodies/servers.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import type { HostLunMapping, StorageEstate, Volume } from '../../state/estate.ts';
import { attachmentsOfVolume } from '../../state/volumes.ts';
import { nullIfEmpty } from '../march-2016/replies.ts';
import { REPLY_BUILDERS_2_2 } from '../version-2.2/replies.ts';

const GAD_TYPES = { primary: 'ACTIVE_PRIMARY', secondary: 'ACTIVE_SECONDARY', none: 'NOT_AVAILABLE' };

const path: ReleaseFormats['replies']['path'] = (systemId, hostName, group, shown) =>
  Object.assign(lunPathBody(systemId, hostName, group, shown), {
    wwns: nullIfEmpty(shown.wwpns),
    iscsiTargetInformation: shown.iscsiNames ? { iscsiInitiatorNames: shown.iscsiNames } : null,
  });

function serverSummary(estate: StorageEstate, volume: Volume) {
  const entry = (serverId: number | null, hostName: string, group: HostLunMapping) => ({
    serverId,
    paths: group.paths.map((each) => path(volume.systemId, hostName, group, each)),
  });
  const known = attachmentsOfVolume(estate, volume).map((attachment) => {
    // A server can be deleted while its array is not managed, and leave its paths behind.
    const server = estate.servers.find(({ id }) => id === attachment.serverId);
    return entry(server?.id ?? null, server?.name ?? 'host', attachment);
  });
  return volume.foreignHost ? [...known, entry(null, volume.foreignHost.name, volume.foreignHost)] : known;
}

export const REPLY_BUILDERS_3_0: ReleaseFormats['replies'] = {
  ...REPLY_BUILDERS_2_2,
  pool: (estate, pool) => ({
    ...REPLY_BUILDERS_2_2.pool(estate, pool),
    ddmEnabled: pool.ddmEnabled ?? false,
    activeFlashEnabled: pool.activeFlashEnabled ?? false,
    suspendSnapshot: pool.suspendSnapshot ?? null,
  }),
  server: (server) => ({
    ...REPLY_BUILDERS_2_2.server(server),
    protocol: server.protocol,
    iscsiNames: nullIfEmpty(server.iscsiNames),
  }),
  volume: (estate, volume) =>
    Object.assign(REPLY_BUILDERS_2_2.volume(estate, volume), {
      attachedVolumeServerSummary: serverSummary(estate, volume),
      gadSummary: { volumeType: GAD_TYPES[volume.activeActive ?? 'none'] },
      migrationSummary: {
        migrationType: volume.migrationTaskId === undefined ? 'NONE' : 'MIGRATION',
        ownerTaskId: volume.migrationTaskId ?? null,
      },
      commandDevice: volume.commandDevice ? { securityEnabled: false, userAuthenticationEnabled: true } : null,
    }),
  path,
};
