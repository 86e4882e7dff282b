import { type Part, paragraph, table, warning } from '../../basics/document.ts';
import { count, listOf, naturally, unique } from '../../basics/words.ts';
import type { AccessPoint } from '../../hid/api/file/access-points.ts';
import type { Evs } from '../../hid/api/file/evs.ts';
import type { FileSystem } from '../../hid/api/file/file-systems.ts';
import type { Read, Rows } from '../../hid/endpoint.ts';
import { asFailure, HidOutcomeUnknown } from '../../hid/errors.ts';
import { EVS, EXPORT, SHARE } from '../../inventory/file-kinds.ts';
import type { Scope } from '../context.ts';
import type { Effect } from '../resources/changes.ts';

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
export type Dependants = { points: Served[]; doubt?: string };

/** Part of a list would understate what is at stake. */
async function whole<T>({ reader }: Scope, read: Read<Rows<T>>): Promise<T[]> {
  const { rows, unreadable } = await reader.read(read);
  if (unreadable.length > 0) throw new HidOutcomeUnknown(`HID sent ${count(unreadable.length, 'unreadable row')}.`);
  return rows;
}

/** Those on a cluster, or on some of its EVSs. */
export async function servedBy(scope: Scope, clusterId: string, evsIds?: string[]): Promise<Dependants> {
  try {
    const servers = (await whole(scope, EVS.list(clusterId))).filter(({ id }) => evsIds?.includes(id) ?? true);
    const lists = servers.flatMap((evs) =>
      [SHARE, EXPORT].map(async (kind) =>
        (await whole<AccessPoint>(scope, kind.list(clusterId, evs.id))).map((point) => ({ ...point, evs })),
      ),
    );
    const points = (await Promise.all(lists)).flat();
    return {
      points: points.sort((a, b) => naturally(`${a.name} ${a.protocol} ${a.id}`, `${b.name} ${b.protocol} ${b.id}`)),
    };
  } catch (error) {
    return { points: [], doubt: `Its shares and exports cannot be listed. ${asFailure(error).message}` };
  }
}

/** Those that give out these file systems, which are on one cluster. */
export async function servedFrom(scope: Scope, fileSystems: FileSystem[]): Promise<Dependants> {
  const [first] = fileSystems;
  if (!first) return { points: [] };
  const evsIds = fileSystems.map(({ evsId }) => evsId);
  const found = await servedBy(
    scope,
    first.clusterId,
    evsIds.every((id) => id !== undefined) ? unique(evsIds) : undefined,
  );
  return { ...found, points: found.points.filter((point) => fileSystems.some(({ id }) => id === point.fileSystemId)) };
}

const nounOf = ({ protocol }: AccessPoint): string => (protocol === 'SMB' ? 'share' : 'export');

export const pointNames = ({ points }: Dependants): string[] => points.map((point) => `${nounOf(point)} ${point.name}`);

/** A sentence to add to a refusal, or nothing. */
export const atStake = (dependants: Dependants): string =>
  dependants.points.length > 0 ? ` That would take ${listOf(pointNames(dependants))} offline.` : '';

const pointTable = (points: Served[]): Part =>
  table(points, {
    Name: (point) => point.name,
    Type: (point) => `${point.protocol} ${nounOf(point)}`,
    'Mount path': (point) => mountPath(point, point.evs),
  });

/** For a detail. */
export function servedParts({ points, doubt }: Dependants): Part[] {
  if (doubt) return [warning(doubt)];
  return [points.length > 0 ? pointTable(points) : paragraph('It has no shares or exports.')];
}

/** For a plan, which lists them and is bound to the list. `fate` ends "These shares and exports…". */
export function outage(
  dependants: Dependants,
  fate = 'go offline',
): Required<Pick<Effect, 'parts' | 'basis'>> & Pick<Effect, 'doubt'> {
  const { points, doubt } = dependants;
  const basis = { 'The list of its shares and exports': doubt ? 'unknown' : pointNames(dependants).join(', ') };
  if (doubt) return { parts: [], basis, doubt };
  if (points.length === 0) return { parts: [paragraph('No share or export depends on it.')], basis };
  return { parts: [warning(`These shares and exports ${fate}:`), pointTable(points)], basis };
}
