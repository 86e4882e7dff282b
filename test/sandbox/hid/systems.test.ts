import { expect, test } from 'vitest';
import { PLANTED_SECRETS } from '../../../src/sandbox/hid/seed/planted-secrets.ts';
import { connect, GiB, PRODUCTION, refusalOf, START } from './client.ts';

const SYSTEMS = '/v1/storage-systems';
const SETTINGS = `${PRODUCTION}/settings`;
const LOGIN = { username: PLANTED_SECRETS.array.username, password: PLANTED_SECRETS.array.password };

test('an empty array goes from being added to holding an attached volume', async () => {
  const { get, run, serverId } = await connect();
  const base = `${SYSTEMS}/420118`;
  await run('POST', SYSTEMS, { ...LOGIN, svpIpAddress: PLANTED_SECRETS.array.address });
  expect((await get(base)).storageSystems).toMatchObject([{ totalUsableCapacity: { bytes: 0 }, unusedDisks: 42 }]);
  const [{ diskType, speed, size }] = (await get(`${base}/templates/parity-group`)).parityGroupTemplateItems;
  await run('POST', `${base}/templates/parity-group`, {
    createParityGroupFromTemplateItems: [{ diskType, speed, size, numberOfParityGroups: 1 }],
  });
  await run('POST', `${base}/storage-pools`, { label: 'first', type: 'HDP', parityGroupIds: ['1-1'] });
  await run('POST', '/v1/volume-manager/create-attach', {
    storageSystemId: '420118',
    volumes: [{ numberOfVolumes: 1, label: 'hello', capacity: String(GiB), poolType: 'Gold' }],
    ports: [{ serverId: serverId('db-3') }],
  });
  const { attachedVolumes } = await get(`/v1/compute/0/servers/${serverId('db-3')}/storage-systems/420118/volumes`);
  expect(attachedVolumes).toMatchObject([{ label: 'hello', volumeId: 0, poolId: '0' }]);
});

test('an array refuses a wrong password, and the message quotes it', async () => {
  const { run } = await connect();
  const add = async (svpIpAddress: string, password: string = LOGIN.password) =>
    (await run('POST', SYSTEMS, { ...LOGIN, password, svpIpAddress })).causes.join();
  expect(await add(PLANTED_SECRETS.array.address, 'guess-1')).toContain('guess-1');
  expect(await add('192.0.2.99')).toContain('No service processor answers');
  expect(await add('192.0.2.10')).toContain('already been added');
  expect((await run('POST', PRODUCTION, { ...LOGIN, password: 'guess-2' })).causes.join()).toContain('guess-2');
  expect((await run('POST', PRODUCTION, LOGIN)).status).toBe('SUCCESS');
});

test('a deleted system keeps its data for when it is added again', async () => {
  const { get, run, send } = await connect();
  const pools = await get(`${PRODUCTION}/storage-pools`);
  await run('DELETE', PRODUCTION);
  expect((await send('GET', `${PRODUCTION}/storage-pools`)).status).toBe(404);
  expect((await get(`${SYSTEMS}/summary`)).storageSystemCount).toBe(1);
  await run('POST', SYSTEMS, { ...LOGIN, svpIpAddress: '192.0.2.10' });
  expect(await get(`${PRODUCTION}/storage-pools`)).toEqual(pools);
});

test('the name in the common settings is the nickname in alerts', async () => {
  const { hid, get, run, send } = await connect();
  expect((await get(`${SETTINGS}/common`)).storageSystemName).toBe('prod-g400');
  expect(await send('POST', `${SETTINGS}/common`, { location: 'Row 5' })).toMatchObject(refusalOf('storageSystemName'));
  await run('POST', `${SETTINGS}/common`, { storageSystemName: 'main', location: 'Row 5' });
  expect(await get(`${SETTINGS}/common`)).toEqual({ storageSystemName: 'main', location: 'Row 5', contact: '' });
  hid.failPart('410395', 'fan');
  expect((await get('/v1/monitoring/status/hardware/fan')).alertInformationList).toMatchObject([
    { storageNickname: 'main' },
  ]);
});

test('the clock runs on from the time that was set, unless NTP keeps it', async () => {
  const { get, run, send } = await connect();
  const path = `${SETTINGS}/date-time`;
  const wanted = {
    time: 1_500_000_000,
    timeZone: (await get(`${SETTINGS}/time-zones`)).timeZones[0].key,
    ntp: { enabled: false },
  };
  expect(await send('POST', path, { ...wanted, timeZone: 'Mars' })).toMatchObject(refusalOf('timeZone'));
  expect(await send('POST', path, { ...wanted, ntp: { enabled: true } })).toMatchObject(refusalOf('ntp.ntpServers'));
  await run('POST', path, wanted);
  expect(await get(path)).toMatchObject({ ...wanted, time: '1500000030' });
  await run('POST', path, { ...wanted, ntp: { enabled: true, ntpServers: ['ntp.example.com'] } });
  expect((await get(path)).time).toBe(String(START / 1000 + 60));
});

test('notification settings show their secrets, and an update erases what it leaves out', async () => {
  const { get, run } = await connect();
  const path = `${SETTINGS}/alert-notifications`;
  const before = await get(path);
  expect(before).toMatchObject({
    smtp: { password: PLANTED_SECRETS.smtpPassword },
    snmp: { trapDestinations: PLANTED_SECRETS.trapCommunities.map((community) => ({ community })) },
  });
  await run('POST', path, before);
  expect(await get(path)).toEqual(before);
  await run('POST', path, { email: before.email, smtp: { enabled: true } });
  expect(await get(path)).toEqual({
    email: before.email,
    smtp: { enabled: true, username: '', password: '' },
    snmp: { trapDestinations: [] },
  });
});

test('a valid key installs a license', async () => {
  const { get, run } = await connect();
  const path = `${SETTINGS}/licenses`;
  const replicator = async () => (await get(path)).licenses[4];
  expect((await run('POST', path, { licenseKeys: [PLANTED_SECRETS.licenseKey, 'short'] })).status).toBe('FAILED');
  expect(await replicator()).toMatchObject({ installed: false });
  await run('POST', path, { licenseKeys: [PLANTED_SECRETS.licenseKey] });
  expect(await replicator()).toMatchObject({ productName: 'Universal Replicator', installed: true });
});

test('a port update changes only what it names, and answers with the port', async () => {
  const { get, send } = await connect();
  const path = `${PRODUCTION}/storage-ports/CL1-A`;
  const [before] = (await get(path)).storagePorts;
  const { body } = await send('POST', path, { speed: 'AUTO', loopId: 'e8', securitySwitchEnabled: false });
  expect(body).toEqual({ ...before, speed: 'AUTO', loopId: 'E8', securitySwitchEnabled: false });
  expect((await get(path)).storagePorts).toEqual([body]);
  expect(await send('POST', path, { loopId: 'F0' })).toMatchObject(refusalOf('loopId'));
});
