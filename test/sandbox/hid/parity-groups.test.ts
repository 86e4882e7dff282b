import { expect, test } from 'vitest';
import { type Client, connect, GiB, PRODUCTION, refusalOf, TiB } from './client.ts';

const GROUPS = `${PRODUCTION}/parity-groups`;
const TEMPLATE = `${PRODUCTION}/templates/parity-group`;
const GOLD = { diskType: 'SAS', speed: 15_000, size: { bytes: 640 * GiB } };

type Disk = { diskId: string; purpose: string; speed: number; location: string; parityGroupId: string };

const diskIds = async ({ get }: Client, purpose: string, speed = 15_000): Promise<string[]> =>
  (await get(`${PRODUCTION}/disks`)).disks
    .filter((disk: Disk) => disk.purpose === purpose && disk.speed === speed)
    .map((disk: Disk) => disk.diskId);

test('capacity adds up from disks to parity groups to pools', async () => {
  const { get } = await connect();
  for (const system of (await get('/v1/storage-systems')).storageSystems) {
    const base = `/v1/storage-systems/${system.storageSystemId}`;
    const { disks } = await get(`${base}/disks`);
    const sizes = new Map<string, number>();
    for (const { parityGroupId, raidLayout, totalCapacityInBytes } of (await get(`${base}/parity-groups`))
      .parityGroups) {
      const own = disks.filter((disk: Disk) => disk.parityGroupId === parityGroupId);
      expect(own).toHaveLength(raidLayout.totalDisks);
      expect(Number(totalCapacityInBytes)).toBe(own[0].capacityInBytes * raidLayout.dataDisks);
      sizes.set(parityGroupId, Number(totalCapacityInBytes));
    }
    const total = (ids: string[]) => ids.reduce((sum, id) => sum + (sizes.get(id) ?? Number.NaN), 0);
    const { storagePools } = await get(`${base}/storage-pools`);
    expect(storagePools.map((pool: { parityGroupIds: string[] }) => total(pool.parityGroupIds) / TiB)).toEqual(
      base === PRODUCTION ? [20, 40, 6, 10] : [30, 80, 24],
    );
    expect(system.totalUsableCapacity.bytes).toBe(total([...sizes.keys()]));
    expect(system.unusedDisks).toBe(disks.filter((disk: Disk) => disk.purpose === 'FREE').length);
  }
});

test('a failed disk is a real one under the first pool', async () => {
  const { hid, get } = await connect();
  hid.failPart('410395', 'disk');
  hid.failPart('410395', 'disk');
  const diskSpec = { diskType: 'SAS', speed: 15_000, capacity: GOLD.size };
  expect((await get('/v1/monitoring/status/hardware/disk')).diskAlertInformationList).toMatchObject([
    { resourceLocation: 'HDD00-01', diskSpec },
    { resourceLocation: 'HDD00-02', diskSpec },
  ]);
  expect(await get(`${PRODUCTION}/disks/1`)).toMatchObject({ location: 'HDD00-02', parityGroupId: '1-1' });
  expect((await get(`${PRODUCTION}/storage-pools/0`)).parityGroupIds).toContain('1-1');
});

test('only a free disk becomes a spare, and only a spare becomes free', async () => {
  const client = await connect();
  const { get, run, send } = client;
  const path = `${PRODUCTION}/disks/${(await diskIds(client, 'FREE'))[0]}`;
  expect((await run('POST', path, { hotSpare: 'No' })).causes).toEqual([expect.stringContaining('not a hot spare')]);
  await run('POST', path, { hotSpare: 'Yes' });
  expect((await get(path)).purpose).toBe('SPARE');
  await run('POST', path, { hotSpare: 'No' });
  expect((await get(path)).purpose).toBe('FREE');
  expect((await run('POST', `${PRODUCTION}/disks/0`, { hotSpare: 'Yes' })).causes).toEqual([
    'Disk 0 (HDD00-01) is in parity group 1-1.',
  ]);
  expect(await send('POST', path, { hotSpare: true })).toMatchObject(refusalOf('hotSpare'));
});

test('a parity group takes like, free disks in the number of its layout, and gives them back', async () => {
  const client = await connect();
  const { get, run } = client;
  const free = await diskIds(client, 'FREE');
  const three = free.slice(0, 3);
  const create = async (diskIdList: unknown[], raidLevel = 'RAID5') =>
    (await run('POST', GROUPS, { diskIdList, raidLevel, raidLayout: '3D+1P' })).causes.join();
  expect(await create(three)).toContain('takes 4 disks');
  expect(await create([...three, (await diskIds(client, 'FREE', 10_000))[0]])).toContain('same type, speed');
  expect(await create([...three, (await diskIds(client, 'SPARE'))[0]])).toContain('hot spare');
  expect(await create(free.slice(0, 4), 'RAID6')).toContain('RAID6 has no layout 3D+1P');
  expect(await create(free.slice(0, 4))).toBe('');
  expect(await get(`${GROUPS}/3-4`)).toMatchObject({
    status: 'AVAILABLE',
    availableCapacityInBytes: String(1920 * GiB),
  });
  expect(await diskIds(client, 'FREE')).toEqual(free.slice(4));
  await run('DELETE', `${GROUPS}/3-4`);
  expect(await diskIds(client, 'FREE')).toEqual(free);
});

test('a parity group in a pool can be neither initialized nor deleted', async () => {
  const { get, run } = await connect();
  for (const method of ['POST', 'DELETE']) {
    expect((await run(method, `${GROUPS}/1-1`)).causes).toEqual(['Parity group 1-1 is in use by pool gold-1.']);
  }
  expect((await get(`${GROUPS}/3-3`)).status).toBe('UNINITIALIZED');
  await run('POST', `${GROUPS}/3-3`);
  expect((await get(`${GROUPS}/3-3`)).status).toBe('AVAILABLE');
});

test('the template keeps one SAS spare in 32 and recommends RAID 6, wider on slow disks', async () => {
  const client = await connect();
  const { get, run } = client;
  const recommended = (fields: object) =>
    expect.arrayContaining([expect.objectContaining({ isDefault: true, raidLevel: 'RAID6', ...fields })]);
  expect((await get(TEMPLATE)).parityGroupTemplateItems[1]).toMatchObject({
    ...GOLD,
    totalNumberOfDisks: 92,
    numberOfExistingHotSpares: 2,
    numberOfNewHotSpares: 1,
    raidOptions: recommended({ raidLayout: '6D+2P', numberOfParityGroups: 3, numberOfUnusedDisks: 1 }),
  });
  expect((await get('/v1/storage-systems/440712/templates/parity-group')).parityGroupTemplateItems).toMatchObject([
    { speed: 7200, raidOptions: recommended({ raidLayout: '14D+2P' }) },
  ]);

  const order = (numberOfParityGroups: number) =>
    run('POST', TEMPLATE, { createParityGroupFromTemplateItems: [{ ...GOLD, numberOfParityGroups }] });
  expect((await order(4)).causes).toEqual([expect.stringContaining('make 3 parity groups of 6D+2P')]);
  expect(await diskIds(client, 'SPARE')).toHaveLength(2);
  expect((await order(3)).children[0]?.reports).toMatchObject(
    ['3-4', '3-5', '3-6'].map((parityGroupId) => ({ messageParameters: { parityGroupId } })),
  );
  expect(await diskIds(client, 'SPARE')).toHaveLength(3);
  expect(await diskIds(client, 'FREE')).toHaveLength(1);
});
