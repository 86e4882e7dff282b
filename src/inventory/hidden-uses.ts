import type { Volume } from '../hid/api/volumes.ts';
import { asFailure } from '../hid/errors.ts';
import { CLUSTER, DRIVE, volumeBehind } from './file-kinds.ts';
import type { Reader } from './inventory.ts';

/**
 * What a volume may be in use for, though no server has it. These are hints: HID does not always say.
 * A server without the file API, or a cluster that is down, just gives fewer of them.
 */
export async function hiddenUses(reader: Reader): Promise<(volume: Volume) => string | undefined> {
  const clusters = await reader.read(CLUSTER.list()).catch(asFailure);
  const drives = new Map<string, string>();
  for (const cluster of clusters instanceof Error ? [] : clusters.rows) {
    const list = await reader.read(DRIVE.list(...CLUSTER.ids(cluster))).catch(asFailure);
    for (const volume of list instanceof Error ? [] : list.rows.flatMap((drive) => volumeBehind(drive) ?? [])) {
      drives.set(`${volume.systemId}:${volume.id}`, `a drive of ${CLUSTER.name(cluster)}`);
    }
  }
  return ({ systemId, id, type, replicated }) =>
    drives.get(`${systemId}:${id}`) ??
    (type === 'HTI' ? 'a snapshot' : replicated ? 'part of a replication' : undefined);
}
