import type { StorageEstate } from '../../src/sandbox/hid/state/estate.ts';
import { GiB } from '../../src/text/sizes.ts';

export const FIRST_SITE_VOLUME = 1000;

/**
 * Adds servers host-1… and volumes site_1… to the first system. Volume n is attached to host n, counting round the
 * servers, and every tenth volume to none.
 */
export function growSite(estate: StorageEstate, size: { servers: number; volumes: number }): void {
  const [model] = estate.attachments;
  const server = estate.servers.find(({ id }) => id === model?.serverId);
  const pool = estate.pools.find(({ systemId, label }) => systemId === model?.systemId && label === 'gold-1');
  if (!model || !server || !pool) throw new Error('The simulator has no estate to copy.');
  pool.subscriptionLimit = null;

  const hosts = Array.from({ length: size.servers }, (_, place) => ({
    ...server,
    id: 1001 + place,
    name: `host-${place + 1}`,
    address: `10.9.${place >> 8}.${place & 255}`,
    wwpns: [0, 1].map((port) => `10000090FB${String(place * 2 + port).padStart(6, '0')}`),
  }));
  estate.servers.push(...hosts);
  const { systemId } = pool;
  for (let place = 0; place < size.volumes; place++) {
    const id = FIRST_SITE_VOLUME + place;
    estate.volumes.push({ systemId, id, poolId: pool.id, label: `site_${place + 1}`, size: GiB, used: 0 });
    const host = hosts[place % hosts.length];
    if (!host || place % 10 === 9) continue;
    const paths = model.paths.map((path) => ({ ...path, wwpns: host.wwpns }));
    const lun = Math.floor(place / hosts.length);
    estate.attachments.push({ ...model, systemId, volumeId: id, serverId: host.id, lun, paths });
  }
}
