import type { Drive } from '../../../hid/api/file-storage/drives.ts';
import { type Volume, volumeApi } from '../../../hid/api/volumes.ts';
import { catchHidFailure, undefinedIfNotFound } from '../../../hid/errors.ts';
import { attachedServerNames, readSystemAttachments } from '../../../inventory/attachments.ts';
import { DRIVE_KIND, inferVolumeBehindDrive } from '../../../inventory/kinds/file-storage.ts';
import { resourceId, uniqueKey } from '../../../inventory/kinds/kind.ts';
import { VOLUME_KIND } from '../../../inventory/kinds/storage.ts';
import type { InventoryReader } from '../../../inventory/reader.ts';
import { describeUsesBesidesAttachment } from '../../../inventory/volume-use.ts';
import { type DocumentPart, warning } from '../../../text/document.ts';
import { joinAsShortList, unique } from '../../../text/words.ts';
import { checkVolumeUses } from '../../block/volumes/use-rules.ts';
import { volumeDisplayName } from '../../block/volumes/volume-facts.ts';

interface DriveUses {
  parts: DocumentPart[];
  basis: Record<string, string>;
  resources: string[];
  doubt: string | undefined;
  /** A server that is not known to be one of the cluster's nodes has one of the volumes, and would lose its data. */
  guarded: boolean;
}

/** A cluster's nodes can be servers in HID. They are taken to be those that have the drives already in its pools. */
async function nodesOn(reader: InventoryReader, clusterId: string, systemId: string): Promise<string[]> {
  const [drives, attachments] = await Promise.all([
    reader.list(DRIVE_KIND.list(clusterId), 'drive'),
    readSystemAttachments(reader, systemId, 'afresh'),
  ]);
  const pooled = drives.flatMap((drive) => (drive.poolId === undefined ? [] : (inferVolumeBehindDrive(drive) ?? [])));
  return pooled.flatMap((volume) =>
    volume.systemId === systemId ? attachedServerNames(attachments.of(volume.id)) : [],
  );
}

/** A file pool formats its drives, so the volumes behind them are checked as for a delete. */
export async function checkDriveUses(reader: InventoryReader, clusterId: string, drives: Drive[]): Promise<DriveUses> {
  const found: DriveUses = { parts: [], basis: {}, resources: [], doubt: undefined, guarded: false };
  const volumes: Volume[] = [];
  for (const { systemId, id } of drives.flatMap((drive) => inferVolumeBehindDrive(drive) ?? [])) {
    // A drive can be on an array that HID does not manage.
    const volume = await reader.read(volumeApi.get(systemId, id)).catch(undefinedIfNotFound).catch(catchHidFailure);
    if (volume instanceof Error) found.doubt = `The volumes behind the drives cannot be read. ${volume.message}`;
    else if (volume) volumes.push(volume);
  }

  for (const systemId of unique(volumes.map((volume) => volume.systemId))) {
    const here = volumes.filter((volume) => volume.systemId === systemId);
    const uses = await checkVolumeUses(reader, 'use as a drive', here, 'drives');
    const serversOf = ({ id }: Volume): string[] => attachedServerNames(uses.attachments.of(id));
    const attached = here.filter((volume) => serversOf(volume).length > 0);
    const servers = unique(attached.flatMap(serversOf));
    const nodes = await nodesOn(reader, clusterId, systemId);
    found.doubt ??= uses.doubt;
    found.guarded ||= servers.some((server) => !nodes.includes(server));
    found.parts.push(...uses.warnings);
    if (attached.length > 0) {
      const behind = `Going by the drives' labels, they hold ${joinAsShortList(attached.map(volumeDisplayName))}, attached to ${joinAsShortList(servers)}.`;
      found.parts.push(
        warning(`${behind} Unless those are the cluster's own nodes, a file pool would overwrite their data.`),
      );
    }
    for (const volume of here) {
      found.resources.push(resourceId(VOLUME_KIND, volume));
      found.basis[`The use of volume ${uniqueKey(VOLUME_KIND, volume)}`] = [
        ...serversOf(volume),
        describeUsesBesidesAttachment(volume, uses),
      ]
        .filter(Boolean)
        .join(', ');
    }
  }
  return found;
}
