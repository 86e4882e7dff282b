import { type Part, warning } from '../../basics/document.ts';
import { listOf, unique } from '../../basics/words.ts';
import type { Drive } from '../../hid/api/file/drives.ts';
import { type Volume, volumeApi } from '../../hid/api/volumes.ts';
import { asFailure, unlessMissing } from '../../hid/errors.ts';
import { attachmentsOn, serverNames } from '../../inventory/attachments.ts';
import { DRIVE, volumeBehind } from '../../inventory/file-kinds.ts';
import type { Reader } from '../../inventory/inventory.ts';
import { keyOf, resourceOf, VOLUME } from '../../inventory/kinds.ts';
import { describeOtherUses } from '../../inventory/volume-use.ts';
import { volumeName } from '../block/volume-facts.ts';
import { checkUses } from '../block/volume-use-rules.ts';

interface DriveUses {
  parts: Part[];
  basis: Record<string, string>;
  resources: string[];
  doubt: string | undefined;
  /** A server that is not known to be one of the cluster's nodes has one of the volumes, and would lose its data. */
  guarded: boolean;
}

/** A cluster's nodes can be servers in HID. They are taken to be those that have the drives already in its pools. */
async function nodesOn(reader: Reader, clusterId: string, systemId: string): Promise<string[]> {
  const [drives, attachments] = await Promise.all([
    reader.list(DRIVE.list(clusterId), 'drive'),
    attachmentsOn(reader, systemId),
  ]);
  const pooled = drives.flatMap((drive) => (drive.poolId === undefined ? [] : (volumeBehind(drive) ?? [])));
  return pooled.flatMap((volume) => (volume.systemId === systemId ? serverNames(attachments.of(volume.id)) : []));
}

/** A file pool formats its drives, so the volumes behind them are checked as for a delete. */
export async function checkDriveUses(reader: Reader, clusterId: string, drives: Drive[]): Promise<DriveUses> {
  const found: DriveUses = { parts: [], basis: {}, resources: [], doubt: undefined, guarded: false };
  const volumes: Volume[] = [];
  for (const { systemId, id } of drives.flatMap((drive) => volumeBehind(drive) ?? [])) {
    // A drive can be on an array that HID does not manage.
    const volume = await reader.read(volumeApi.get(systemId, id)).catch(unlessMissing).catch(asFailure);
    if (volume instanceof Error) found.doubt = `The volumes behind the drives cannot be read. ${volume.message}`;
    else if (volume) volumes.push(volume);
  }

  for (const systemId of unique(volumes.map((volume) => volume.systemId))) {
    const here = volumes.filter((volume) => volume.systemId === systemId);
    const uses = await checkUses(reader, 'use as a drive', here, 'drives');
    const serversOf = ({ id }: Volume): string[] => serverNames(uses.attachments.of(id));
    const attached = here.filter((volume) => serversOf(volume).length > 0);
    const servers = unique(attached.flatMap(serversOf));
    const nodes = await nodesOn(reader, clusterId, systemId);
    found.doubt ??= uses.doubt;
    found.guarded ||= servers.some((server) => !nodes.includes(server));
    found.parts.push(...uses.warnings);
    if (attached.length > 0) {
      const behind = `Going by the drives' labels, they hold ${listOf(attached.map(volumeName))}, attached to ${listOf(servers)}.`;
      found.parts.push(
        warning(`${behind} Unless those are the cluster's own nodes, a file pool would overwrite their data.`),
      );
    }
    for (const volume of here) {
      found.resources.push(resourceOf(VOLUME, volume));
      found.basis[`The use of volume ${keyOf(VOLUME, volume)}`] = [
        ...serversOf(volume),
        describeOtherUses(volume, uses),
      ]
        .filter(Boolean)
        .join(', ');
    }
  }
  return found;
}
