import type { AccessPoint } from '../../hid/api/file/access-points.ts';
import type { Evs } from '../../hid/api/file/evs.ts';
import type { FileSystem } from '../../hid/api/file/file-systems.ts';
import type { HidRead, HidRows } from '../../hid/endpoint.ts';
import { catchHidFailure, HidOutcomeUnknown } from '../../hid/errors.ts';
import { EVS, EXPORT, SHARE } from '../../inventory/kinds/file-storage.ts';
import { type DocumentPart, paragraph, table, warning } from '../../text/document.ts';
import { compareNaturally, countOf, joinWords, unique } from '../../text/words.ts';
import type { CommandScope } from '../context.ts';
import type { PlannedEffect } from '../resources/changes.ts';

/** What a client types to reach a share or an export. */
export function mountPath({ protocol, name }: AccessPoint, evs: Evs | undefined): string | undefined {
  const host = evs?.networks[0]?.address ?? evs?.name;
  if (!host) return undefined;
  const isV6 = host.includes(':');
  if (protocol === 'NFS') return `${isV6 ? `[${host}]` : host}:/${name.replace(/^\//, '')}`;
  // A UNC path cannot hold a colon, so Windows has its own spelling of an IPv6 address.
  return `\\\\${isV6 ? `${host.replaceAll(':', '-')}.ipv6-literal.net` : host}\\${name}`;
}

type Served = AccessPoint & { evs: Evs };

/** The shares and exports that depend on something, or why they are not known. */
export type DependentAccessPoints = { points: Served[]; doubt?: string };

/** Part of a list would understate what is at stake. */
async function whole<T>({ reader }: CommandScope, read: HidRead<HidRows<T>>): Promise<T[]> {
  const { rows, unreadable } = await reader.read(read);
  if (unreadable.length > 0) throw new HidOutcomeUnknown(`HID sent ${countOf(unreadable.length, 'unreadable row')}.`);
  return rows;
}

/** Those on a cluster, or on some of its EVSs. */
export async function accessPointsOnEvs(
  scope: CommandScope,
  clusterId: string,
  evsIds?: string[],
): Promise<DependentAccessPoints> {
  try {
    const servers = (await whole(scope, EVS.list(clusterId))).filter(({ id }) => evsIds?.includes(id) ?? true);
    const lists = servers.flatMap((evs) =>
      [SHARE, EXPORT].map(async (kind) =>
        (await whole<AccessPoint>(scope, kind.list(clusterId, evs.id))).map((point) => ({ ...point, evs })),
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
export async function accessPointsOnFileSystems(
  scope: CommandScope,
  fileSystems: FileSystem[],
): Promise<DependentAccessPoints> {
  const [first] = fileSystems;
  if (!first) return { points: [] };
  const evsIds = fileSystems.map(({ evsId }) => evsId);
  const found = await accessPointsOnEvs(
    scope,
    first.clusterId,
    evsIds.every((id) => id !== undefined) ? unique(evsIds) : undefined,
  );
  return { ...found, points: found.points.filter((point) => fileSystems.some(({ id }) => id === point.fileSystemId)) };
}

const nounOf = ({ protocol }: AccessPoint): string => (protocol === 'SMB' ? 'share' : 'export');

export const accessPointNames = ({ points }: DependentAccessPoints): string[] =>
  points.map((point) => `${nounOf(point)} ${point.name}`);

/** A sentence to add to a refusal, or nothing. */
export const describeSharesAtStake = (dependants: DependentAccessPoints): string =>
  dependants.points.length > 0 ? ` That would take ${joinWords(accessPointNames(dependants))} offline.` : '';

const pointTable = (points: Served[]): DocumentPart =>
  table(points, {
    Name: (point) => point.name,
    Type: (point) => `${point.protocol} ${nounOf(point)}`,
    'Mount path': (point) => mountPath(point, point.evs),
  });

/** For a detail. */
export function dependentSharesTable({ points, doubt }: DependentAccessPoints): DocumentPart[] {
  if (doubt) return [warning(doubt)];
  return [points.length > 0 ? pointTable(points) : paragraph('It has no shares or exports.')];
}

/** For a plan, which lists them and is bound to the list. `fate` ends "These shares and exports…". */
export function warnOfShareOutage(
  dependants: DependentAccessPoints,
  fate = 'go offline',
): Required<Pick<PlannedEffect, 'parts' | 'basis'>> & Pick<PlannedEffect, 'doubt'> {
  const { points, doubt } = dependants;
  const basis = { 'The list of its shares and exports': doubt ? 'unknown' : accessPointNames(dependants).join(', ') };
  if (doubt) return { parts: [], basis, doubt };
  if (points.length === 0) return { parts: [paragraph('No share or export depends on it.')], basis };
  return { parts: [warning(`These shares and exports ${fate}:`), pointTable(points)], basis };
}
