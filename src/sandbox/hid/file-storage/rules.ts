import { ConflictRefusal } from '../api/errors.ts';
import { requireItemWithId } from '../routes/lookup.ts';
import { isSameName } from '../state/estate.ts';
import { isFilePoolAccessAllowed } from './capacity.ts';
import type { Cluster, Evs, FilePool, FileSystem } from './model.ts';

type Named = { name: string } | { label: string };

const nameOf = (item: Named): string => ('name' in item ? item.name : item.label);

export function requireUnusedName(kind: string, name: string, others: Named[]): void {
  if (others.some((other) => isSameName(nameOf(other), name)))
    throw new ConflictRefusal(`${kind} ${name} already exists.`);
}

export function requireNoDependents(dependents: Named[], problem: string): void {
  if (dependents.length > 0) throw new ConflictRefusal(`${problem}: ${dependents.map(nameOf).join(', ')}.`);
}

export function requireEvsEnabled(evs: Evs): void {
  if (!evs.enabled) throw new ConflictRefusal(`EVS ${evs.name} is disabled.`);
}

export function requireAccessToFilePool(cluster: Cluster, pool: FilePool): void {
  if (!isFilePoolAccessAllowed(cluster, pool)) throw new ConflictRefusal(`Access to pool ${pool.label} is denied.`);
}

export function requireUnmounted({ label, state }: FileSystem): void {
  if (state === 'mounted') throw new ConflictRefusal(`File system ${label} is mounted.`);
}

export function requireMounted({ label, state }: FileSystem): void {
  if (state !== 'mounted') throw new ConflictRefusal(`File system ${label} is not mounted.`);
}

/** A share or an export can point only at a file system that its own EVS is serving. */
export function requireFileSystemServedByEvs(cluster: Cluster, evs: Evs, fileSystemId: string): void {
  const fileSystem = requireItemWithId(cluster.fileSystems, fileSystemId, 'File system');
  if (fileSystem.evsId !== evs.id)
    throw new ConflictRefusal(`File system ${fileSystem.label} is not on EVS ${evs.name}.`);
  requireEvsEnabled(evs);
  requireMounted(fileSystem);
}
