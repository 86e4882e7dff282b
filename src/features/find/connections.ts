import type { AttachedVolume, Server } from '../../hid/api/servers.ts';
import { type Volume, volumeApi } from '../../hid/api/volumes.ts';
import { catchHidFailure } from '../../hid/errors.ts';
import {
  attachedLuns,
  attachedPorts,
  readServerAttachments,
  readSystemAttachments,
  readVolumeAttachments,
  type VolumeAttachment,
} from '../../inventory/attachments.ts';
import type { InventoryReader } from '../../inventory/reader.ts';
import { describeUsesBesidesAttachment, readVolumeUses } from '../../inventory/volume-use.ts';
import type { BlockStorageMatches } from './block-matches.ts';

/** One connection from a server through ports to a volume. Either end may stand alone. */
export interface ServerVolumeConnection {
  systemId?: string;
  server?: Server;
  volume?: Volume;
  path?: AttachedVolume;
  port?: string;
  /** How the volume is used, apart from this server. */
  use?: string;
}

/** What the connections are followed from. */
interface ConnectionEnds extends BlockStorageMatches {
  atLun: { servers: Server[]; lun: number } | undefined;
}

/** The attachments on one system that have a matching volume, server, port or LUN. */
async function attachmentsOf(
  reader: InventoryReader,
  systemId: string,
  { volumes, servers, ports, atLun }: ConnectionEnds,
) {
  const lunServerIds = new Set(atLun?.servers.map(({ id }) => id));
  const asked = [...servers.filter(({ id }) => !lunServerIds.has(id)), ...(atLun?.servers ?? [])];
  const sources =
    ports.length > 0
      ? [readSystemAttachments(reader, systemId)]
      : [
          readServerAttachments(reader, systemId, asked, 'from the map'),
          readVolumeAttachments(reader, systemId, volumes, { others: 'from the map' }),
        ];
  const [volumeIds, serverIds] = [new Set(volumes.map(({ id }) => id)), new Set(servers.map(({ id }) => id))];
  const found = new Map<string, VolumeAttachment>();
  for (const { all, doubt } of await Promise.all(sources)) {
    if (doubt) reader.gaps.add(doubt);
    for (const attachment of all) {
      const { server, volume } = attachment;
      const onPort = ports.some(({ id }) => attachedPorts(volume).includes(id));
      const luns = lunServerIds.has(server.id) ? attachedLuns(volume) : undefined;
      if (luns?.length === 0) reader.gaps.add(`HID gives no LUN for some of ${server.name}'s volumes on ${systemId}.`);
      if (volumeIds.has(volume.id) || serverIds.has(server.id) || onPort || luns?.some((lun) => lun === atLun?.lun))
        found.set(`${server.id} ${volume.id}`, attachment);
    }
  }
  return [...found.values()];
}

export async function readConnectionsOnSystem(
  reader: InventoryReader,
  systemId: string,
  matches: ConnectionEnds,
): Promise<ServerVolumeConnection[]> {
  const volumes = matches.volumes.filter((volume) => volume.systemId === systemId);
  const ports = matches.ports.filter((port) => port.systemId === systemId);
  const found = await attachmentsOf(reader, systemId, { ...matches, volumes, ports });

  const attachedIds = new Set(found.map(({ volume }) => volume.id));
  const known = new Map(volumes.map((volume) => [volume.id, volume]));
  const ids = [...attachedIds].filter((id) => !known.has(id));
  const listed =
    ids.length > 0 ? await reader.candidates(volumeApi.search({ ids }, systemId), 'volume').catch(catchHidFailure) : [];
  for (const volume of listed instanceof Error ? [] : listed)
    if (attachedIds.has(volume.id)) known.set(volume.id, volume);
  // The servers have been asked already, as far as this search needs them.
  const uses = await readVolumeUses(reader, [...known.values()], {
    servers: volumes.length > 0 && { others: 'from the map' },
    fileClusters: true,
  });
  if (uses.doubt) reader.gaps.add(uses.doubt);

  const usedPorts = new Set(found.flatMap(({ volume }) => attachedPorts(volume)));
  return [
    ...found.map(({ server, volume: path }) => {
      const volume = known.get(path.id);
      return { systemId, server, path, volume, use: volume && describeUsesBesidesAttachment(volume, uses) };
    }),
    ...volumes
      .filter(({ id }) => !attachedIds.has(id))
      .map((volume) => ({ systemId, volume, use: describeUsesBesidesAttachment(volume, uses) })),
    ...ports.filter(({ id }) => !usedPorts.has(id)).map(({ id }) => ({ systemId, port: id })),
  ];
}
