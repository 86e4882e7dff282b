import { createHash } from 'node:crypto';
import { formatSize } from '../basics/sizes.ts';
import { type Pool, poolApi } from '../hid/api/pools.ts';
import { type Port, portApi } from '../hid/api/ports.ts';
import { type Server, serverApi } from '../hid/api/servers.ts';
import { type System, systemApi } from '../hid/api/systems.ts';
import { type Tier, tierApi } from '../hid/api/tiers.ts';
import { ldev, type Volume, volumeApi } from '../hid/api/volumes.ts';
import type { Read, Rows } from '../hid/endpoint.ts';

/** A kind of thing that people name, and how to find one in HID. */
export interface Kind<T> {
  noun: string;
  /** The name of the field that chooses one, where that is not its noun in camelCase. */
  flag?: string;
  /** What it lives on. */
  parent?: Kind<unknown>;
  list(...parentIds: string[]): Read<Rows<T>>;
  get?(...ids: string[]): Read<T>;
  /** Its ancestors' ids, then its own. */
  ids(item: T): string[];
  /** Its own name, which may be empty and need not be unique. */
  name(item: T): string;
  /** What tells it from others of the same name. */
  describe(item: T): string;
  /** What a form's select shows of it, even when closed. Its name otherwise. */
  caption?(item: T): string;
  /** The id that a word stands for, where ids have more than one spelling. */
  idIn?(word: string): string | undefined;
  /** False when the things that live on it cannot be listed. */
  reachable?(item: T): boolean;
}

export function nameOf<T>(kind: Kind<T>, item: T): string {
  return kind.name(item) || `${kind.noun} ${kind.ids(item).at(-1)}`;
}

/** Names one thing beyond doubt, as 410395:12 or id:7. HID allows no colon in a name. */
export function keyOf<T>(kind: Kind<T>, item: T): string {
  return [...(kind.parent ? [] : ['id']), ...kind.ids(item).map(encodeURIComponent)].join(':');
}

export const flagFor = ({ flag, noun }: Kind<unknown>): string =>
  flag ?? noun.toLowerCase().replace(/ (.)/g, (_, letter: string) => letter.toUpperCase());

const LONGEST_OPTION_VALUE = 75;

/** The key, or a digest of it when it is too long to be an option's value in Slack. */
export function shortKeyOf<T>(kind: Kind<T>, item: T): string {
  const key = keyOf(kind, item);
  return key.length <= LONGEST_OPTION_VALUE
    ? key
    : `key:${createHash('sha256').update(key).digest('hex').slice(0, 32)}`;
}

/** Names one thing among all kinds, for claims and for the audit log. */
export const resourceOf = <T>(kind: Kind<T>, item: T): string => `${kind.noun} ${keyOf(kind, item)}`;

export const SYSTEM: Kind<System> = {
  noun: 'system',
  list: systemApi.list,
  get: systemApi.get,
  ids: (system) => [system.id],
  name: (system) => system.name || system.id,
  describe: (system) => system.model,
  reachable: (system) => system.accessible,
};

export const POOL: Kind<Pool> = {
  noun: 'pool',
  parent: SYSTEM,
  list: poolApi.list,
  get: poolApi.get,
  ids: (pool) => [pool.systemId, pool.id],
  name: (pool) => pool.label,
  describe: (pool) => `${pool.tiers.join('+') || pool.type} on ${pool.systemId}`,
  caption: (pool) => `${nameOf(POOL, pool)} (${formatSize(pool.free)} free)`,
};

export const VOLUME: Kind<Volume> = {
  noun: 'volume',
  parent: SYSTEM,
  list: volumeApi.list,
  get: volumeApi.get,
  ids: (volume) => [volume.systemId, volume.id],
  name: (volume) => volume.label,
  describe: (volume) => `${formatSize(volume.size)}, ${ldev(volume.id)} on ${volume.systemId}`,
  idIn: (word) =>
    /^([\da-f]{2}:){1,2}[\da-f]{2}$/i.test(word) ? String(Number.parseInt(word.replaceAll(':', ''), 16)) : undefined,
};

export const SERVER: Kind<Server> = {
  noun: 'server',
  list: serverApi.list,
  get: serverApi.get,
  ids: (server) => [server.id],
  name: (server) => server.name,
  describe: (server) => [server.os, server.address].filter(Boolean).join(', '),
};

export const TIER: Kind<Tier> = {
  noun: 'tier',
  list: tierApi.list,
  ids: (tier) => [tier.id],
  name: (tier) => tier.name,
  describe: () => '',
};

export const PORT: Kind<Port> = {
  noun: 'port',
  parent: SYSTEM,
  list: portApi.list,
  get: portApi.get,
  ids: (port) => [port.systemId, port.id],
  name: (port) => port.id,
  describe: (port) => `${port.type} on ${port.systemId}`,
};
