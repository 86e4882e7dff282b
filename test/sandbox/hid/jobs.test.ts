import { expect, test } from 'vitest';
import { batchOf, connect, START, TiB } from './client.ts';

const CREATE = '/v1/volume-manager/create';

test('each volume appears when its child job ends, and only the children report', async () => {
  const { hid, send, job, advance, volumeId } = await connect();
  const { body } = await send('POST', CREATE, batchOf());
  expect(body).toMatchObject({ user: 'svc-slack', parentJobId: null, startDate: START, endDate: null, reports: null });

  advance(999);
  expect(hid.volume('ora_data1')).toBeUndefined();
  expect((await job(body.id)).children).toMatchObject([{ startDate: START }, { startDate: null }]);

  advance(1);
  expect(hid.volume('ora_data2')).toBeUndefined();
  expect(await job(body.id)).toMatchObject({
    status: 'IN_PROGRESS',
    children: [
      {
        title: 'Create volume ora_data1',
        status: 'SUCCESS',
        reports: [
          {
            messageCode: 'CreateVolumePostStepMessage',
            messageParameters: { volumeId: String(volumeId('ora_data1')) },
          },
        ],
      },
      { status: 'IN_PROGRESS', startDate: START + 1000 },
    ],
  });

  advance(60_000);
  expect(await job(body.id)).toMatchObject({ status: 'SUCCESS', endDate: START + 2000, reports: [] });
});

test('steps of overlapping jobs land in time order', async () => {
  const { hid, send, advance } = await connect();
  await send('POST', CREATE, batchOf({ label: 'a' }));
  advance(500);
  await send('POST', CREATE, batchOf({ label: 'b' }));
  advance(5000);
  expect(hid.estate.volumes.slice(-4).map(({ label }) => label)).toEqual(['a1', 'b1', 'a2', 'b2']);
});

test('a pool that fills partway leaves the cause in the children, and the parent names just one', async () => {
  const { hid, run } = await connect();
  const job = await run('POST', CREATE, batchOf({ numberOfVolumes: 3, capacity: String(10 * TiB) }));
  expect(job.status).toBe('SUCCESS_WITH_ERRORS');
  expect(job.children.map(({ status }) => status)).toEqual(['SUCCESS', 'FAILED', 'FAILED']);
  expect(job.causes).toEqual([expect.stringContaining('gold-1'), expect.stringContaining('gold-1')]);
  expect(job.reports).toMatchObject([{ message: `Child job ${job.children[1]?.id} failed.` }]);
  expect(hid.volume('ora_data1')).toBeDefined();
});

test('a planned failure strikes one child or all, in the next job only', async () => {
  const { hid, run } = await connect();
  hid.failNextJob({ cause: 'The array is locked.', child: 0 });
  expect(await run('POST', CREATE, batchOf())).toMatchObject({
    status: 'SUCCESS_WITH_ERRORS',
    causes: ['The array is locked.'],
  });
  expect(hid.volume('ora_data1')).toBeUndefined();
  expect(hid.volume('ora_data2')).toBeDefined();

  hid.failNextJob({ cause: 'No.' });
  expect(await run('POST', CREATE, batchOf())).toMatchObject({ status: 'FAILED', causes: ['No.', 'No.'] });
  expect((await run('POST', CREATE, batchOf())).status).toBe('SUCCESS');
});

test('a system that is cut off fails the steps that are left', async () => {
  const { hid, send, job, advance } = await connect();
  const { body } = await send('POST', CREATE, batchOf());
  advance(1000);
  hid.setAccessible('410395', false);
  advance(1000);
  expect(await job(body.id)).toMatchObject({
    status: 'SUCCESS_WITH_ERRORS',
    causes: [expect.stringContaining('not accessible')],
  });
  expect((await send('POST', CREATE, batchOf())).status).toBe(503);
});

test('a forgotten job answers 404, though its work goes on', async () => {
  const { hid, send, advance } = await connect();
  const { body } = await send('POST', CREATE, batchOf());
  hid.forgetJobs();
  advance(2000);
  expect((await send('GET', `/v1/jobs/${body.id}`)).status).toBe(404);
  expect(hid.volume('ora_data2')).toBeDefined();
});

test('the list holds finished past jobs, and ignores filters', async () => {
  const { get } = await connect();
  const { jobs } = await get('/v1/jobs?q=parentJobId:none');
  expect(jobs).toHaveLength(8);
  for (const { endDate } of jobs) expect(endDate).toBeLessThan(START);
});
