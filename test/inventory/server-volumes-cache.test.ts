import { expect, test } from 'vitest';
import { ServerVolumesCache } from '../../src/inventory/server-volumes-cache.ts';
import { TestClock } from '../support/clock.ts';
import { releasableHold } from '../support/releasable-hold.ts';

test('an answer that a change overtook leaves no older one standing in its place', async () => {
  const { hold, release } = releasableHold();
  const replies = [Promise.resolve([]), hold.then(() => [{ id: '12' }])];
  const hid = { read: async () => ({ rows: await replies.shift(), unreadable: [] }) };
  const map = new ServerVolumesCache(hid as never, new TestClock());
  await map.askedAfter(0, '410395', '7');
  expect(map.known('410395', '7')?.rows).toEqual([]);

  const newer = map.askedAfter(map.latestSerial, '410395', '7');
  map.forget((serverId) => serverId === '8');
  release();
  expect(await newer).toMatchObject({ rows: [{ id: '12' }] });
  expect(map.known('410395', '7')).toBeUndefined();
});
