// The simulated HID, behind a front that counts calls and serves long volume lists from memory.
// Rendering 65,000 volumes for each call would charge the simulator's own slowness to the baseline.
import { createServer, request } from 'node:http';
import { HOUR } from '../../src/runtime/clock.ts';
import { poolBody } from '../../src/sandbox/hid/reply-bodies/pools.ts';
import { volumeBody } from '../../src/sandbox/hid/reply-bodies/volumes.ts';
import { startHidSimulator } from '../../src/sandbox/hid/simulator.ts';
import { startListening } from '../../src/sandbox/http.ts';
import { GiB } from '../../src/text/sizes.ts';
import { labelOf, type Size } from './estate.ts';

const size: Size = JSON.parse(process.argv[2] ?? '');
const hid = await startHidSimulator({ stepMs: HOUR });
const { estate } = hid;
const [system] = estate.systems;
const [server] = estate.servers;
const [volume] = estate.volumes;
if (!system || !server || !volume) throw new Error('The simulator has no estate to copy.');

const pools = estate.pools.filter(({ systemId, type }) => systemId === system.id && type !== 'HTI');
const rows = Array.from({ length: size.volumes }, (_, id) => {
  const bytes = (1 + (id % 64)) * 16 * GiB;
  const poolId = pools[id % pools.length]?.id ?? volume.poolId;
  return volumeBody(estate, { ...volume, id, poolId, label: labelOf(id), size: bytes, used: bytes / 2 + id * 512 });
});
const volumeList = Buffer.from(JSON.stringify({ volumes: rows.splice(0) }));

const [modelPool] = pools.map((pool) => poolBody(estate, pool));
const manyPools = Array.from({ length: size.pools ?? 0 }, (_, id) => ({
  ...modelPool,
  storagePoolId: id,
  label: `pool-${id}`,
  capacityInBytes: String(10_000 * GiB),
  usedCapacityInBytes: String(9000 * GiB),
  availableCapacityInBytes: String(1000 * GiB),
  usedSubscribedCapacityInBytes: String(9000 * GiB),
}));
const poolList = Buffer.from(JSON.stringify({ storagePools: manyPools }));

const copies = Array.from({ length: size.systems - 1 }, (_, place) => ({ ...system, id: String(500_001 + place) }));
estate.systems = [system, ...copies];
for (let id = estate.servers.length + 1; id <= size.servers; id++) {
  const wwpns = [0, 1].map((port) => `10000090FA${String(id * 2 + port).padStart(6, '0')}`);
  estate.servers.push({ ...server, id, name: `host-${id}`, address: `10.0.${id >> 8}.${id & 255}`, wwpns });
}

const calls: [at: number, call: string][] = [];
const front = createServer({ keepAliveTimeout: 0 }, (incoming, response) => {
  const { method, url = '', headers } = incoming;
  calls.push([Date.now(), `${method} ${url}`]);
  if (size.volumes > 0 && method === 'GET' && /^\/v1\/storage-systems\/\d+\/volumes$/.test(url)) {
    response.writeHead(200, { 'content-type': 'application/json' }).end(volumeList);
    return;
  }
  if (size.pools && method === 'GET' && url.endsWith('/storage-pools')) {
    response.writeHead(200, { 'content-type': 'application/json' }).end(poolList);
    return;
  }
  // Each copy of the system has the original's pools.
  const path = url.replace(/\/5000\d\d\/storage-pools/, `/${system.id}/storage-pools`);
  const onward = request(hid.url + path, { method, headers }, (reply) =>
    reply.pipe(response.writeHead(reply.statusCode ?? 502, reply.headers)),
  );
  incoming.pipe(onward).on('error', () => response.destroy());
});

process.on('message', (message) => {
  if (typeof message === 'number') {
    hid.repairParts(system.id, 'disk');
    for (let disk = 0; disk < message; disk++) hid.failPart(system.id, 'disk', { location: `HDD-${disk}` });
  }
  process.send?.(calls.splice(0));
});
process.on('disconnect', () => process.exit());
process.send?.({ url: `http://127.0.0.1:${await startListening(front, 0)}`, ...hid.account });
