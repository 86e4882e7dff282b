import { describe, expect, it, onTestFinished } from 'vitest';
import type { DialectName } from '../../../src/sandbox/hid/dialects/index.ts';
import { startHidSimulator } from '../../../src/sandbox/hid/simulator.ts';
import { basic, batchOf, PRODUCTION, refusalOf, START } from './client.ts';

async function connectIn(dialect: DialectName) {
  let now = START;
  const hid = await startHidSimulator({ dialect, now: () => now });
  onTestFinished(hid.close);
  const signedIn = await fetch(`${hid.url}/v1/security/tokens`, {
    method: 'POST',
    headers: { Authorization: basic(hid.account) },
  });
  const headers = { 'X-Auth-Token': signedIn.headers.get('X-Auth-Token') ?? '', 'Content-Type': 'application/json' };

  async function send(method: string, path: string, body?: unknown) {
    const response = await fetch(hid.url + path, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    return { status: response.status, body: text ? JSON.parse(text) : undefined };
  }
  const get = async (path: string) => (await send('GET', path)).body;
  const finishJobs = () => {
    now += 30_000;
  };
  return { hid, send, get, finishJobs };
}

describe('the record of requests', () => {
  it('offers 139 different operations', async () => {
    const { hid } = await connectIn('2015');
    expect(hid.operations).toHaveLength(139);
    expect(new Set(hid.operations).size).toBe(139);
  });

  it('keeps what arrived, and names the operation in its 2015 spelling', async () => {
    const { hid, get } = await connectIn('later');
    await get('/v1/compute/servers/1?a=b');
    await get('/v1/nothing');
    expect(hid.requests[1]).toEqual({ method: 'GET', path: '/v1/compute/servers/1?a=b', status: 200 });
    expect(hid.requests.map(({ operation }) => operation)).toEqual([
      'POST /v1/security/tokens',
      'GET /v1/compute/0/servers/{server}',
      undefined,
    ]);
  });
});

describe('as the guide says', () => {
  it('words jobs its own way, with dates as text', async () => {
    const { hid, send, get, finishJobs } = await connectIn('guide');
    hid.failNextJob({ cause: 'No room.', child: 1 });
    const { body: job } = await send('POST', '/v1/volume-manager/create', batchOf());
    expect(job).toMatchObject({ status: 'Inprogress', startDate: String(START), endDate: null });
    finishJobs();
    expect((await get('/v1/jobs')).jobs.slice(-3)).toMatchObject([
      { status: 'Success_With_Errors', reports: [{ severity: 'Error', creationDate: String(START + 2000) }] },
      { status: 'Success' },
      { status: 'Failed' },
    ]);
  });

  it('spells roles with a space, in both directions', async () => {
    const { hid, send } = await connectIn('guide');
    const mapping = { groupName: 'app-team', userRole: 'Storage Administrator' };
    expect(await send('POST', '/v1/security/account-domains/2/group-mappings', mapping)).toMatchObject({
      status: 201,
      body: mapping,
    });
    expect(hid.estate.mappings.at(-1)?.role).toBe('StorageAdministrator');
    expect(hid.writes()[0]?.body).toEqual(mapping);
  });

  it('spells states, RAID levels and alerts as words', async () => {
    const { hid, get } = await connectIn('guide');
    hid.failPart('410395', 'fan', { level: 'critical' });
    expect(await get(`${PRODUCTION}/volumes/0`)).toMatchObject({ volumes: [{ status: 'Normal' }] });
    expect((await get(`${PRODUCTION}/parity-groups`)).parityGroups[0]).toMatchObject({
      status: 'In Use',
      raidLevel: { level: expect.stringMatching(/^RAID \d$/) },
    });
    expect(await get('/v1/monitoring/status/hardware/fan')).toMatchObject({
      alertInformationList: [{ alertLevel: 'Critical', refCode: 0xaf4000 }],
    });
  });

  it('makes file changes at once', async () => {
    const { send, get } = await connectIn('guide');
    const evs = '/v1/file/clusters/nas-1/evs/2';
    expect((await send('POST', `${evs}/rename`, { newName: 'evs-prod' })).status).toBe(409);
    expect(await send('POST', `${evs}/rename`, { newName: 'evs-dr' })).toEqual({ status: 204 });
    expect(await get(evs)).toMatchObject({ name: 'evs-dr' });
  });
});

describe('as later releases do', () => {
  it('pages lists by the hundred, and sends one resource bare', async () => {
    const { hid, get, send } = await connectIn('later');
    const volumes = `${PRODUCTION}/volumes`;
    const total = hid.estate.volumes.filter(({ systemId }) => systemId === '410395').length;
    const first = await get(volumes);
    const second = await get(`${volumes}?nextToken=${encodeURIComponent(first.nextToken)}`);
    expect(first.resources).toHaveLength(100);
    expect(second).toMatchObject({ total, nextToken: null });
    expect(new Set([...first.resources, ...second.resources].map(({ volumeId }) => volumeId)).size).toBe(total);
    expect(await send('GET', `${volumes}?nextToken=made-up`)).toMatchObject(refusalOf('nextToken'));
    expect(await get(`${volumes}/0`)).toEqual(first.resources[0]);
  });

  it('reshapes jobs, and filters them by parent and by date', async () => {
    const { hid, send, get, finishJobs } = await connectIn('later');
    const { body: job } = await send('POST', '/v1/volume-manager/create', batchOf());
    expect(job).toMatchObject({
      jobId: expect.any(String),
      title: { text: expect.stringContaining('Create 2 volumes') },
    });
    expect(job).not.toHaveProperty('id');
    expect((await get(`/v1/jobs?fromStartDate=${START}`)).jobs).toHaveLength(3);
    finishJobs();
    const created = (label: string) => ({
      reports: [
        {
          reportMessage: {
            messageCode: 'CreateVolumePostStepMessage',
            parameters: { volumeId: expect.stringMatching(`^${hid.volume(label)?.id} \\(00:00:..\\)$`) },
          },
        },
      ],
    });
    expect((await get(`/v1/jobs?q=parentJobId:${job.jobId}`)).jobs).toMatchObject([
      created('ora_data1'),
      created('ora_data2'),
    ]);
    expect(await send('GET', '/v1/jobs?fromStartDate=2015-01-20')).toMatchObject(refusalOf('fromStartDate'));
  });

  it.each([
    ['GET', '/v1/compute/0/servers'],
    ['GET', '/v1/file/clusters'],
    ['GET', '/v1/san-management/zone-management/fabrics'],
    ['POST', '/v1/volume-manager/create-attach'],
  ])('does not offer %s %s', async (method, path) => {
    const { send } = await connectIn('later');
    expect((await send(method, path)).status).toBe(404);
  });

  it('still creates and attaches, by way of create-attach-protect', async () => {
    const { send } = await connectIn('later');
    const body = { ...batchOf(), ports: [{ serverId: 1 }], skipProtection: true };
    expect((await send('POST', '/v1/volume-manager/create-attach-protect', body)).status).toBe(202);
  });

  it('renames capacities and licences, and flattens RAID and disk types', async () => {
    const { get } = await connectIn('later');
    const summary = await get('/v1/storage-systems/summary');
    expect(summary).toMatchObject({ allocatedToPool: expect.any(String), unallocatedToPool: expect.any(String) });
    expect(summary).not.toHaveProperty('physicalUsedCapacity');
    expect(Object.keys(await get(`${PRODUCTION}/settings/licenses`))).toEqual(['licenseSettings']);
    expect((await get(`${PRODUCTION}/parity-groups`)).resources[0]).toMatchObject({
      raidLevel: expect.stringMatching(/^RAID\d$/),
      raidLayout: expect.any(String),
      diskSpec: { type: expect.any(String) },
    });
  });

  it('tells the holder of a token their roles', async () => {
    const { get } = await connectIn('later');
    const roles = ['ROLE_STORAGE_ADMIN', 'ROLE_SYSTEM_ADMIN', 'ROLE_SECURITY_ADMIN'];
    expect(await get('/v1/security/tokens')).toEqual({ token: { user: { name: 'svc-slack', roles } } });
  });
});
