import { describe, expect, test } from 'vitest';
import { batchOf, connect, PRODUCTION, refusalOf } from './client.ts';

const TOKENS = '/v1/security/tokens';
const MAPPINGS = '/v1/security/account-domains/2/group-mappings';

describe('tokens', () => {
  test('a token names its holder and lasts 1,200 seconds, however often it is used', async () => {
    const { get, send, advance } = await connect();
    advance(1_199_999);
    expect(await get(TOKENS)).toEqual({ username: 'svc-slack' });
    advance(1);
    expect((await send('GET', TOKENS)).status).toBe(401);
  });

  test('signing out or expiring the tokens ends the session', async () => {
    const { hid, send, signIn } = await connect();
    expect((await send('DELETE', TOKENS)).status).toBe(204);
    expect((await send('GET', PRODUCTION)).status).toBe(401);
    expect(await signIn()).toBe(201);
    hid.expireTokens();
    expect((await send('GET', PRODUCTION)).status).toBe(401);
  });

  test('five wrong passwords in a row lock the account, and only that account', async () => {
    const { hid, signIn } = await connect();
    const guess = async (times: number) => {
      for (let attempt = 0; attempt < times; attempt++)
        expect(await signIn({ ...hid.account, password: 'no' })).toBe(401);
    };
    await guess(4);
    expect(await signIn()).toBe(201);
    await guess(4);
    expect(await signIn()).toBe(201);
    await guess(5);
    expect(await signIn()).toBe(401);
    expect(await signIn(hid.accounts.storage)).toBe(201);
  });
});

test.each([
  ['storage', [202, 403, 403]],
  ['system', [403, 202, 403]],
  ['security', [403, 403, 201]],
] as const)('the %s role reads everything and changes only its own part', async (role, statuses) => {
  const { hid, send, signIn } = await connect();
  await signIn(hid.accounts[role]);
  const server = { serverName: 'db-4', ipAddress: '203.0.113.4', osType: 'AIX', wwpns: ['10000090FA000001'] };
  const replies = [
    await send('POST', '/v1/volume-manager/create', batchOf()),
    await send('POST', '/v1/compute/0/servers', { servers: [server] }),
    await send('POST', MAPPINGS, { groupName: 'app-team', userRole: 'StorageAdministrator' }),
  ];
  expect(replies.map(({ status }) => status)).toEqual(statuses);
  expect((await send('GET', MAPPINGS)).status).toBe(200);
});

describe('group mappings', () => {
  test('the directory lists its groups, mapped or not', async () => {
    const { get } = await connect();
    expect((await get('/v1/security/account-domains')).accountDomains).toMatchObject([
      { type: 'LOCAL' },
      { id: 2, domain: 'corp.example.com', type: 'ACTIVE_DIRECTORY' },
    ]);
    expect((await get('/v1/security/account-domains/2')).accountDomains).toMatchObject([{ id: 2 }]);
    expect((await get('/v1/security/account-domains/2/groups')).groups).toContain('app-team');
    expect((await get(MAPPINGS)).mappings).toMatchObject([
      { groupName: 'san-ops', userRole: 'StorageAdministrator' },
      { groupName: 'san-platform', userRole: 'SystemAdministrator' },
      { groupName: 'san-security', userRole: 'SecurityAdministrator' },
      { groupName: 'Storage Leads@corp.example.com', userRole: 'StorageAdministrator' },
      { groupName: 'Storage Leads@corp.example.com', userRole: 'SystemAdministrator' },
    ]);
  });

  test('a mapping is created and deleted at once', async () => {
    const { get, send } = await connect();
    const wanted = { groupName: 'app-team', userRole: 'SystemAdministrator' };
    const { body } = await send('POST', MAPPINGS, wanted);
    expect(await get(`${MAPPINGS}/${body.id}`)).toEqual({ mappings: [{ ...wanted, id: body.id, accountDomainId: 2 }] });
    expect((await send('DELETE', `${MAPPINGS}/${body.id}`)).status).toBe(204);
    expect((await send('GET', `${MAPPINGS}/${body.id}`)).status).toBe(404);
  });

  test('an unknown role, an unknown group and a repeated mapping are refused', async () => {
    const { send } = await connect();
    const map = (groupName: string, userRole: string) => send('POST', MAPPINGS, { groupName, userRole });
    expect(await map('app-team', 'Owner')).toMatchObject(refusalOf('userRole'));
    expect(await map('nobody', 'StorageAdministrator')).toMatchObject({
      status: 400,
      body: { message: expect.stringContaining('nobody') },
    });
    expect((await map('san-ops', 'StorageAdministrator')).status).toBe(400);
  });

  test('mappings changed at the console show in the API', async () => {
    const { hid, get } = await connect();
    hid.removeMapping('Storage Leads@corp.example.com');
    hid.addMapping('night-shift', 'StorageAdministrator');
    expect((await get(MAPPINGS)).mappings).toMatchObject(
      ['san-ops', 'san-platform', 'san-security', 'night-shift'].map((groupName) => ({ groupName })),
    );
  });
});
