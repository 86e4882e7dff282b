import { expect, test } from 'vitest';
import { connect, GiB, PRODUCTION, refusalOf, TiB } from './client.ts';

const POOLS = `${PRODUCTION}/storage-pools`;
const TEMPLATE = `${PRODUCTION}/templates/pool`;
const GROUP = 3840 * GiB;
const LIMITS = {
  utilizationThreshold1: 60,
  utilizationThreshold2: 75,
  subscriptionLimit: { unlimited: true, value: null },
};
const fromTier = (name: string, bytes: number) => ({ name, sizeToUseInBytes: String(bytes) });

test('a pool is made of available parity groups, and frees them when it is deleted', async () => {
  const { get, run } = await connect();
  const create = async (label: string, ...parityGroupIds: string[]) =>
    (await run('POST', POOLS, { label, type: 'HDP', parityGroupIds })).causes.join();
  expect(await create('gold-2', '3-1', '1-1')).toContain('in use by pool gold-1');
  expect(await create('gold-2', '3-3')).toContain('not initialized');
  expect(await create('gold-1', '3-1')).toContain('already has a pool named');
  expect(await create('gold-2', '3-1', '3-2')).toBe('');
  expect(await get(`${POOLS}/4`)).toMatchObject({
    tiers: [{ tier: 'Gold', capacity: { bytes: 2 * GROUP } }],
    utilizationThreshold1: 70,
    utilizationThreshold2: 80,
    subscriptionLimit: { unlimited: false, value: 100 },
  });
  expect((await get(`${PRODUCTION}/parity-groups/3-1`)).status).toBe('IN_USE');
  await run('DELETE', `${POOLS}/4`);
  expect((await get(`${PRODUCTION}/parity-groups/3-1`)).status).toBe('AVAILABLE');
});

test('volumes and snapshots keep a pool from being deleted', async () => {
  const { run } = await connect();
  expect((await run('DELETE', `${POOLS}/0`)).causes).toEqual([expect.stringContaining('has volumes')]);
  expect((await run('DELETE', `${POOLS}/3`)).causes).toEqual([expect.stringContaining('holds snapshots')]);
});

test('a volume cannot land in a pool that was deleted while it waited', async () => {
  const { run, send } = await connect();
  await run('POST', POOLS, { label: 'brief', type: 'HDP', parityGroupIds: ['3-1'] });
  await send('DELETE', `${POOLS}/4`);
  const { causes } = await run('POST', `${PRODUCTION}/volumes`, { poolId: '4', capacityInBytes: String(GiB) });
  expect(causes).toEqual(['Pool brief no longer exists.']);
});

test('an update needs the type and the parity groups, and resets the limits that it leaves out', async () => {
  const { get, run, send } = await connect();
  expect(await send('POST', `${POOLS}/0`, { parityGroupIds: [] })).toMatchObject(refusalOf('poolType'));
  expect(await send('POST', `${POOLS}/0`, { poolType: 'HDP' })).toMatchObject(refusalOf('parityGroupIds'));
  const repeated = await run('POST', `${POOLS}/0`, { poolType: 'HDP', parityGroupIds: ['1-1'] });
  expect(repeated.causes).toEqual(['Parity group 1-1 is in use by pool gold-1.']);
  await run('POST', `${POOLS}/0`, {
    poolType: 'HDP',
    parityGroupIds: [],
    label: 'gold-a',
    utilizationThreshold1: 50,
  });
  expect(await get(`${POOLS}/0`)).toMatchObject({
    label: 'gold-a',
    capacityInBytes: String(20 * TiB),
    utilizationThreshold1: 50,
    subscriptionLimit: { value: 100 },
  });
});

test('only a tiered pool mixes tiers, and it stays tiered', async () => {
  const { get, run } = await connect();
  const update = async (poolType: string, fields = {}) =>
    (await run('POST', `${POOLS}/1`, { poolType, parityGroupIds: ['3-1'], ...fields })).causes.join();
  expect(await update('HDP')).toContain('cannot mix tiers');
  expect(await update('HDT', { utilizationThreshold1: 90 })).toContain('must be above the first');
  expect(await update('HDT')).toBe('');
  expect(await get(`${POOLS}/1`)).toMatchObject({ type: 'HDT', tiers: [{ tier: 'Gold' }, { tier: 'Silver' }] });
  expect(await update('HDP')).toContain('cannot change from HDT to HDP');
});

test('expanding by a size on offer clears the alert and keeps the limits', async () => {
  const { hid, get, run } = await connect();
  const alerts = async () => (await get('/v1/monitoring/status/capacity/pool')).capacityAlertInformationList;
  const expand = (bytes: number) => run('POST', `${TEMPLATE}/0`, { poolTemplateSubTiers: [fromTier('Gold', bytes)] });
  hid.fillPool('gold-1', 85);
  expect(await get(`${TEMPLATE}/0`)).toMatchObject({
    label: 'gold-1',
    tiers: [{ name: 'Gold', templateSubTiers: [{ availableSizesInBytes: [String(GROUP), String(2 * GROUP)] }] }],
  });
  expect((await expand(TiB)).causes).toEqual([expect.stringContaining('not a size on offer')]);
  expect(await alerts()).toHaveLength(1);
  await expand(2 * GROUP);
  expect(await alerts()).toEqual([]);
  expect(await get(`${POOLS}/0`)).toMatchObject({
    type: 'HDP',
    capacityInBytes: String(20 * TiB + 2 * GROUP),
    subscriptionLimit: { value: 200 },
  });
  expect((await get(TEMPLATE)).tiers).toEqual([]);
});

test('a template takes a tier name or a full description of the disks', async () => {
  const { get, run, send } = await connect();
  const { description, availableSizesInBytes, ...disks } = (await get(TEMPLATE)).tiers[0].templateSubTiers[0];
  const body = (subTier: object) => ({
    ...LIMITS,
    label: 'snap-2',
    htiPool: true,
    poolTemplateSubTiers: [{ ...subTier, sizeToUseInBytes: availableSizesInBytes[0] }],
  });
  expect(await send('POST', TEMPLATE, body({ diskType: 'SAS' }))).toMatchObject(
    refusalOf('poolTemplateSubTiers.0.name'),
  );
  expect(await send('POST', TEMPLATE, { ...body(disks), subscriptionLimit: undefined })).toMatchObject(
    refusalOf('subscriptionLimit'),
  );
  await run('POST', TEMPLATE, body(disks));
  expect(await get(`${POOLS}/4`)).toMatchObject({ ...LIMITS, type: 'HTI', parityGroupIds: ['3-1'] });
});

test('a template of two tiers makes a tiered pool', async () => {
  const { get, run } = await connect();
  const poolTemplateSubTiers = [fromTier('Silver', 6 * TiB), fromTier('Bronze', 16 * TiB)];
  await run('POST', '/v1/storage-systems/440712/templates/pool', {
    ...LIMITS,
    label: 'tiered-2',
    poolTemplateSubTiers,
  });
  expect(await get('/v1/storage-systems/440712/storage-pools/3')).toMatchObject({
    type: 'HDT',
    capacityInBytes: String(22 * TiB),
  });
});

test('a renamed tier shows in its pools', async () => {
  const { get, run, send } = await connect();
  const path = '/v1/templates/tiers/2';
  expect(await send('POST', path, { tierName: '-fast' })).toMatchObject(refusalOf('tierName'));
  expect((await run('POST', path, { tierName: 'silver' })).status).toBe('FAILED');
  await run('POST', path, { tierName: 'Fast' });
  expect((await get(`${POOLS}/0`)).tiers).toMatchObject([{ tier: 'Fast' }]);
});
