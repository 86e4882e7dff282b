import { type Pool, poolApi } from '../../hid/api/pools.ts';
import { type Port, portApi } from '../../hid/api/ports.ts';
import { type Server, serverApi } from '../../hid/api/servers.ts';
import { type System, systemApi } from '../../hid/api/systems.ts';
import { type Tier, tierApi } from '../../hid/api/tiers.ts';
import { formatLdevId, type Volume, volumeApi } from '../../hid/api/volumes.ts';
import { formatSize } from '../../text/sizes.ts';
import { displayName, type ResourceKind } from './kind.ts';

export const SYSTEM: ResourceKind<System> = {
  noun: 'system',
  list: systemApi.list,
  get: systemApi.get,
  ids: (system) => [system.id],
  name: (system) => system.name || system.id,
  describe: (system) => system.model,
  reachable: (system) => system.accessible,
};

export const POOL: ResourceKind<Pool> = {
  noun: 'pool',
  parent: SYSTEM,
  list: poolApi.list,
  get: poolApi.get,
  ids: (pool) => [pool.systemId, pool.id],
  name: (pool) => pool.label,
  describe: (pool) => `${pool.tiers.join('+') || pool.type} on ${pool.systemId}`,
  caption: (pool) => `${displayName(POOL, pool)} (${formatSize(pool.free)} free)`,
};

export const VOLUME: ResourceKind<Volume> = {
  noun: 'volume',
  parent: SYSTEM,
  list: volumeApi.list,
  search: volumeApi.search,
  get: volumeApi.get,
  ids: (volume) => [volume.systemId, volume.id],
  name: (volume) => volume.label,
  describe: (volume) => `${formatSize(volume.size)}, ${formatLdevId(volume.id)} on ${volume.systemId}`,
  idIn: (word) =>
    /^([\da-f]{2}:){1,2}[\da-f]{2}$/i.test(word) ? String(Number.parseInt(word.replaceAll(':', ''), 16)) : undefined,
};

export const SERVER: ResourceKind<Server> = {
  noun: 'server',
  list: serverApi.list,
  search: serverApi.search,
  get: serverApi.get,
  ids: (server) => [server.id],
  name: (server) => server.name,
  describe: (server) => [server.os, server.address].filter(Boolean).join(', '),
};

export const TIER: ResourceKind<Tier> = {
  noun: 'tier',
  list: tierApi.list,
  ids: (tier) => [tier.id],
  name: (tier) => tier.name,
  describe: () => '',
};

export const PORT: ResourceKind<Port> = {
  noun: 'port',
  parent: SYSTEM,
  list: portApi.list,
  get: portApi.get,
  ids: (port) => [port.systemId, port.id],
  name: (port) => port.id,
  describe: (port) => `${port.type} on ${port.systemId}`,
};
