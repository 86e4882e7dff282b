import type { AccessPoint } from '../../hid/api/file/access-points.ts';
import { catchHidFailure, undefinedIfNotFound } from '../../hid/errors.ts';
import { CLUSTER, EVS, EXPORT, FILE_SYSTEM, SHARE } from '../../inventory/kinds/file-storage.ts';
import { type ResourceKind, uniqueKey } from '../../inventory/kinds/kind.ts';
import { ignoreCouldNotCheck } from '../../text/refusal.ts';
import { isSameName, nameContains } from '../../text/words.ts';
import type { CommandScope } from '../context.ts';
import { sortedById } from '../lists.ts';

export interface FileMatch {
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
function accessPointMatcher(text: string): (point: AccessPoint) => boolean {
  const path = withForwardSlashes(text).replace(/(?<=[^/:])\/$/, '');
  const holdsText = nameContains(path);
  const mounted = /^(?:\/\/[^/]+|[^\s/]+:)(\/.*)$/.exec(path)?.[1];
  return (point) => {
    const name = `/${point.name.replace(/^\//, '')}`;
    if (holdsText(name) || holdsText(withForwardSlashes(point.path))) return true;
    return mounted !== undefined && isSameName(`${mounted}/`.slice(0, name.length + 1), `${name}/`);
  };
}

/** The file systems, shares and exports that a text names. Whatever cannot be read is noted as a gap. */
export async function findFileMatches(text: string, { reader, finder }: CommandScope): Promise<FileMatch[]> {
  if (!(await reader.offers('file storage'))) return [];
  // HID can be installed without its file service, and then has no such path.
  const clusters = await finder.all(CLUSTER).catch(undefinedIfNotFound).catch(catchHidFailure);
  if (clusters instanceof Error) reader.gaps.add(`Left out: the file systems, shares and exports. ${clusters.message}`);
  if (clusters === undefined || clusters instanceof Error) return [];

  // When it can read none of them, the finder has noted the gaps before it refuses.
  const readable = async <T>(kind: ResourceKind<T>): Promise<T[]> =>
    sortedById(kind, (await finder.all(kind).catch(ignoreCouldNotCheck)) ?? []);
  const [fileSystems, allEvs, shares, exports] = await Promise.all([
    readable(FILE_SYSTEM),
    readable(EVS),
    readable(SHARE),
    readable(EXPORT),
  ]);

  const clusterName = (clusterId: string): string => clusters.find(({ id }) => id === clusterId)?.address || clusterId;
  const onCluster = <T extends { clusterId: string; id: string }>(items: T[], clusterId: string, id: string) =>
    items.find((item) => item.clusterId === clusterId && item.id === id);
  const matching = <T extends AccessPoint>(kind: ResourceKind<T>, points: T[]): FileMatch[] =>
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
      .filter(({ label }) => nameContains(text)(label))
      .map((fileSystem) => ({
        noun: FILE_SYSTEM.noun,
        name: fileSystem.label,
        fileSystem: fileSystem.label,
        evs: fileSystem.evsName,
        cluster: clusterName(fileSystem.clusterId),
        showWith: `filesystem show ${uniqueKey(FILE_SYSTEM, fileSystem)}`,
      })),
    ...matching(SHARE, shares),
    ...matching(EXPORT, exports),
  ];
}
