import { isIP } from 'node:net';
import { type Pool, poolApi } from '../../hid/api/pools.ts';
import { type Port, portApi } from '../../hid/api/ports.ts';
import { type Server, serverApi } from '../../hid/api/servers.ts';
import { type StorageSystem, systemApi } from '../../hid/api/systems.ts';
import { type Tier, tierApi } from '../../hid/api/tiers.ts';
import { formatLdevId, type Volume, volumeApi } from '../../hid/api/volumes.ts';
import { formatSize } from '../../text/sizes.ts';
import { isSameName } from '../../text/words.ts';
import { parseWwpn } from '../../text/wwpns.ts';
import { displayName, type ResourceKind } from './kind.ts';

export const SYSTEM_KIND: ResourceKind<StorageSystem> = {
  noun: 'system',
  list: systemApi.list,
  get: systemApi.get,
  ids: (system) => [system.id],
  name: (system) => system.name || system.id,
  describe: (system) => system.model,
  reachable: (system) => system.accessible,
  async namedElsewhere(word, reader) {
    const [systems, names] = await Promise.all([reader.list(systemApi.list(), 'system'), reader.systemNames.read()]);
    return systems.filter(({ id }) => isSameName(names.get(id) ?? '', word));
  },
};

export const POOL_KIND: ResourceKind<Pool> = {
  noun: 'pool',
  parent: SYSTEM_KIND,
  list: poolApi.list,
  get: poolApi.get,
  ids: (pool) => [pool.systemId, pool.id],
  name: (pool) => pool.label,
  describe: (pool) => `${pool.tiers.join('+') || pool.type} on ${pool.systemId}`,
  caption: (pool) => `${displayName(POOL_KIND, pool)} (${formatSize(pool.free)} free)`,
};

export const VOLUME_KIND: ResourceKind<Volume> = {
  noun: 'volume',
  parent: SYSTEM_KIND,
  list: volumeApi.list,
  search: volumeApi.search,
  get: volumeApi.get,
  ids: (volume) => [volume.systemId, volume.id],
  name: (volume) => volume.label,
  describe: (volume) => `${formatSize(volume.size)}, ${formatLdevId(volume.id)} on ${volume.systemId}`,
  idIn(word) {
    // With a zero in front, four digits are the array's own way to write an id. They are clear unless they could be decimal.
    const isHex = /^([\da-f]{2}:){1,2}[\da-f]{2}$|^0x[\da-f]{1,6}$|^000\d$|^0(?!\d+$)[\da-f]{3}$/i.test(word);
    return isHex ? String(Number.parseInt(word.replaceAll(':', ''), 16)) : undefined;
  },
  isLikelierAName: (word) => /^0[\da-f]{3}$/i.test(word),
  possibleIdsOf: (word) =>
    /^0\d{1,5}$/.test(word) && Number(word) > 9
      ? [String(Number(word)), formatLdevId(String(Number.parseInt(word, 16)))]
      : [],
};

export const SERVER_KIND: ResourceKind<Server> = {
  noun: 'server',
  list: serverApi.list,
  search: serverApi.search,
  get: serverApi.get,
  ids: (server) => [server.id],
  name: (server) => server.name,
  describe: (server) => [server.os, server.address].filter(Boolean).join(', '),
  async interpret(word, reader) {
    const wwpn = parseWwpn(word);
    const address = isIP(word) ? word : undefined;
    const shortName = address ? undefined : /^([\w-]+)(\.[a-z][\w-]*)+\.?$/i.exec(word)?.[1];
    if (!(wwpn ?? address ?? shortName)) return undefined;
    const fits = (server: Server): boolean =>
      server.wwpns.includes(wwpn ?? '') ||
      server.address === address ||
      (shortName !== undefined && isSameName(server.name, shortName));
    const only = (value: string | undefined) => ({ equal: value === undefined ? [] : [value] });
    const search = serverApi.search({ wwpn: only(wwpn), address: only(address), name: only(shortName) });
    const found = (await reader.candidates(search, 'server')).filter(fits);
    return {
      items: found.length > 0 ? found : (await reader.list(search.whole, 'server')).filter(fits),
      how: wwpn ? 'which has that WWPN' : address ? 'which has that address' : 'by dropping the domain',
    };
  },
};

export const TIER_KIND: ResourceKind<Tier> = {
  noun: 'tier',
  list: tierApi.list,
  ids: (tier) => [tier.id],
  name: (tier) => tier.name,
  describe: () => '',
};

export const PORT_KIND: ResourceKind<Port> = {
  noun: 'port',
  parent: SYSTEM_KIND,
  list: portApi.list,
  get: portApi.get,
  ids: (port) => [port.systemId, port.id],
  name: (port) => port.id,
  describe: (port) => `${port.type} on ${port.systemId}`,
};
