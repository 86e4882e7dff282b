import { expect, test } from 'vitest';
import { connect, GiB, PRODUCTION, TiB } from './client.ts';

const total = (rows: Record<string, string>[], field: string) => rows.reduce((sum, row) => sum + Number(row[field]), 0);

test('every simulator starts with the same estate', async () => {
  const [first, second] = [await connect(), await connect()];
  expect(first.hid.estate).toEqual(second.hid.estate);
  const labels = first.hid.estate.volumes.map(({ label }) => label);
  expect(labels).toHaveLength(301);
  expect(labels).toContain('');
  expect(labels.filter((label) => label === 'scratch')).toHaveLength(2);
});

test('a change deep in one estate reaches no other, whether it started before or after', async () => {
  const [changed, earlier] = [await connect(), await connect()];
  const { attachments, file } = structuredClone(earlier.hid.estate);
  changed.hid.estate.attachments[0].paths[0].wwpns.push('10000090FA000001');
  changed.hid.estate.file.clusters[0].nodeIds.push(9);
  for (const { hid } of [earlier, await connect()]) expect(hid.estate).toMatchObject({ attachments, file });
});

test('pool 0 and volume 0 exist, with ids in the types that HID uses', async () => {
  const { get } = await connect();
  const pool = await get(`${PRODUCTION}/storage-pools/0`);
  expect(pool).toMatchObject({
    storagePoolId: 0,
    label: 'gold-1',
    tiers: [{ tier: 'Gold', capacity: { bytes: 20 * TiB } }],
    usedCapacityInBytes: String(11 * TiB),
    subscriptionLimit: { unlimited: false, value: 200 },
  });
  expect(40 * TiB - Number(pool.usedSubscribedCapacityInBytes)).toBeGreaterThan(10 * TiB);
  expect((await get(`${PRODUCTION}/storage-pools/1`)).subscriptionLimit).toEqual({ unlimited: true, value: null });
  expect((await get(`${PRODUCTION}/volumes/0`)).volumes).toMatchObject([{ volumeId: 0, poolId: '0' }]);
});

test('capacity adds up from volumes to pools to systems to the summary', async () => {
  const { hid, get } = await connect();
  hid.addVolume({ label: 'extra', pool: 'tiered-1', size: 3 * GiB, used: GiB });
  const everyPool = [];
  for (const system of (await get('/v1/storage-systems')).storageSystems) {
    const base = `/v1/storage-systems/${system.storageSystemId}`;
    const { storagePools } = await get(`${base}/storage-pools`);
    const { volumes } = await get(`${base}/volumes`);
    for (const pool of storagePools.filter(({ type }: { type: string }) => type !== 'HTI')) {
      const own = volumes.filter(({ poolId }: { poolId: string }) => poolId === String(pool.storagePoolId));
      expect(Number(pool.usedCapacityInBytes)).toBe(total(own, 'usedCapacity'));
      expect(Number(pool.usedSubscribedCapacityInBytes)).toBe(total(own, 'size'));
    }
    const { summariesByType } = await get(`${base}/storage-pools/summary`);
    expect(total(summariesByType, 'usedCapacity')).toBe(system.usedCapacity.bytes);
    expect(system).toMatchObject({
      usedCapacity: { bytes: total(storagePools, 'usedCapacityInBytes') },
      availableCapacity: { bytes: total(storagePools, 'availableCapacityInBytes') },
      physicalUsedCapacity: { bytes: total(storagePools, 'capacityInBytes') },
      totalUsableCapacity: { bytes: system.physicalUsedCapacity.bytes + system.physicalAvailableCapacity.bytes },
    });
    everyPool.push(...storagePools);
  }
  expect(await get('/v1/storage-systems/summary')).toMatchObject({
    storageSystemCount: 2,
    usedCapacity: String(total(everyPool, 'usedCapacityInBytes')),
    subscribedCapacity: String(total(everyPool, 'usedSubscribedCapacityInBytes')),
  });
});

test('every pool can be filled and emptied, and no volume holds more than its size', async () => {
  const { hid, get } = await connect();
  for (const { label, systemId, id } of hid.estate.pools) {
    for (const percent of [95, 3, 0, 71]) {
      hid.fillPool(label, percent);
      const pool = await get(`/v1/storage-systems/${systemId}/storage-pools/${id}`);
      expect(Number(pool.usedCapacityInBytes)).toBe(Math.floor((Number(pool.capacityInBytes) * percent) / 100));
      expect(hid.estate.volumes.filter(({ used, size }) => used < 0 || used > size)).toEqual([]);
    }
  }
});

test('tiers and ports are listed', async () => {
  const { get } = await connect();
  expect((await get('/v1/templates/tiers')).tiers).toMatchObject(
    ['Platinum', 'Gold', 'Silver', 'Bronze'].map((tier) => ({ tier })),
  );
  expect((await get(`${PRODUCTION}/storage-ports`)).storagePorts).toHaveLength(8);
  expect((await get(`${PRODUCTION}/storage-ports/CL2%2DB`)).storagePorts).toMatchObject([
    { storagePortId: 'CL2-B', wwn: expect.stringMatching(/^[0-9A-F]{16}$/) },
  ]);
});

test.each([
  ['GET', '/v1/storage-system/410395/storage-pools', 404],
  ['GET', '/v1/storage-systems/999999', 404],
  ['GET', `${PRODUCTION}/volumes/9999`, 404],
  ['GET', `${PRODUCTION}/volumes/%E0`, 400],
  ['GET', '/v1/monitoring/status/hardware/toaster', 404],
  ['DELETE', `${PRODUCTION}/volumes`, 405],
])('%s %s answers %i with an error body', async (method, path, status) => {
  const { send } = await connect();
  expect(await send(method, path)).toEqual({
    status,
    body: { message: expect.any(String), messageCode: expect.any(String), messageParameters: expect.any(Object) },
  });
});

test('a system that is not accessible is still listed, but its resources answer 503', async () => {
  const { hid, get, send } = await connect();
  hid.setAccessible('410395', false);
  expect((await get(PRODUCTION)).storageSystems).toMatchObject([{ accessible: false }]);
  for (const path of [
    `${PRODUCTION}/volumes`,
    `${PRODUCTION}/storage-pools`,
    '/v1/compute/0/servers/1/storage-systems/410395/volumes',
  ]) {
    expect((await send('GET', path)).status).toBe(503);
  }
  expect((await send('GET', '/v1/storage-systems/440712/volumes')).status).toBe(200);
});
