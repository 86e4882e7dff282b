import type { Drive } from '../hid/api/file-storage/drives.ts';
import type { Volume } from '../hid/api/volumes.ts';
import { catchHidFailure, undefinedIfNotFound } from '../hid/errors.ts';
import { joinAsShortList } from '../text/words.ts';
import { CLUSTER_KIND, DRIVE_KIND, inferVolumeBehindDrive } from './kinds/file-storage.ts';
import type { InventoryReader } from './reader.ts';

export interface VolumeToDriveLookup {
  /** The file cluster's drive that a volume seems to be. */
  of(volume: Volume): { drive: Drive; cluster: string } | undefined;
  /** Says whose drives could not be read. */
  doubt: string | undefined;
}

export const EMPTY_DRIVE_LOOKUP: VolumeToDriveLookup = { of: () => undefined, doubt: undefined };

export async function readVolumeToDriveLookup(reader: InventoryReader): Promise<VolumeToDriveLookup> {
  if (!(await reader.offers('file storage'))) return EMPTY_DRIVE_LOOKUP;
  // HID can be installed without its file service, and then has no such path.
  const clusters = await reader.read(CLUSTER_KIND.list()).catch(undefinedIfNotFound).catch(catchHidFailure);
  if (!clusters) return EMPTY_DRIVE_LOOKUP;

  const unread = clusters instanceof Error || clusters.unreadable.length > 0 ? ['the file clusters'] : [];
  const found = new Map<string, { drive: Drive; cluster: string }>();
  const lists = await Promise.all(
    (clusters instanceof Error ? [] : clusters.rows).map(async (cluster) => ({
      cluster,
      list: await reader.read(DRIVE_KIND.list(...CLUSTER_KIND.ids(cluster))).catch(catchHidFailure),
    })),
  );
  for (const { cluster, list } of lists) {
    if (list instanceof Error || list.unreadable.length > 0) unread.push(`file cluster ${CLUSTER_KIND.name(cluster)}`);
    for (const drive of list instanceof Error ? [] : list.rows) {
      const volume = inferVolumeBehindDrive(drive);
      if (volume) found.set(`${volume.systemId}:${volume.id}`, { drive, cluster: CLUSTER_KIND.name(cluster) });
    }
  }
  return {
    of: ({ systemId, id }) => found.get(`${systemId}:${id}`),
    doubt: unread.length > 0 ? `HID did not say which volumes are drives of ${joinAsShortList(unread)}.` : undefined,
  };
}
