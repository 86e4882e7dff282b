import type { ChangeStep } from '../../../../changes/change.ts';
import type { UnbatchedStage } from '../../../../command-kit/stages.ts';
import type { Server } from '../../../../hid/api/servers.ts';
import { type Volume, volumeApi } from '../../../../hid/api/volumes.ts';
import type { VolumeAttachment } from '../../../../inventory/attachments.ts';
import { sizeColumn } from '../../../../text/columns.ts';
import { columnsForNestedItem, type DocumentPart, type TableColumn, table } from '../../../../text/document.ts';
import { compareNaturally, unique } from '../../../../text/words.ts';
import {
  type RecordedLunPath,
  type RemovalMemo,
  toRemovedVolume,
  uniqueKeyOfServer,
  withRemovedAttachmentsOnly,
} from '../removal-record.ts';
import {
  describeAttachedHosts,
  describeServers,
  describeVolumes,
  uniqueKeyOfVolume,
  VOLUME_COLUMNS,
  volumeDisplayName,
  volumeNamesInJobs,
} from '../volume-facts.ts';
import { type VolumesOnSystem, volumeIdentityDependencies } from '../what-makes-a-plan-stale.ts';
import { serverIdentityFacts } from './lun-paths.ts';

// Taking volumes away from servers: shared by `volume detach`, `volume retire` and `server retire`.

export interface VolumesToDetachOnSystem extends VolumesOnSystem {
  /** The attachments of one of the volumes that are to go. */
  going(volume: Volume): VolumeAttachment[];
}

/** `from` is the servers that lose the volumes, in order. Without it, all that have them do. */
export function volumesToDetachOnSystem(system: VolumesOnSystem, from?: Server[]): VolumesToDetachOnSystem {
  return {
    ...system,
    going(volume) {
      const attachments = system.uses.attachments.of(volume.id);
      return from
        ? from.flatMap(({ id }) => attachments.find(({ server }) => server.id === id) ?? [])
        : attachments.toSorted((a, b) => compareNaturally(a.server.name, b.server.name));
    },
  };
}

export function serversLosingAccess(systems: VolumesToDetachOnSystem[]): Server[] {
  const going = systems.flatMap((system) => system.volumes.flatMap(system.going));
  return [...new Map(going.map(({ server }) => [server.id, server])).values()];
}

export const joinPortsOfPaths = (paths: RecordedLunPath[]): string =>
  unique(paths.map(({ port }) => port))
    .sort()
    .join(', ');
export const joinLunsOfPaths = (paths: RecordedLunPath[]): string =>
  unique(paths.flatMap(({ lun }) => lun ?? [])).join(', ');

/** What is recorded must be what was there when the detach was sent. */
const pathFacts = (attachments: VolumeAttachment[]): Record<string, string> =>
  Object.fromEntries(
    attachments.map(({ server, volume: { id, paths } }) => [
      `The path from volume ${id} to server ${server.id}`,
      `LUN ${joinLunsOfPaths(paths)} on ${joinPortsOfPaths(paths)}`,
    ]),
  );

export const detachedPathFacts = ({ volumes, going }: VolumesToDetachOnSystem): Record<string, string> =>
  pathFacts(volumes.flatMap(going));

export const removalMemoForDetach = (systems: VolumesToDetachOnSystem[], zonesRemoved = false): RemovalMemo => ({
  volumes: systems.flatMap(({ volumes, going }) => volumes.map((volume) => toRemovedVolume(volume, going(volume)))),
  zonesRemoved,
});

/** One stage for each system. */
export function planDetachStages(systems: VolumesToDetachOnSystem[], removeZone = false): UnbatchedStage[] {
  return systems.map((system) => {
    const volumes = system.volumes.filter((volume) => system.going(volume).length > 0);
    const where = systems.length > 1 ? ` on ${system.systemId}` : '';
    return {
      title: `Detach ${describeVolumes(volumes)}${where} from ${describeServers(serversLosingAccess([system]))}`,
      role: 'storage',
      command: 'volume detach',
      stoppedByLocks: true,
      items: volumes.map((volume) => ({
        ...volumeIdentityDependencies(volume),
        calls: system.going(volume).map((attachment) => {
          const { server } = attachment;
          return {
            title: `Detach ${volumeDisplayName(volume)} from ${server.name}`,
            write: volumeApi.detach(volume, server.id, removeZone),
            jobHint: { verb: 'detach', names: volumeNamesInJobs(volume) },
            args: {
              volumes: [uniqueKeyOfVolume(volume)],
              from: [uniqueKeyOfServer(server)],
              ...(removeZone && { removeZone: ['true'] }),
            },
            basis: { ...pathFacts([attachment]), ...serverIdentityFacts([server]) },
          };
        }),
      })),
    };
  });
}

interface Row {
  volume: Volume;
  system: VolumesToDetachOnSystem;
}

/** Each volume, with the LUNs and ports that it is about to lose. `first` has columns that matter more. */
export function detachPlanTable(
  systems: VolumesToDetachOnSystem[],
  first: Record<string, TableColumn<Row>> = {},
): DocumentPart {
  const onEachServer =
    (describe: (paths: RecordedLunPath[]) => string) =>
    ({ volume, system }: Row): string => {
      const values = system.going(volume).map(({ server, volume: { paths } }) => [server.name, describe(paths)]);
      const distinct = unique(values.map(([, value]) => value));
      return distinct.length > 1 ? values.map((pair) => pair.join(': ')).join('; ') : distinct.join();
    };
  return table<Row>(
    systems.flatMap((system) => system.volumes.map((volume) => ({ volume, system }))),
    {
      // A phone shows only the first columns, and these are what an approver must see.
      Name: ({ volume }) => volume.label,
      ...first,
      Used: sizeColumn(({ volume }) => volume.used),
      'Attached to': ({ volume, system }) => describeAttachedHosts(volume, system.uses),
      ...columnsForNestedItem(VOLUME_COLUMNS, ({ volume }: Row) => volume),
      LUN: onEachServer(joinLunsOfPaths),
      Ports: onEachServer(joinPortsOfPaths),
      ...(systems.length > 1 && { System: ({ volume }) => volume.systemId }),
    },
  );
}

export function detachResultReport(memo: RemovalMemo, steps: ChangeStep[]): DocumentPart[] {
  const rows = withRemovedAttachmentsOnly(memo, steps).flatMap((volume) =>
    volume.attachments.map((attachment) => ({ volume, ...attachment })),
  );
  if (rows.length === 0) return [];
  return [
    table(rows, {
      Name: ({ volume }) => volumeDisplayName(volume),
      'Detached from': ({ serverName }) => serverName,
      'Was LUN': ({ paths }) => joinLunsOfPaths(paths),
      'On ports': ({ paths }) => joinPortsOfPaths(paths),
    }),
  ];
}
