import { expect, test } from 'vitest';
import { startWorld, textOf } from '../../../../support/world.ts';

test('servers are found by OS, by any text, and by WWPN', async () => {
  const { ask, first } = await startWorld();

  expect(await ask(first, '/hid server list --os vmware-ex')).toContain('4 servers');
  expect(await ask(first, '/hid server list --match database')).toContain('3 servers');
  for (const wwpn of ['10:00:00:90:fa:53:22:01', '0x10000090FA532201'])
    expect(await ask(first, `/hid server list --match ${wwpn}`)).toMatch(/\ndb-2 .*\n1 server\n/);
});

test('a server shows its WWPNs, and leads to its volumes on every system', async () => {
  const { ask, type, click, first } = await startWorld();
  const server = await type(first, '/hid server show WIN-1');
  expect(textOf(server)).toContain('WWPNs: 10:00:00:90:FA:53:28:00, 10:00:00:90:FA:53:28:01');

  expect(textOf(await click(first, server, 'Volumes'))).toMatch(
    /sql_data1 +0 .* 20 .* prod-g400.*mail_db1 .* dr-g600.*of 36 volumes/s,
  );
  expect(await ask(first, '/hid server volumes win-1 --system 410395')).toContain('16 volumes · 5 TiB in all');
  expect(await ask(first, '/hid server volumes db-3')).toMatch(/^No volumes attached to db-3\n/);
});

test('a System Administrator adds a server, and volumes can then be attached to it', async () => {
  const { ask, request, pass, threadOf, linkedPerson, first, hid } = await startWorld();
  const platform = await linkedPerson('system-admin', 'san-platform');
  const card = await request(
    platform,
    '/hid server create db-4 --ip 192.0.2.14 --os linux --wwpns 10:00:00:90:fa:00:04:01 0x10000090FA000402 --description New node',
  );
  await pass();

  expect(hid.writes()).toMatchObject([{ path: '/v1/compute/0/servers' }]);
  expect(hid.writes()[0]?.body).toEqual({
    servers: [
      {
        serverName: 'db-4',
        ipAddress: '192.0.2.14',
        osType: 'LINUX',
        wwpns: ['10000090FA000401', '10000090FA000402'],
        description: 'New node',
      },
    ],
  });
  expect(threadOf(card).at(-1)).toContain('Id: 12');
  expect(await ask(first, '/hid volume attach ora_old --to db-4')).toMatch(/^Plan: Attach ora_old to db-4/);
});

test('a name or WWPN in use is refused, and an address in use is pointed out', async () => {
  const { ask, linkedPerson, hid } = await startWorld();
  const platform = await linkedPerson('system-admin', 'san-platform');
  const create = (name: string, ip: string, wwpn: string) =>
    ask(platform, `/hid server create ${name} --ip ${ip} --os aix --wwpns ${wwpn}`);

  expect(await create('DB-1', '192.0.2.14', '10000090FA000401')).toContain('already a server named db-1');
  expect(await create('db-4', '192.0.2.14', '10000090FA532100')).toContain('belongs to db-1');
  expect(await create('db.4', '192.0.2', '1000')).toMatch(/Name: .*\nIP address \(--ip\): .*\nWWPNs \(--wwpns\): /);
  expect(await create('db-4', '203.0.113.21', '10000090FA000401')).toMatch(
    /^Plan.*also the address of db-1.*only one path/s,
  );
  expect(hid.writes()).toEqual([]);
});
