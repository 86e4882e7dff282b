import { HttpError, notFoundError } from '../api/errors.ts';
import type { RouteHandlerContext } from '../api/route.ts';
import { itemsOnSystem, type StorageEstate } from '../state/estate.ts';

type Id = string | number;

/** Compares as text, so an id from a path and one from a body find the same thing. */
export function requireItemWithId<Item extends { id: Id }>(items: Item[], id: Id, kind: string): Item {
  const wanted = String(id);
  const found = items.find((item) => item.id === id || String(item.id) === wanted);
  if (!found) throw notFoundError(kind, id);
  return found;
}

export const requireSystemById = (estate: StorageEstate, id: string) =>
  requireItemWithId(estate.systems, id, 'Storage system');

/** For everything that lives on the array, which HID cannot reach while the system is not accessible. */
export function requireReachableSystemId(estate: StorageEstate, id: string): string {
  if (requireSystemById(estate, id).accessible) return id;
  throw new HttpError(503, 'StorageSystemUnavailable', `Storage system ${id} is not accessible.`, {
    storageSystemId: id,
  });
}

export const requireReachableSystemIdInPath = ({ estate, param }: RouteHandlerContext): string =>
  requireReachableSystemId(estate, param('system'));

export const requireReachableSystemInPath = (call: RouteHandlerContext) =>
  requireSystemById(call.estate, requireReachableSystemIdInPath(call));

export const requirePoolById = (estate: StorageEstate, systemId: string, id: Id) =>
  requireItemWithId(itemsOnSystem(estate.pools, systemId), id, 'Pool');

export const requirePortById = (estate: StorageEstate, systemId: string, id: Id) =>
  requireItemWithId(itemsOnSystem(estate.ports, systemId), id, 'Port');

export function requireVolumeById(estate: StorageEstate, systemId: string, id: Id) {
  const number = Number(id);
  const found = estate.volumes.find((volume) => volume.id === number && volume.systemId === systemId);
  return requireItemWithId(found ? [found] : [], id, 'Volume');
}

export const requireServerById = (estate: StorageEstate, id: Id) => requireItemWithId(estate.servers, id, 'Server');

export function requireItemWithName<Item extends { name: string }>(items: Item[], name: string, kind: string): Item {
  const found = items.find((item) => item.name === name);
  if (!found) throw notFoundError(kind, name);
  return found;
}

export const requireDiskById = (estate: StorageEstate, systemId: string, id: Id) =>
  requireItemWithId(itemsOnSystem(estate.disks, systemId), id, 'Disk');

export const requireParityGroupById = (estate: StorageEstate, systemId: string, id: Id) =>
  requireItemWithId(itemsOnSystem(estate.parityGroups, systemId), id, 'Parity group');

export const requirePoolInPath = (call: RouteHandlerContext) =>
  requirePoolById(call.estate, requireReachableSystemIdInPath(call), call.param('pool'));
