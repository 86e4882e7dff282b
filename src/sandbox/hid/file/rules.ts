import { Conflict } from '../api/errors.ts';
import { byId } from '../routes/lookup.ts';
import { sameName } from '../state/estate.ts';
import { isAccessAllowed } from './capacity.ts';
import type { Cluster, Evs, FilePool, FileSystem } from './model.ts';

type Named = { name: string } | { label: string };

const nameOf = (item: Named): string => ('name' in item ? item.name : item.label);

export function requireNewName(kind: string, name: string, others: Named[]): void {
  if (others.some((other) => sameName(nameOf(other), name))) throw new Conflict(`${kind} ${name} already exists.`);
}

export function requireNone(dependents: Named[], problem: string): void {
  if (dependents.length > 0) throw new Conflict(`${problem}: ${dependents.map(nameOf).join(', ')}.`);
}

export function requireEnabled(evs: Evs): void {
  if (!evs.enabled) throw new Conflict(`EVS ${evs.name} is disabled.`);
}

export function requireAccessAllowed(cluster: Cluster, pool: FilePool): void {
  if (!isAccessAllowed(cluster, pool)) throw new Conflict(`Access to pool ${pool.label} is denied.`);
}

export function requireUnmounted({ label, state }: FileSystem): void {
  if (state === 'mounted') throw new Conflict(`File system ${label} is mounted.`);
}

export function requireMounted({ label, state }: FileSystem): void {
  if (state !== 'mounted') throw new Conflict(`File system ${label} is not mounted.`);
}

/** A share or an export can point only at a file system that its own EVS is serving. */
export function requireServed(cluster: Cluster, evs: Evs, fileSystemId: string): void {
  const fileSystem = byId(cluster.fileSystems, fileSystemId, 'File system');
  if (fileSystem.evsId !== evs.id) throw new Conflict(`File system ${fileSystem.label} is not on EVS ${evs.name}.`);
  requireEnabled(evs);
  requireMounted(fileSystem);
}
