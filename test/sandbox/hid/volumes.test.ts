import { describe, expect, test } from 'vitest';
import { batchOf, connect, GiB, PRODUCTION, refusalOf, TiB } from './client.ts';

const CREATE = '/v1/volume-manager/create';
const VOLUMES = `${PRODUCTION}/volumes`;

describe('creating', () => {
  test('a suffix numbers the labels, and without one the label is used as it is', async () => {
    const { hid, run } = await connect();
    await run('POST', CREATE, batchOf({ suffix: 9 }));
    await run('POST', CREATE, batchOf({ suffix: undefined }));
    expect(hid.estate.volumes.slice(-4).map(({ label }) => label)).toEqual([
      'ora_data9',
      'ora_data10',
      'ora_data',
      'ora_data',
    ]);
  });

  test('the lowest free id is used again', async () => {
    const { hid, run, volumeId } = await connect();
    const freed = volumeId('ora_old');
    hid.removeVolume('ora_tmp2');
    expect((await run('DELETE', `${VOLUMES}/${freed}`)).status).toBe('SUCCESS');
    expect(hid.volume('ora_old')).toBeUndefined();
    await run('POST', VOLUMES, { capacityInBytes: String(GiB), poolId: '1', label: 'heir' });
    expect(hid.volume('heir')).toMatchObject({ id: freed, poolId: 1, size: GiB, used: 0 });
  });

  test('a pool type picks the least used pool of that type or tier', async () => {
    const { hid, run } = await connect();
    const poolFor = async (poolType: string) => {
      await run('POST', CREATE, batchOf({ poolId: undefined, poolType, numberOfVolumes: 1 }));
      return hid.estate.volumes.at(-1)?.poolId;
    };
    expect(await poolFor('Silver')).toBe(1);
    expect(await poolFor('HDP')).toBe(2);
    hid.fillPool('gold-1', 10);
    expect(await poolFor('HDP')).toBe(0);
  });

  test.each([
    [{ poolId: '3' }, 'HTI'],
    [{ poolId: undefined, poolType: 'Bronze' }, 'no Bronze pool'],
    [{ capacity: String(20 * TiB) }, 'subscription limit of 200%'],
  ])('%j fails the job', async (fields, cause) => {
    const { hid, run } = await connect();
    const job = await run('POST', CREATE, batchOf({ ...fields, numberOfVolumes: 1 }));
    expect(job).toMatchObject({ status: 'FAILED', causes: [expect.stringContaining(cause)] });
    expect(hid.volume('ora_data1')).toBeUndefined();
  });

  test('a pool with no limit takes the largest volume', async () => {
    const { run } = await connect();
    expect((await run('POST', CREATE, batchOf({ poolId: '1', capacity: String(60 * TiB) }))).status).toBe('SUCCESS');
  });

  test.each([
    [{ capacity: GiB }, 'volumes.0.capacity'],
    [{ capacity: String(GiB - 1) }, 'volumes.0.capacity'],
    [{ capacity: String(60 * TiB + 1) }, 'volumes.0.capacity'],
    [{ poolId: 0 }, 'volumes.0.poolId'],
    [{ poolType: 'Copper' }, 'volumes.0.poolType'],
    [{ numberOfVolumes: 0 }, 'volumes.0.numberOfVolumes'],
    [{ numberOfVolumes: 2 ** 40 }, 'volumes.0.numberOfVolumes'],
    [{ suffix: '1' }, 'volumes.0.suffix'],
    [{ label: 'a:b' }, 'volumes.0.label'],
    [{ label: 'x'.repeat(33), suffix: undefined }, 'volumes.0.label'],
    [{ label: 'x'.repeat(31), suffix: 9 }, 'volumes.0.label'],
    [{ colour: 'red' }, 'volumes.0'],
  ])('%j is refused before any job starts', async (fields, field) => {
    const { hid, send } = await connect();
    const jobs = hid.estate.jobs.length;
    expect(await send('POST', CREATE, batchOf(fields))).toMatchObject(refusalOf(field));
    expect(hid.estate.jobs).toHaveLength(jobs);
  });

  test('a body must be JSON, say so, and be expected', async () => {
    const { raw } = await connect();
    const body = JSON.stringify(batchOf());
    expect((await raw(CREATE, { method: 'POST', body: body.slice(1) })).status).toBe(400);
    expect((await raw(CREATE, { method: 'POST', body, headers: { 'Content-Type': 'text/plain' } })).status).toBe(400);
    expect((await raw(`${VOLUMES}/0`, { method: 'DELETE', body })).status).toBe(400);
  });
});

describe('updating and deleting', () => {
  test('a label alone renames, a capacity alone expands, and neither is refused', async () => {
    const { hid, run, send, volumeId } = await connect();
    const path = `${VOLUMES}/${volumeId('ora_old')}`;
    await run('POST', path, { label: 'ora_kept' });
    expect(hid.volume('ora_kept')?.size).toBe(200 * GiB);
    await run('POST', path, { capacityInBytes: String(TiB) });
    expect(hid.volume('ora_kept')?.size).toBe(TiB);
    expect(await send('POST', path, {})).toMatchObject(refusalOf('capacityInBytes'));
  });

  test.each([
    [100 * GiB, 'must be larger'],
    [200 * GiB, 'must be larger'],
    [30 * TiB, 'subscription limit'],
  ])('a capacity of %i fails and changes nothing', async (size, cause) => {
    const { hid, run, volumeId } = await connect();
    const job = await run('POST', `${VOLUMES}/${volumeId('ora_old')}`, { capacityInBytes: String(size), label: 'new' });
    expect(job.causes).toEqual([expect.stringContaining(cause)]);
    expect(hid.volume('ora_old')?.size).toBe(200 * GiB);
  });

  test('a volume that is attached by the time the job runs is not deleted', async () => {
    const { hid, send, advance, job, volumeId } = await connect();
    const { body } = await send('DELETE', `${VOLUMES}/${volumeId('ora_old')}`);
    hid.attach('ora_old', 'db-3');
    advance(1000);
    expect(await job(body.id)).toMatchObject({ status: 'FAILED', causes: [expect.stringContaining('attached')] });
    expect(hid.volume('ora_old')).toBeDefined();
  });

  test('the console can resize a volume, and refuses a label that two volumes share', async () => {
    const { hid, get, volumeId } = await connect();
    hid.resizeVolume('ora_old', GiB);
    expect((await get(`${VOLUMES}/${volumeId('ora_old')}`)).volumes).toMatchObject([
      { size: String(GiB), availableCapacity: '0' },
    ]);
    expect(() => hid.removeVolume('scratch')).toThrow('found 2');
  });
});
