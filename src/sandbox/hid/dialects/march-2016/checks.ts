import { invalidFieldError } from '../../api/errors.ts';
import { takesMoreSignsInLabels } from '../../state/array-models.ts';
import { poolCapacityByTier } from '../../state/capacity.ts';
import type { Pool, ReplicationGroup, StorageEstate, StorageSystem } from '../../state/estate.ts';
import { isSnapshotType } from '../../state/protection.ts';
import type { JsonObject } from '../json.ts';

// What a successor refuses in a request of the right form, because of the thing that the request names.

export function requireOnlyChangedFields(given: JsonObject, current: JsonObject): void {
  const [unchanged] =
    Object.entries(given).find(([field, value]) => value !== undefined && current[field] === value) ?? [];
  if (unchanged) throw invalidFieldError(unchanged, 'it has this value already');
}

export function requirePlainLabel(system: StorageSystem, label: string, field: string): void {
  const allowed = takesMoreSignsInLabels(system) ? /^[ -~]+$/ : /^[\w.@ -]+$/;
  if (!allowed.test(label))
    throw invalidFieldError(field, `firmware ${system.firmware} does not take one of its characters`);
  if (/^[ -]| $/.test(label)) throw invalidFieldError(field, 'it cannot begin with - or a space, or end with a space');
}

export function requireSnapshotGroup({ name, type }: ReplicationGroup): void {
  if (!isSnapshotType(type))
    throw invalidFieldError('replicationGroup.replicationGroupId', `${name} is no snapshot group`);
}

export const tierNameOrHdt = (estate: StorageEstate, pool: Pool): string | undefined =>
  pool.type === 'HDT' ? 'HDT' : poolCapacityByTier(estate, pool)[0]?.tier.name;
