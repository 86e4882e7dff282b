import { HttpError, notFound } from '../api/errors.ts';
import type { RouteCall } from '../api/route.ts';
import { type Estate, itemsOnSystem } from '../state/estate.ts';

type Id = string | number;

/** Compares as text, so an id from a path and one from a body find the same thing. */
export function byId<Item extends { id: Id }>(items: Item[], id: Id, kind: string): Item {
  const wanted = String(id);
  const found = items.find((item) => item.id === id || String(item.id) === wanted);
  if (!found) throw notFound(kind, id);
  return found;
}

export const systemById = (estate: Estate, id: string) => byId(estate.systems, id, 'Storage system');

/** For everything that lives on the array, which HID cannot reach while the system is not accessible. */
export function reachableSystemId(estate: Estate, id: string): string {
  if (systemById(estate, id).accessible) return id;
  throw new HttpError(503, 'StorageSystemUnavailable', `Storage system ${id} is not accessible.`, {
    storageSystemId: id,
  });
}

export const reachableSystemIdInPath = ({ estate, param }: RouteCall): string =>
  reachableSystemId(estate, param('system'));

export const poolById = (estate: Estate, systemId: string, id: Id) =>
  byId(itemsOnSystem(estate.pools, systemId), id, 'Pool');

export const portById = (estate: Estate, systemId: string, id: Id) =>
  byId(itemsOnSystem(estate.ports, systemId), id, 'Port');

export function volumeById(estate: Estate, systemId: string, id: Id) {
  const number = Number(id);
  const found = estate.volumes.find((volume) => volume.id === number && volume.systemId === systemId);
  return byId(found ? [found] : [], id, 'Volume');
}

export const serverById = (estate: Estate, id: Id) => byId(estate.servers, id, 'Server');

export function byName<Item extends { name: string }>(items: Item[], name: string, kind: string): Item {
  const found = items.find((item) => item.name === name);
  if (!found) throw notFound(kind, name);
  return found;
}

export const diskById = (estate: Estate, systemId: string, id: Id) =>
  byId(itemsOnSystem(estate.disks, systemId), id, 'Disk');

export const parityGroupById = (estate: Estate, systemId: string, id: Id) =>
  byId(itemsOnSystem(estate.parityGroups, systemId), id, 'Parity group');

export const poolInPath = (call: RouteCall) => poolById(call.estate, reachableSystemIdInPath(call), call.param('pool'));
