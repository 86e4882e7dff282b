import { describe, expect, it, test } from 'vitest';
import { GiB, PRODUCTION, refusalOf, START } from './client.ts';
import { connectIn, SERVERS, searchOf, tieredBatch } from './dialect-client.ts';

const VOLUMES = `${PRODUCTION}/volumes`;
const ATTACH = '/v1/volume-manager/attach';
const IQN = 'iqn.1994-05.com.redhat:k8s-2';

describe('queries', () => {
  it('find volumes by value, wildcard, range and their combinations', async () => {
    const { rows } = await connectIn('current');
    const expected = {
      'label:ORA_OLD': ['ora_old'],
      'label:ora': [],
      'label:ora_tmp*': ['ora_tmp1', 'ora_tmp2', 'ora_tmp3'],
      'label:ora_tmp\\*': [],
      'label:"ora_tmp*"': [],
      'label:HSA\\-reserved\\-*': ['HSA-reserved-0001'],
      'label:"HSA-reserved-0001"': ['HSA-reserved-0001'],
      'label:(ora_old OR cmd_dev)': ['ora_old', 'cmd_dev'],
      'label:ora_old OR label:cmd_dev AND poolId:1': ['ora_old', 'cmd_dev'],
      '(label:ora_old OR label:cmd_dev) AND poolId:1': ['cmd_dev'],
      'volumeId:[9 TO 10]': ['vmfs_prod10', 'vmfs_prod11'],
      'provisioningStatus:UNMANAGED': ['legacy_aix'],
    };
    for (const [q, labels] of Object.entries(expected)) {
      expect(await rows(searchOf(VOLUMES, q)), q).toMatchObject(labels.map((label) => ({ label })));
    }
  });

  it('find servers and jobs, and sort before paging', async () => {
    const { get, rows } = await connectIn('current');
    expect(await rows(searchOf(SERVERS, 'wwpns:10000090fa532101'))).toMatchObject([{ serverName: 'db-1' }]);
    expect(await rows(searchOf('/v1/jobs', `status:FAILED AND startDate:[* TO ${START}]`))).toHaveLength(2);
    const { resources, total } = await get(`${VOLUMES}?sort=volumeId:desc`);
    expect(resources[0]).toMatchObject({ label: 'k8s_pv1', volumeId: total - 1 });
  });

  it('refuse unknown fields and bare special characters', async () => {
    const { send } = await connectIn('current');
    for (const q of [
      '',
      'ora_old',
      'name:a',
      'label:',
      'label:a-b',
      'label:a b',
      'label:a/b',
      'label:(a',
      'label:a)',
      'label:"a',
      'label:a\\',
    ]) {
      expect(await send('GET', searchOf(VOLUMES, q)), q).toMatchObject(refusalOf('q'));
    }
    expect(await send('GET', searchOf(`${SERVERS}/attached-volumes`, 'serverId:1 OR poolId:0'))).toMatchObject(
      refusalOf('q'),
    );
    expect(await send('GET', `${VOLUMES}?sort=label`)).toMatchObject(refusalOf('sort'));
  });
});

describe('iSCSI', () => {
  it("attaches by initiator name, on a port of the server's protocol", async () => {
    const { causes, one, serverId, volume, volumeId } = await connectIn('current');
    expect(await one(`${SERVERS}/${serverId('k8s-2')}`)).toMatchObject({
      protocol: 'ISCSI',
      iscsiNames: [IQN],
      wwpns: null,
      ipAddress: null,
    });
    const ports = [{ serverId: serverId('k8s-2'), iscsiInitiatorNames: [IQN] }, { serverId: 1 }];
    await causes('POST', ATTACH, { storageSystemId: '410395', ports, volumes: [{ volumeId: volumeId('ora_old') }] });
    const iscsi = {
      storagePortId: expect.stringMatching(/[EF]$/),
      wwns: null,
      iscsiTargetInformation: { iscsiInitiatorNames: [IQN] },
    };
    const fibre = { storagePortId: expect.stringMatching(/[A-D]$/), iscsiTargetInformation: null };
    expect((await volume('ora_old')).attachedVolumeServerSummary).toMatchObject([
      { paths: [iscsi, iscsi] },
      { paths: [fibre, fibre] },
    ]);
  });

  it('does not mix with Fibre Channel', async () => {
    const { send, serverId } = await connectIn('current');
    const iscsi = { serverId: serverId('k8s-2'), iscsiInitiatorNames: [IQN] };
    for (const [field, host] of [
      ['iscsiInitiatorNames', { serverId: iscsi.serverId }],
      ['iscsiInitiatorNames', { ...iscsi, serverId: 1 }],
      ['serverWwns', { ...iscsi, serverWwns: ['10000090FA532100'] }],
      ['portIds', { ...iscsi, portIds: ['CL1-A'] }],
      ['portIds', { serverId: 1, portIds: ['CL1-E'] }],
    ] as const) {
      const body = { storageSystemId: '410395', ports: [host], volumes: [{ volumeId: 0 }] };
      expect(await send('POST', ATTACH, body)).toMatchObject(refusalOf(`ports.0.${field}`));
    }
  });
});

test('a new volume keeps its data saving', async () => {
  const { causes, volume } = await connectIn('current');
  const saving = { dkcDataSavingType: 'COMPRESSION' };
  await causes('POST', VOLUMES, { capacityInBytes: String(GiB), poolId: '0', label: 'single', ...saving });
  await causes('POST', '/v1/volume-manager/create', tieredBatch(saving));
  expect([await volume('single'), await volume('ora_data2')]).toMatchObject([saving, saving]);
});

test('the reserved pool looks like the best Gold pool, and one pool maps external volumes', async () => {
  const { rows } = await connectIn('current');
  const [gold, , , , reserved, mapped] = await rows(`${PRODUCTION}/storage-pools`);
  expect(reserved).toMatchObject({ label: 'HSA-reserved-pool', type: 'HDP', tiers: [{ tier: 'Gold' }] });
  expect(Number(reserved.availableCapacityInBytes)).toBeGreaterThan(Number(gold.capacityInBytes));
  expect(mapped).toMatchObject({ label: 'ddm-1', ddmEnabled: true });
});

test('the monitoring role only reads, and no earlier release has it', async () => {
  const { hid, get, rows, send, signIn } = await connectIn('current');
  hid.addMapping('noc', 'MonitoringRole');
  await signIn(hid.accounts.monitoring);
  expect((await get('/v1/security/tokens')).token.user.roles).toEqual(['ROLE_MONITORING']);
  expect((await rows('/v1/security/account-domains/2/group-mappings')).at(-1).userRole).toBe('MonitoringRole');
  expect((await send('DELETE', `${VOLUMES}/0`)).status).toBe(403);
  const earlier = await connectIn('later');
  expect(() => earlier.hid.addMapping('noc', 'MonitoringRole')).toThrow('no role');
});

test('an array of 2018 takes no subscription limit, and from firmware 88-03 more signs in a label', async () => {
  const { hid, send } = await connectIn('current');
  Object.assign(hid.estate.systems[0], { model: 'VSP G700', firmware: '88-03-01-60/00' });
  const pool = `${PRODUCTION}/storage-pools/0`;
  const update = {
    label: null,
    poolType: 'HDP',
    parityGroupIds: null,
    activeFlashEnabled: false,
    suspendSnapshot: null,
  };
  const subscriptionLimit = { unlimited: true, value: null };
  expect(await send('POST', pool, { ...update, subscriptionLimit })).toMatchObject(refusalOf('subscriptionLimit'));
  expect((await send('POST', pool, update)).status).toBe(202);
  expect((await send('POST', `${VOLUMES}/16`, { label: 'a+b' })).status).toBe(202);
  expect(await send('POST', `${VOLUMES}/16`, { label: 'é' })).toMatchObject(refusalOf('label'));
});
