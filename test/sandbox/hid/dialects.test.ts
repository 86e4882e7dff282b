import { describe, expect, it } from 'vitest';
import { batchOf, PRODUCTION, refusalOf, START } from './client.ts';
import { connectIn, DIALECT_NAMES, OF_2016, SUCCESSORS, tieredBatch } from './dialect-client.ts';

describe('the record of requests', () => {
  it.each(DIALECT_NAMES)('lists the operations that %s offers', async (dialect) => {
    const { hid } = await connectIn(dialect);
    const successor = SUCCESSORS.includes(dialect);
    expect(hid.operations).toHaveLength(successor ? (OF_2016.includes(dialect) ? 91 : 90) : 139);
    expect(new Set(hid.operations).size).toBe(hid.operations.length);
    expect(hid.operations.includes('GET /v1/product-version')).toBe(successor);
  });

  it('keeps what arrived, and names the operation as the dialect spells it', async () => {
    const { hid, send } = await connectIn('later');
    await send('GET', '/v1/compute/servers/attached-volumes?q=serverId%3A1');
    await send('POST', `${PRODUCTION}/storage-ports/CL1-A`, { topology: 'FABRIC_OFF_ARB_LOOP' });
    await send('GET', '/v1/nothing');
    expect(hid.requests[1]).toEqual({
      method: 'GET',
      path: '/v1/compute/servers/attached-volumes?q=serverId%3A1',
      status: 200,
    });
    expect(hid.requests[2]?.body).toEqual({ topology: 'FABRIC_OFF_ARB_LOOP' });
    expect(hid.requests.map(({ operation }) => operation)).toEqual([
      'POST /v1/security/tokens',
      'GET /v1/compute/servers/attached-volumes',
      'POST /v1/storage-systems/{system}/storage-ports/{port}',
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

  it('spells roles with a space, but only in replies', async () => {
    const { hid, send } = await connectIn('guide');
    const mapping = { groupName: 'app-team', userRole: 'StorageAdministrator' };
    expect(await send('POST', '/v1/security/account-domains/2/group-mappings', mapping)).toMatchObject({
      status: 201,
      body: { userRole: 'Storage Administrator' },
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

describe('as the release of April 2016 does', () => {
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

  it('reshapes jobs, and filters them by parent', async () => {
    const { hid, send, get, finishJobs } = await connectIn('later');
    const { body: job } = await send('POST', '/v1/volume-manager/create', tieredBatch());
    expect(job).toMatchObject({
      jobId: expect.any(String),
      title: { text: expect.stringContaining('Create 2 volumes') },
    });
    expect(job).not.toHaveProperty('id');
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
