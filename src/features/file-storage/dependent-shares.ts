import type { CommandScope } from '../../command-kit/context.ts';
import type { PlannedResourceChange } from '../../command-kit/resources/changes.ts';
import type { Evs } from '../../hid/api/file-storage/evs.ts';
import type { FileSystem } from '../../hid/api/file-storage/file-systems.ts';
import type { ShareOrExport } from '../../hid/api/file-storage/share-or-export.ts';
import type { HidListResult, HidRead } from '../../hid/endpoint.ts';
import { catchHidFailure, HidOutcomeUnknown } from '../../hid/errors.ts';
import { EVS_KIND, EXPORT_KIND, SHARE_KIND } from '../../inventory/kinds/file-storage.ts';
import { type DocumentPart, paragraph, table, warning } from '../../text/document.ts';
import { compareNaturally, countWithNoun, joinAsShortList, unique } from '../../text/words.ts';
import { clientMountPath } from './mount-paths.ts';

type Served = ShareOrExport & { evs: Evs };

/** The shares and exports that depend on something, or why they are not known. */
export type DependentSharesAndExports = { points: Served[]; doubt?: string };

/** Part of a list would understate what is at stake. */
async function whole<T>({ reader }: CommandScope, read: HidRead<HidListResult<T>>): Promise<T[]> {
  const { rows, unreadable } = await reader.read(read);
  if (unreadable.length > 0)
    throw new HidOutcomeUnknown(`HID sent ${countWithNoun(unreadable.length, 'unreadable row')}.`);
  return rows;
}

/** Those on a cluster, or on some of its EVSs. */
export async function readSharesAndExportsOnEvs(
  scope: CommandScope,
  clusterId: string,
  evsIds?: string[],
): Promise<DependentSharesAndExports> {
  try {
    const servers = (await whole(scope, EVS_KIND.list(clusterId))).filter(({ id }) => evsIds?.includes(id) ?? true);
    const lists = servers.flatMap((evs) =>
      [SHARE_KIND, EXPORT_KIND].map(async (kind) =>
        (await whole<ShareOrExport>(scope, kind.list(clusterId, evs.id))).map((point) => ({ ...point, evs })),
      ),
    );
    const points = (await Promise.all(lists)).flat();
    return {
      points: points.sort((a, b) =>
        compareNaturally(`${a.name} ${a.protocol} ${a.id}`, `${b.name} ${b.protocol} ${b.id}`),
      ),
    };
  } catch (error) {
    return { points: [], doubt: `Its shares and exports cannot be listed. ${catchHidFailure(error).message}` };
  }
}

/** Those that give out these file systems, which are on one cluster. */
export async function readSharesAndExportsOnFileSystems(
  scope: CommandScope,
  fileSystems: FileSystem[],
): Promise<DependentSharesAndExports> {
  const [first] = fileSystems;
  if (!first) return { points: [] };
  const evsIds = fileSystems.map(({ evsId }) => evsId);
  const found = await readSharesAndExportsOnEvs(
    scope,
    first.clusterId,
    evsIds.every((id) => id !== undefined) ? unique(evsIds) : undefined,
  );
  return { ...found, points: found.points.filter((point) => fileSystems.some(({ id }) => id === point.fileSystemId)) };
}

const nounOf = ({ protocol }: ShareOrExport): string => (protocol === 'SMB' ? 'share' : 'export');

export const shareAndExportNames = ({ points }: DependentSharesAndExports): string[] =>
  points.map((point) => `${nounOf(point)} ${point.name}`);

/** A sentence to add to a refusal, or nothing. */
export const describeSharesGoingOffline = (dependants: DependentSharesAndExports): string =>
  dependants.points.length > 0 ? ` That would take ${joinAsShortList(shareAndExportNames(dependants))} offline.` : '';

const pointTable = (points: Served[]): DocumentPart =>
  table(points, {
    Name: (point) => point.name,
    Type: (point) => `${point.protocol} ${nounOf(point)}`,
    'Mount path': (point) => clientMountPath(point, point.evs),
  });

/** For a detail. */
export function dependentSharesTable({ points, doubt }: DependentSharesAndExports): DocumentPart[] {
  if (doubt) return [warning(doubt)];
  return [points.length > 0 ? pointTable(points) : paragraph('It has no shares or exports.')];
}

/** For a plan, which lists them and is bound to the list. `fate` ends "These shares and exports…". */
export function planShareOutageWarning(
  dependants: DependentSharesAndExports,
  fate = 'go offline',
): Required<Pick<PlannedResourceChange, 'parts' | 'basis'>> & Pick<PlannedResourceChange, 'doubt'> {
  const { points, doubt } = dependants;
  const basis = {
    'The list of its shares and exports': doubt ? 'unknown' : shareAndExportNames(dependants).join(', '),
  };
  if (doubt) return { parts: [], basis, doubt };
  if (points.length === 0) return { parts: [paragraph('No share or export depends on it.')], basis };
  return { parts: [warning(`These shares and exports ${fate}:`), pointTable(points)], basis };
}
