import type { ReceivedRequest } from '../../../../src/sandbox/hid/api/listener.ts';
import type { Volume } from '../../../../src/sandbox/hid/state/estate.ts';
import type { World } from '../../world.ts';

const volumeIdsIn = ({ path, body }: ReceivedRequest) =>
  [...`${path} ${JSON.stringify(body)}`.matchAll(/(?:\/volumes\/|"volumeId":"?)(\d+)/g)].map(([, id]) => Number(id));

/** Tells of each volume that a write names, as the write arrives and before its job has changed anything. */
export function watchWrites({ hid }: World, listener: (volume: Volume, write: ReceivedRequest) => void) {
  function rewrite(reply: unknown) {
    const write = hid.requests.at(-1);
    for (const volume of hid.estate.volumes) if (volumeIdsIn(write).includes(volume.id)) listener(volume, write);
    return reply;
  }
  for (const method of ['POST', 'DELETE']) hid.inject({ method, path: '/volume', times: Infinity, fault: { rewrite } });
}
