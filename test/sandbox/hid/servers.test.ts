import { expect, test } from 'vitest';
import { connect, refusalOf } from './client.ts';

const SERVERS = '/v1/compute/0/servers';
const server = { serverName: 'db-4', ipAddress: '203.0.113.4', osType: 'LINUX', wwpns: ['10000090fa0000aa'] };

test('a new server can be read by the id in its job report', async () => {
  const { run, get } = await connect();
  const { children } = await run('POST', SERVERS, { servers: [server] });
  const id = children[0]?.reports?.[0]?.messageParameters.serverId;
  const created = { ...server, serverId: id, wwpns: ['10000090FA0000AA'], description: '' };
  expect((await get(`${SERVERS}/${id}`)).servers).toMatchObject([created]);
  expect((await get(SERVERS)).servers.at(-1)).toMatchObject(created);
});

test('a name or WWPN that is taken fails that server alone', async () => {
  const { run } = await connect();
  const servers = [{ ...server, serverName: 'DB-1' }, server, { ...server, serverName: 'db-5' }];
  expect(await run('POST', SERVERS, { servers })).toMatchObject({
    status: 'SUCCESS_WITH_ERRORS',
    causes: ['A server named db-1 already exists.', 'WWPN 10000090FA0000AA already belongs to server db-4.'],
  });
});

test.each([
  [{ serverName: 'db.4' }, 'serverName'],
  [{ ipAddress: 'db-4' }, 'ipAddress'],
  [{ osType: 'linux' }, 'osType'],
  [{ wwpns: [] }, 'wwpns'],
  [{ wwpns: ['10:00:00:90:fa:00:00:aa'] }, 'wwpns.0'],
  [{ wwpns: ['10000090fa0000aa', '10000090FA0000AA'] }, 'wwpns'],
  [{ description: 'x'.repeat(129) }, 'description'],
])('%j is refused', async (fields, field) => {
  const { send } = await connect();
  expect(await send('POST', SERVERS, { servers: [{ ...server, ...fields }] })).toMatchObject(
    refusalOf(`servers.0.${field}`),
  );
});
