import { describe, expect, test } from 'vitest';
import { createdVolumeIds, indexJobFamilies, jobApi, jobFailureCauses } from '../../src/hid/api/jobs.ts';
import { CREATE } from './connect.ts';
import { mocked } from './mocked.ts';

interface Said {
  severity: string;
  text: string;
  messageCode?: string;
  parameters?: object;
}

const STARTED = Date.UTC(2015, 0, 20, 10);
const common = { user: 'svc-slack', startDate: STARTED, endDate: null };

const DIALECTS = {
  2015: (id: string, status: string, parentJobId: string | null = null, reports?: Said[]) => ({
    ...common,
    id,
    status,
    parentJobId,
    title: 'Create 2 volumes',
    reports:
      reports?.map(({ text, parameters = '', ...rest }) => ({
        ...rest,
        message: text,
        messageParameters: parameters,
      })) ?? null,
  }),
  2016: (jobId: string, status: string, parentJobId: string | null = null, reports: Said[] = []) => ({
    ...common,
    jobId,
    status,
    parentJobId,
    title: { text: 'Create {n} volumes', messageCode: 'Title', parameters: { n: 2 } },
    reports: reports.map(({ severity, ...reportMessage }) => ({ severity, reportMessage })),
  }),
};

const error = (text: string, parameters?: object): Said => ({ severity: 'ERROR', text, parameters });

/** The family of the first job. */
async function familyOf(...jobs: object[]) {
  const { rows, unreadable } = await mocked().reading(jobApi.list(), { jobs });
  expect(unreadable).toEqual([]);
  return indexJobFamilies(rows)(rows[0]);
}

describe.each(Object.entries(DIALECTS))('a job of %s', (_, job) => {
  test.each([
    ['IN_PROGRESS', 'running'],
    ['Inprogress', 'running'],
    ['SUCCESS', 'succeeded'],
    ['Success', 'succeeded'],
    ['SUCCESS_WITH_ERRORS', 'partly succeeded'],
    ['Success_With_Errors', 'partly succeeded'],
    ['SUCCESS_WITH_ERROR', 'partly succeeded'],
    ['FAILED', 'failed'],
    ['Failed', 'failed'],
    ['SUCCESS_PENDING', 'unrecognised'],
    ['', 'unrecognised'],
  ])('with the status %j is %s', async (status, state) => {
    expect(await mocked().reading(jobApi.get('a'), job('a', status))).toEqual({
      id: 'a',
      state,
      status,
      title: 'Create 2 volumes',
      user: 'svc-slack',
      startedAt: STARTED,
      reports: [],
    });
  });

  test("gives its own children's new volume ids, without their suffixes", async () => {
    const made = (volumeId: unknown): Said[] => [
      { severity: 'INFORMATION', text: 'Looking', messageCode: 'Other', parameters: { volumeId: '5' } },
      { severity: 'INFORMATION', text: 'Made', messageCode: 'CreateVolumePostStepMessage', parameters: { volumeId } },
    ];
    const family = await familyOf(
      job('a', 'SUCCESS'),
      job('b', 'SUCCESS', 'a', made(0)),
      job('c', 'SUCCESS', 'a', made('298 (00:01:2A)')),
      job('d', 'SUCCESS', 'c', made('299')),
      job('e', 'SUCCESS', 'another', made('300')),
    );
    expect(createdVolumeIds(family)).toEqual(['0', '298', '299']);
    expect(jobFailureCauses(family)).toEqual([]);
  });

  test('takes its causes from every failed child, once each', async () => {
    const full = error('Could not create it.', { exceptionMessage: 'The pool is full.' });
    const family = await familyOf(
      job('a', 'FAILED', null, [error('Child job b failed.')]),
      job('b', 'FAILED', 'a', [full, full]),
      job('c', 'FAILED', 'a', [error('Failed: {exceptionMessage}', { exceptionMessage: 'The array is locked.' })]),
      job('d', 'FAILED', 'a', [full]),
      job('e', 'SUCCESS', 'a'),
    );
    expect(jobFailureCauses(family)).toEqual([
      'Could not create it. The pool is full.',
      'Failed: The array is locked.',
    ]);
  });

  test('gives its own cause when its failed child gives none', async () => {
    const family = await familyOf(job('a', 'FAILED', null, [error('The array is locked.')]), job('b', 'FAILED', 'a'));
    expect(jobFailureCauses(family)).toEqual(['The array is locked.']);
  });

  test('keeps its cause when another report is odd, and when it is its own parent', async () => {
    const failed = job('a', 'FAILED', 'a', [error('The array is locked.')]);
    const family = await familyOf({ ...failed, reports: [null, ...(failed.reports ?? [])] });
    expect(family.descendants).toEqual([]);
    expect(jobFailureCauses(family)).toEqual(['The array is locked.']);
  });
});

describe('the reply to a write', () => {
  const running = DIALECTS[2015]('a', 'IN_PROGRESS');

  test.each([
    [202, running, 'job'],
    [200, DIALECTS[2016]('a', 'IN_PROGRESS'), 'job'],
    [201, { id: 'a', status: 'IN_PROGRESS', title: 'Create' }, 'job'],
    [200, [running], 'job'],
    [200, { jobs: [running] }, 'job'],
    [200, { id: 3, status: 'Online', name: 'evs-1' }, 'outcome unknown'],
    [204, '', 'outcome unknown'],
    [200, { ...running, id: null }, 'outcome unknown'],
    [201, { ...running, status: null }, 'outcome unknown'],
  ])('%i with %j is "%s"', async (status, body, kind) => {
    const { server, client } = mocked();
    server.post(CREATE.path).reply(status, body);
    expect(await client.write(CREATE)).toMatchObject({ kind, ...(kind === 'job' && { job: { id: 'a' } }) });
  });

  test.each([
    [200, { id: 3, status: 'Online', name: 'evs-1' }, 'done'],
    [204, '', 'done'],
    [200, running, 'job'],
    [200, { message: 'Service is starting' }, 'outcome unknown'],
  ])('that HID may do at once, %i with %j is "%s"', async (status, body, kind) => {
    const { server, client } = mocked();
    server.post('/v1/file/clusters/c/evs').reply(status, body);
    expect(await client.write({ method: 'POST', path: '/v1/file/clusters/c/evs' })).toMatchObject({ kind });
  });
});
