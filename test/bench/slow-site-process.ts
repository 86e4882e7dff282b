// A large simulated site, behind a front that counts calls and makes each take at least `callMs`.
import { createServer, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { DIALECTS, type DialectName } from '../../src/sandbox/hid/dialects/index.ts';
import { startHidSimulator } from '../../src/sandbox/hid/simulator.ts';
import { startListening } from '../../src/sandbox/http.ts';
import { FIRST_SITE_VOLUME, growSite } from '../support/large-site.ts';

export interface SlowSite {
  dialect: DialectName;
  servers: number;
  volumes: number;
  callMs: number;
}

const site: SlowSite = JSON.parse(process.argv[2] ?? '');

// The simulator draws every row before it filters or pages them, which at this size would take it far longer than
// `callMs`. So each volume is drawn once for each state that it is in, and only the asked-for server's attachments are.
const { formats, routes } = DIALECTS[site.dialect];
const drawVolume = formats.replies.volume;
const drawn = new Map<number, { state: string; row: ReturnType<typeof drawVolume> }>();
let index = { of: undefined as unknown, length: 0, servers: new Map<number, string>() };
formats.replies.volume = (estate, volume) => {
  if (volume.id < FIRST_SITE_VOLUME) return drawVolume(estate, volume);
  if (index.of !== estate.attachments || index.length !== estate.attachments.length) {
    index = { of: estate.attachments, length: estate.attachments.length, servers: new Map() };
    for (const { volumeId, serverId } of estate.attachments)
      index.servers.set(volumeId, `${index.servers.get(volumeId) ?? ''} ${serverId}`);
  }
  const state = `${volume.label} ${volume.size} ${index.servers.get(volume.id)}`;
  if (drawn.get(volume.id)?.state !== state) drawn.set(volume.id, { state, row: drawVolume(estate, volume) });
  return drawn.get(volume.id)?.row ?? drawVolume(estate, volume);
};
for (const route of routes.filter(({ path }) => path.endsWith('/attached-volumes'))) {
  const { handle } = route;
  route.handle = (call) => {
    const asked = Number(/serverId:(\d+)/.exec(call.query.get('q') ?? '')?.[1]);
    const attachments = call.estate.attachments.filter(({ serverId }) => serverId === asked);
    return handle({ ...call, estate: { ...call.estate, attachments } });
  };
}

const hid = await startHidSimulator({ dialect: site.dialect, stepMs: 100 });
const { estate } = hid;
growSite(estate, site);
for (const volume of estate.volumes) formats.replies.volume(estate, volume);

const calls: [at: number, call: string][] = [];
const front = createServer({ keepAliveTimeout: 0 }, (incoming, response) => {
  const { method, url = '', headers } = incoming;
  calls.push([Date.now(), `${method} ${url}`]);
  const delay = sleep(site.callMs);
  const onward = request(hid.url + url, { method, headers }, async (reply) => {
    await delay;
    reply.pipe(response.writeHead(reply.statusCode ?? 502, reply.headers));
  });
  incoming.pipe(onward).on('error', () => response.destroy());
});

process.on('message', () => process.send?.(calls.splice(0)));
process.on('disconnect', () => process.exit());
process.send?.({ url: `http://127.0.0.1:${await startListening(front, 0)}`, ...hid.account });
