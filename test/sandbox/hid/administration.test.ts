import { expect, test } from 'vitest';
import { PLANTED_SECRETS } from '../../../src/sandbox/hid/seed/planted-secrets.ts';
import { connect, PRODUCTION, refusalOf } from './client.ts';

const SERVERS = '/v1/compute/0/servers';
const FABRICS = '/v1/san-management/zone-management/fabrics';
const SNMP = '/v1/snmp-managers';
const DOMAINS = '/v1/security/account-domains';

test('a server is updated, and deleted only once nothing is attached', async () => {
  const { get, run, send, serverId } = await connect();
  const idle = `${SERVERS}/${serverId('db-3')}`;
  const wanted = { serverName: 'db-9', ipAddress: '203.0.113.9', osType: 'AIX' };
  expect(await send('POST', idle, { ...wanted, osType: undefined })).toMatchObject(refusalOf('osType'));
  expect((await run('POST', idle, { ...wanted, serverName: 'db-1' })).causes.join()).toContain('already exists');
  await run('POST', idle, wanted);
  expect((await get(idle)).servers).toMatchObject([wanted]);
  expect((await run('DELETE', `${SERVERS}/${serverId('db-1')}`)).causes.join()).toContain('has volumes attached');
  await run('DELETE', idle);
  expect((await send('GET', idle)).status).toBe(404);
});

test('a WWPN has one owner, and stays while volumes are attached through it', async () => {
  const { get, run, serverId } = await connect();
  const path = `${SERVERS}/${serverId('db-1')}`;
  const wwpns = async () => (await get(path)).servers[0].wwpns;
  const change = async (action: string, wwpn: string) =>
    (await run('POST', `${path}/${action}-wwpn`, { wwpns: [wwpn] })).causes.join();
  const before = await wwpns();
  expect(await change('add', '10000090FA532200')).toContain('belongs to server db-2');
  expect(await change('remove', before[0])).toContain('Volumes are attached');
  await change('add', '10000090fa000001');
  expect(await wwpns()).toEqual([...before, '10000090FA000001']);
  await change('remove', '10000090FA000001');
  expect(await wwpns()).toEqual(before);
});

test('a fabric is added, renamed and deleted, and its password shows', async () => {
  const { get, run, send } = await connect();
  const { address, username, password, wwn } = PLANTED_SECRETS.switch;
  const fabric = {
    fcName: 'fabric-c',
    fcFabricAddress: address,
    fcFabricUser: username,
    fcFabricPassword: password,
    principalSwitchWWN: wwn,
  };
  const add = async (fields = {}) =>
    (await run('POST', FABRICS, { fabrics: [{ ...fabric, ...fields }] })).causes.join();
  expect(await add({ fcFabricPassword: 'guess-3' })).toContain('guess-3');
  expect(await add({ fcName: 'fabric-a' })).toContain('already exists');
  await add();
  expect(await get(`${FABRICS}/fabric-c`)).toMatchObject(fabric);
  expect(await send('POST', `${FABRICS}/fabric-c`, { ...fabric, fcFabricPassword: undefined })).toMatchObject(
    refusalOf('fcFabricPassword'),
  );
  await run('POST', `${FABRICS}/fabric-c`, { ...fabric, fcName: 'lab' });
  expect((await send('DELETE', `${FABRICS}/lab`)).status).toBe(204);
  expect((await get(FABRICS)).fabrics).toMatchObject([{ fcName: 'fabric-a' }, { fcName: 'fabric-b' }]);
});

test('SNMP managers are added, updated and deleted', async () => {
  const { get, run, send } = await connect();
  const list = async () => (await get(SNMP)).snmpManagerInformationList;
  const target = { ipAddress: '203.0.113.7', communityString: 'watchers', port: 1162 };
  const snmpManagers = ['noc', 'lab'].map((name) => ({ ...target, name }));
  expect((await run('POST', SNMP, { snmpManagers })).status).toBe('SUCCESS_WITH_ERRORS');
  expect(await list()).toMatchObject([
    { name: 'noc', communityString: PLANTED_SECRETS.snmpCommunity },
    snmpManagers[1],
  ]);
  expect(await send('POST', `${SNMP}/noc`, { ...target, port: '162' })).toMatchObject(refusalOf('port'));
  await run('POST', `${SNMP}/noc`, target);
  await run('DELETE', `${SNMP}/lab`);
  expect(await list()).toEqual([snmpManagers[0]]);
});

test('a directory is added with its password, and takes its mappings along when deleted', async () => {
  const { hid, get, send } = await connect();
  const { address: domain, username, password } = PLANTED_SECRETS.directory;
  const quoted = { status: 400, body: { message: expect.stringContaining('guess-4') } };
  expect(await send('POST', DOMAINS, { domain, username, password: 'guess-4' })).toMatchObject(quoted);
  expect((await send('POST', DOMAINS, { domain, username, password })).body).toEqual({
    id: 3,
    domain,
    username,
    type: 'ACTIVE_DIRECTORY',
  });
  expect((await get(`${DOMAINS}/3/groups`)).groups).toContain('lab-admins');
  expect(await send('POST', `${DOMAINS}/3`, { domain, username, password: 'guess-4' })).toMatchObject(quoted);
  expect(await send('POST', `${DOMAINS}/3`, { username, password })).toMatchObject({
    body: { messageParameters: { field: 'domain' } },
  });
  expect((await send('POST', `${DOMAINS}/3`, { domain, username, password })).status).toBe(200);
  expect((await send('DELETE', `${DOMAINS}/1`)).status).toBe(400);
  expect((await send('DELETE', `${DOMAINS}/2`)).status).toBe(204);
  expect(hid.estate.mappings).toEqual([]);
});

test('a local user signs in with the new password only', async () => {
  const { hid, get, send, signIn } = await connect();
  const user = { id: 2, accountDomainId: 1, loginName: hid.account.username };
  expect((await get(`${DOMAINS}/1/users`)).users.slice(0, 2)).toMatchObject([{ loginName: 'sysadmin' }, user]);
  expect(await get(`${DOMAINS}/1/users/2`)).toEqual({ users: [user] });
  expect(await get(`${DOMAINS}/2/users`)).toEqual({ users: [] });
  expect((await send('POST', `${DOMAINS}/1/users/2`, { password: 'another-one' })).body).toEqual(user);
  expect(await signIn()).toBe(401);
  expect(await signIn({ ...hid.account, password: 'another-one' })).toBe(201);
});

const under = (base: string, ...paths: string[]) => paths.map((path) => base + path);

const EITHER = under(
  `POST ${PRODUCTION}`,
  '/storage-ports/CL1-A',
  ...under('/settings/', 'common', 'date-time', 'alert-notifications', 'licenses'),
);

const WRITES = {
  storage: [
    ...EITHER,
    ...under(`POST ${PRODUCTION}`, '/storage-pools', '/storage-pools/0', '/templates/pool', '/templates/pool/0'),
    `DELETE ${PRODUCTION}/storage-pools/9`,
  ],
  system: [
    ...EITHER,
    ...under(`POST ${PRODUCTION}`, '', '/disks/0', '/parity-groups', '/parity-groups/9-9', '/templates/parity-group'),
    ...under(`POST ${SERVERS}/1`, '', '/add-wwpn', '/remove-wwpn'),
    ...under('POST ', '/v1/storage-systems', '/v1/templates/tiers/1', FABRICS, `${FABRICS}/x`, SNMP, `${SNMP}/x`),
    ...under(
      'DELETE ',
      '/v1/storage-systems/9',
      `${PRODUCTION}/parity-groups/9-9`,
      `${SERVERS}/99`,
      `${FABRICS}/x`,
      `${SNMP}/x`,
    ),
  ],
  security: [...under(`POST ${DOMAINS}`, '', '/2', '/1/users/1'), `DELETE ${DOMAINS}/9`],
};

test.each(['storage', 'system', 'security'] as const)(
  'the %s role is let through to its own writes only',
  async (role) => {
    const { hid, send, signIn } = await connect();
    await signIn(hid.accounts[role]);
    for (const write of new Set(Object.values(WRITES).flat())) {
      const [method = '', path = ''] = write.split(' ');
      expect((await send(method, path)).status !== 403, write).toBe(WRITES[role].includes(write));
    }
  },
);
