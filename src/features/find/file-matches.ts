import type { CommandScope } from '../../command-kit/context.ts';
import { sortedById } from '../../command-kit/lists.ts';
import type { ShareOrExport } from '../../hid/api/file-storage/share-or-export.ts';
import { catchHidFailure, undefinedIfNotFound } from '../../hid/errors.ts';
import {
  CLUSTER_KIND,
  EVS_KIND,
  EXPORT_KIND,
  FILE_SYSTEM_KIND,
  SHARE_KIND,
} from '../../inventory/kinds/file-storage.ts';
import { type ResourceKind, uniqueKey } from '../../inventory/kinds/kind.ts';
import { ignoreCouldNotCheck } from '../../text/refusal.ts';
import { createNameContainsTest, isSameName } from '../../text/words.ts';

export interface FileStorageMatch {
  noun: string;
  name: string;
  /** The folder that a share or an export gives out. */
  path?: string;
  fileSystem: string;
  evs: string | undefined;
  cluster: string;
  /** The command line that shows it. */
  showWith: string;
}

const withForwardSlashes = (path: string): string => path.replaceAll('\\', '/');

/** By name, by folder, or as a client mounts it: \\host\name\folder or host:/name/folder. The host may be any alias. */
function accessPointMatcher(text: string): (point: ShareOrExport) => boolean {
  const path = withForwardSlashes(text).replace(/(?<=[^/:])\/$/, '');
  const holdsText = createNameContainsTest(path);
  const mounted = /^(?:\/\/[^/]+|[^\s/]+:)(\/.*)$/.exec(path)?.[1];
  return (point) => {
    const name = `/${point.name.replace(/^\//, '')}`;
    if (holdsText(name) || holdsText(withForwardSlashes(point.path))) return true;
    return mounted !== undefined && isSameName(`${mounted}/`.slice(0, name.length + 1), `${name}/`);
  };
}

/** The file systems, shares and exports that a text names. Whatever cannot be read is noted as a gap. */
export async function findFileStorageMatches(
  text: string,
  { reader, finder }: CommandScope,
): Promise<FileStorageMatch[]> {
  if (!(await reader.offers('file storage'))) return [];
  // HID can be installed without its file service, and then has no such path.
  const clusters = await finder.all(CLUSTER_KIND).catch(undefinedIfNotFound).catch(catchHidFailure);
  if (clusters instanceof Error) reader.gaps.add(`Left out: the file systems, shares and exports. ${clusters.message}`);
  if (clusters === undefined || clusters instanceof Error) return [];

  // When it can read none of them, the finder has noted the gaps before it refuses.
  const readable = async <T>(kind: ResourceKind<T>): Promise<T[]> =>
    sortedById(kind, (await finder.all(kind).catch(ignoreCouldNotCheck)) ?? []);
  const [fileSystems, allEvs, shares, exports] = await Promise.all([
    readable(FILE_SYSTEM_KIND),
    readable(EVS_KIND),
    readable(SHARE_KIND),
    readable(EXPORT_KIND),
  ]);

  const clusterName = (clusterId: string): string => clusters.find(({ id }) => id === clusterId)?.address || clusterId;
  const onCluster = <T extends { clusterId: string; id: string }>(items: T[], clusterId: string, id: string) =>
    items.find((item) => item.clusterId === clusterId && item.id === id);
  const matching = <T extends ShareOrExport>(kind: ResourceKind<T>, points: T[]): FileStorageMatch[] =>
    points.filter(accessPointMatcher(text)).map((point) => ({
      noun: kind.noun,
      name: point.name,
      path: point.path,
      fileSystem: onCluster(fileSystems, point.clusterId, point.fileSystemId)?.label ?? point.fileSystemId,
      evs: onCluster(allEvs, point.clusterId, point.evsId)?.name,
      cluster: clusterName(point.clusterId),
      showWith: `${kind.noun} show ${uniqueKey(kind, point)}`,
    }));
  return [
    ...fileSystems
      .filter(({ label }) => createNameContainsTest(text)(label))
      .map((fileSystem) => ({
        noun: FILE_SYSTEM_KIND.noun,
        name: fileSystem.label,
        fileSystem: fileSystem.label,
        evs: fileSystem.evsName,
        cluster: clusterName(fileSystem.clusterId),
        showWith: `filesystem show ${uniqueKey(FILE_SYSTEM_KIND, fileSystem)}`,
      })),
    ...matching(SHARE_KIND, shares),
    ...matching(EXPORT_KIND, exports),
  ];
}
