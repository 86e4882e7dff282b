import type { PlannedCall } from '../../../../changes/plan.ts';
import { OPERATING_SYSTEMS, type Server } from '../../../../hid/api/servers.ts';
import { type AttachOptions, type InitiatorsToPorts, type Volume, volumeApi } from '../../../../hid/api/volumes.ts';
import { readServerAttachments } from '../../../../inventory/attachments.ts';
import type { InventoryReader } from '../../../../inventory/reader.ts';
import { groupedBy, inBatches } from '../../../../runtime/grouping.ts';
import { columnsForNestedItem, type DocumentPart, table, warning } from '../../../../text/document.ts';
import { joinAsShortList, unique } from '../../../../text/words.ts';
import type { RecordedLunPath } from '../removal-record.ts';
import type { VolumesMemo } from '../result-report.ts';
import {
  describeServers,
  describeVolumes,
  groupedBySystem,
  VOLUME_COLUMNS,
  volumeDisplayName,
  volumeNamesInJobs,
} from '../volume-facts.ts';
import { joinPortsOfPaths } from './detaching.ts';
import { chooseLuns, lunResourceIds, warnOrRefuseOnLunClashes } from './lun-numbers.ts';

// Attaching on paths that are given in full: a peer's, or the ones that a detach recorded.

const VOLUMES_PER_CALL = 100;

/** The id of a server that an earlier stage has yet to create. */
export const PLACEHOLDER_SERVER_ID = 'new';

export interface RequestedAttachment {
  volume: Volume;
  server: Server;
  /** Their WWPNs are the server's own. A path with none takes all that it has. */
  paths: RecordedLunPath[];
  zoning: boolean;
}

function routesOf({ server, paths }: RequestedAttachment): InitiatorsToPorts[] {
  if (paths.length === 0) return [{ serverId: server.id, iqns: server.iqns }];
  const inOrder = paths.toSorted((a, b) => a.port.localeCompare(b.port));
  return groupedBy(inOrder, ({ wwpns }) => wwpns.toSorted()).map((group) => ({
    serverId: server.id,
    portIds: unique(group.map(({ port }) => port)),
    wwpns: server.iqns || group[0].wwpns.length === 0 ? undefined : group[0].wwpns.toSorted(),
    iqns: server.iqns,
  }));
}

/** A mode that HID reports and would not take back is left to the server's OS. */
const hostModeOf = ({ paths }: RequestedAttachment): string | undefined =>
  OPERATING_SYSTEMS.find((mode) => paths.some(({ hostMode }) => hostMode === mode));

const settingsOf = (wanted: RequestedAttachment): Omit<AttachOptions, 'routes'> => ({
  hostMode: hostModeOf(wanted) ?? OPERATING_SYSTEMS.find((os) => os === wanted.server.os),
  hostModeOptions: wanted.paths.find(({ hostModeOptions }) => hostModeOptions)?.hostModeOptions,
  zoning: wanted.zoning,
  sameLuns: false,
});

const wishedLunOf = ({ paths }: RequestedAttachment): number | undefined =>
  paths.find(({ lun }) => lun !== undefined)?.lun;

/** The calls that attach some volumes, each at its LUN, to the same servers in the same way. */
export function buildAttachCalls(
  numbered: { volume: Volume; lun: number | undefined }[],
  servers: Server[],
  options: AttachOptions,
): PlannedCall[] {
  return inBatches(numbered, VOLUMES_PER_CALL).map((batch) => {
    const volumes = batch.map(({ volume }) => volume);
    return {
      title: `Attach ${describeVolumes(volumes)} to ${describeServers(servers)}`,
      write: volumeApi.attach(
        volumes[0]?.systemId ?? '',
        batch.map(({ volume: { id }, lun }) => ({ id, lun })),
        options,
      ),
      jobHint: { verb: 'attach', names: volumes.flatMap(volumeNamesInJobs) },
    };
  });
}

async function planOnSystem(reader: InventoryReader, systemId: string, wanted: RequestedAttachment[]) {
  const servers = unique(wanted.map(({ server }) => server));
  const onServers = await readServerAttachments(
    reader,
    systemId,
    servers.filter(({ id }) => id !== PLACEHOLDER_SERVER_ID),
  );
  const groups = groupedBy(wanted, (each) => [each.volume.id, wishedLunOf(each), settingsOf(each)]);
  const wantedLuns = groups.map((group) => ({
    volume: group[0].volume,
    servers: group.map(({ server }) => server),
    lun: wishedLunOf(group[0]),
  }));
  const { luns, clashes } = chooseLuns(wantedLuns, onServers);
  const rows = groups.map((group, index) => ({
    volume: group[0].volume,
    servers: group.map(({ server }) => server),
    lun: luns[index] ?? 0,
    ports: joinPortsOfPaths(group.flatMap(({ paths }) => paths)),
    options: { ...settingsOf(group[0]), routes: group.flatMap(routesOf) },
  }));
  const memo: VolumesMemo = {
    systemId,
    volumeIds: unique(wanted.map(({ volume }) => volume.id)),
    serverIds: servers.map(({ id }) => id),
    luns: rows.flatMap(({ volume, servers, lun }) =>
      servers.map(({ name }) => ({ volumeId: volume.id, server: name, lun })),
    ),
  };
  return { rows, clashes, memo, doubt: onServers.doubt };
}

/** `sameLuns` refuses where a LUN is taken. Otherwise the plan warns, and gives another. */
export async function planAttachOnPaths(
  reader: InventoryReader,
  wanted: RequestedAttachment[],
  { sameLuns = false } = {},
) {
  const located = wanted.map((each) => ({ ...each, systemId: each.volume.systemId }));
  const systems = await Promise.all(groupedBySystem(located).map(([id, each]) => planOnSystem(reader, id, each)));
  const rows = systems.flatMap((system) => system.rows);
  const uneven = wanted.filter(({ paths }) => unique(paths.map(({ lun }) => lun)).length > 1);
  const parts: DocumentPart[] = [
    table<(typeof rows)[number]>(rows, {
      Name: ({ volume }) => volume.label,
      LUN: ({ lun }) => String(lun),
      Server: ({ servers }) => joinAsShortList(servers.map(({ name }) => name)),
      Ports: ({ ports }) => ports || 'chosen by HID',
      'Host mode': ({ options }) =>
        [options.hostMode, options.hostModeOptions?.join(', ')].filter(Boolean).join(' with '),
      ...columnsForNestedItem(VOLUME_COLUMNS, ({ volume }: (typeof rows)[number]) => volume),
      System: ({ volume }) => volume.systemId,
    }),
    ...warnOrRefuseOnLunClashes(
      systems.flatMap(({ clashes }) => clashes),
      sameLuns,
    ),
    ...(uneven.length > 0
      ? [
          warning(
            `The paths of ${joinAsShortList(unique(uneven.map(({ volume }) => volumeDisplayName(volume))))} differ in their LUNs. HID gives all new paths the one in the table.`,
          ),
        ]
      : []),
  ];
  return {
    parts,
    calls: groupedBy(rows, ({ volume, options }) => [volume.systemId, options]).flatMap((group) =>
      buildAttachCalls(group, group[0].servers, group[0].options),
    ),
    resources: rows.flatMap(({ volume, servers, lun }) =>
      lunResourceIds(
        volume.systemId,
        servers.filter(({ id }) => id !== PLACEHOLDER_SERVER_ID),
        [lun],
      ),
    ),
    doubt: systems.find(({ doubt }) => doubt)?.doubt,
    memo: systems.map(({ memo }) => memo),
  };
}
