import { describe, expect, it, test } from 'vitest';
import { PLANTED_SECRETS } from '../../../src/sandbox/hid/seed/planted-secrets.ts';
import { PRODUCTION, refusalOf } from './client.ts';
import { connectIn, FROM_2_2, FROM_3_0, SERVERS, SUCCESSORS, searchOf, tieredBatch } from './dialect-client.ts';

const ATTACHED = `${SERVERS}/attached-volumes`;
const [FIRST, SECOND, SPARE] = ['10000090FA532100', '10000090FA532101', '10000090FA0000AA'];

test.each([
  ['march-2016', '1.1.0', 'username', ['attachedVolumes']],
  ['later', '2.0.0', 'token', ['resources', 'total', 'nextToken']],
  ['2.2', '2.2.0', 'token', ['resources', 'total', 'nextToken']],
  ['3.0', '3.0.0', 'token', ['resources', 'total', 'nextToken']],
  ['current', '10.9.3', 'token', ['resources', 'total', 'nextToken']],
] as const)('%s is version %s, with its own tokens and lists', async (dialect, version, tokenKey, listKeys) => {
  const { get, rows } = await connectIn(dialect);
  expect(await get('/v1/product-version')).toEqual({ productVersionInfo: version });
  expect(Object.keys(await get('/v1/security/tokens'))).toEqual([tokenKey]);
  expect(Object.keys(await get(searchOf(ATTACHED, 'serverId:1')))).toEqual(listKeys);
  expect((await rows(`${PRODUCTION}/volumes`)).length > 100).toBe(dialect === 'march-2016');
});

describe.each(SUCCESSORS)('%s', (dialect) => {
  const hasIscsi = FROM_3_0.includes(dialect);

  it('describes systems, pools, ports, servers, groups and SNMP managers its own way', async () => {
    const { get, one, rows, send } = await connectIn(dialect);
    expect(await one(PRODUCTION)).toMatchObject({ storageSystemName: 'prod-g400', allocatedToPool: expect.anything() });
    const pool = await one(`${PRODUCTION}/storage-pools/2`);
    expect(pool.parityGroups).toEqual([{ id: '4-1' }]);
    expect(pool).not.toHaveProperty('parityGroupIds');
    expect(pool.ddmEnabled).toBe(hasIscsi ? false : undefined);
    const topology = 'FABRIC_OFF_ARB_LOOP';
    expect((await send('POST', `${PRODUCTION}/storage-ports/CL1-A`, { topology })).body).toMatchObject({ topology });
    expect((await rows(`${PRODUCTION}/templates/parity-group`))[0].raidOptions[0].raidLevel).toBe('RAID1+0');
    const { protocol, wwpns } = await one(`${SERVERS}/1`);
    expect([protocol, wwpns]).toEqual([hasIscsi ? 'FIBRE' : undefined, [FIRST, SECOND]]);
    expect(await get('/v1/security/account-domains/2/groups?filter=OPS')).toEqual({ groups: ['san-ops'] });
    expect(await rows('/v1/snmp-managers')).toEqual([
      {
        name: 'noc',
        ipAddress: '203.0.113.162',
        port: 162,
        authProtocol: 'SHA',
        privacyProtocol: 'AES_128',
        ...PLANTED_SECRETS.snmpUser,
      },
    ]);
  });

  it("lists a server's volumes on every system, or on one", async () => {
    const { rows, send, serverId } = await connectIn(dialect);
    const server = `serverId:${serverId('win-1')}`;
    expect(await rows(searchOf(ATTACHED, server))).toHaveLength(36);
    const remote = await rows(searchOf(ATTACHED, `${server} AND storageSystemId:440712`));
    expect(remote).toHaveLength(20);
    expect(remote[0]).toMatchObject({ label: 'mail_db1', storageSystemId: '440712', paths: [{ lun: 0 }, { lun: 0 }] });
    expect(await send('GET', ATTACHED)).toMatchObject(refusalOf('q'));
    expect(await send('GET', searchOf(ATTACHED, 'storageSystemId:440712'))).toMatchObject(refusalOf('q'));
  });

  it('filters jobs by parent and by date', async () => {
    const { rows, send } = await connectIn(dialect);
    const { body: job } = await send('POST', '/v1/volume-manager/create', tieredBatch());
    expect(await rows(`/v1/jobs?q=parentJobId:${job.jobId}`)).toHaveLength(2);
    const dates = { fromStartDate: '2015-01-20T00:00:00.000+0000', toStartDate: '2015-01-21T00:00:00.000+0000' };
    expect(await rows(`/v1/jobs?${new URLSearchParams(dates)}`)).toHaveLength(3);
  });

  it('adds a server, with its protocol from version 3 on, and updates only what changes', async () => {
    const { causes, one, send } = await connectIn(dialect);
    const server = { serverName: 'db-4', ipAddress: '203.0.113.4', osType: 'LINUX', wwpns: [SPARE] };
    const fibre = { ...server, protocol: 'FIBRE' };
    expect(await send('POST', SERVERS, { servers: [hasIscsi ? server : fibre] })).toMatchObject({
      status: 400,
      body: { message: expect.stringContaining('protocol') },
    });
    expect(await causes('POST', SERVERS, { servers: [hasIscsi ? fibre : server] })).toEqual([]);
    const iscsi = {
      ...server,
      serverName: 'k8s-3',
      wwpns: undefined,
      protocol: 'ISCSI',
      iscsiNames: ['iqn.2020-01.com.example:a'],
    };
    expect((await send('POST', SERVERS, { servers: [iscsi] })).status).toBe(hasIscsi ? 202 : 400);

    const before = await one(`${SERVERS}/1`);
    expect(await send('POST', `${SERVERS}/1`, { serverName: 'db-1', osType: 'AIX' })).toMatchObject(
      refusalOf('serverName'),
    );
    await causes('POST', `${SERVERS}/1`, { osType: 'AIX' });
    expect(await one(`${SERVERS}/1`)).toEqual({ ...before, osType: 'AIX' });
  });

  it.each(['FULL', 'SUSPENDED', 'FAILED'] as const)('creates no volume in a pool that is %s', async (fault) => {
    const { hid, causes, one } = await connectIn(dialect);
    hid.estate.pools[0].fault = fault;
    expect(await one(`${PRODUCTION}/storage-pools/0`)).toMatchObject({ status: fault });
    expect(await causes('POST', '/v1/volume-manager/create', tieredBatch({ numberOfVolumes: 1 }))).toEqual([
      `The status of pool gold-1 is ${fault}.`,
    ]);
  });

  it('joins a snapshot group by its id alone, and no clone group', async () => {
    const { hid, causes, send, volume } = await connectIn(dialect);
    hid.markVolume('ora_old', 'snapshot primary');
    hid.markVolume('ora_tmp1', 'clone primary');
    const replicationGroupId = Number(hid.volume('ora_old')?.replicationGroupId);
    const path = '/v1/volume-manager/create-attach-protect';
    const body = { ...tieredBatch(), ports: [{ serverId: 1 }], skipProtection: false };
    const named = { replicationGroupId, replicationGroupName: 'ora_old_snap' };
    const clones = { replicationGroupId: hid.volume('ora_tmp1')?.replicationGroupId };
    expect(await send('POST', path, { ...body, replicationGroup: clones })).toMatchObject(
      refusalOf('replicationGroup.replicationGroupId'),
    );
    expect((await send('POST', path, { ...body, replicationGroup: named })).status).toBe(400);
    expect(await causes('POST', path, { ...body, replicationGroup: { replicationGroupId } })).toEqual([]);
    expect((await volume('ora_data1')).dataProtectionSummary).toEqual({
      replicationType: [FROM_2_2.includes(dialect) ? 'SNAP' : 'SNAPSHOT'],
      volumeType: ['P-VOL'],
      replicationGroupIdMap: { [replicationGroupId]: 'ora_old_snap' },
    });
  });
});

test.each(FROM_2_2)('%s replaces, adds and removes WWPNs, on existing paths only when asked', async (dialect) => {
  const { causes, one, rows, send } = await connectIn(dialect);
  const path = `${SERVERS}/1/update-wwpns`;
  const update = (currentValue: string | null, newValue: string | null, updateAttachedVolumes: boolean) =>
    causes('POST', path, { updates: [{ currentValue, newValue }], updateAttachedVolumes, updateZones: false });
  const onServerAndPath = async () => [
    (await one(`${SERVERS}/1`)).wwpns,
    (await rows(searchOf(ATTACHED, 'serverId:1')))[0].paths[0].wwns,
  ];
  await update(FIRST, SPARE, true);
  expect(await onServerAndPath()).toEqual([
    [SPARE, SECOND],
    [SPARE, SECOND],
  ]);
  await update(SECOND, null, false);
  expect(await onServerAndPath()).toEqual([[SPARE], [SPARE, SECOND]]);
  await update(null, FIRST, true);
  expect(await onServerAndPath()).toEqual([
    [SPARE, FIRST],
    [SPARE, SECOND, FIRST],
  ]);
  expect(await update(SECOND, null, true)).toEqual([`WWPN ${SECOND} does not belong to server db-1.`]);
  expect(await update(null, '10000090FA532200', true)).toEqual([expect.stringContaining('belongs to server db-2')]);
  const updates = [{ currentValue: FIRST, newValue: null }];
  expect(await send('POST', path, { updates, updateAttachedVolumes: true })).toMatchObject(refusalOf('updateZones'));
});
