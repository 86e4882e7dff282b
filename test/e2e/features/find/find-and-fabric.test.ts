import { expect, test } from 'vitest';
import { startWorld, textOf } from '../../../support/world.ts';

const start = () => startWorld({ linked: 'to every role' });

test('a server with volumes is not deleted, and the answer says what to do first', async () => {
  const { ask, first, hid } = await start();
  expect(await ask(first, '/hid server delete db-1 --yes')).toMatch(
    /db-1 has 4 volumes attached: ora_redo1, .*Detach them first, with .*volume detach --all --from db-1.*server retire db-1/,
  );
  hid.inject({ path: '/storage-systems/440712/volumes', times: 9, fault: { status: 400 } });
  expect(await ask(first, '/hid server delete db-3')).toContain('HID did not say what db-3 has attached on 440712');
  expect(hid.writes()).toEqual([]);
});

test('a delete goes stale if the server gets a volume while it waits', async () => {
  const { request, click, pass, first, second, hid } = await start();
  const card = await request(first, '/hid server delete db-3');
  hid.attach('ora_old', 'db-3');
  await click(second, card, 'Approve');
  await pass();
  expect(textOf(card)).toMatch(/Stale.*db-3 has 1 volume attached: ora_old/s);
  expect(hid.writes()).toEqual([]);
});

test('removing WWPNs warns of the paths that go, and a WWPN has one owner', async () => {
  const { ask, first } = await startWorld({ linked: 'to every role', hid: { dialect: '2.2' } });
  const one = await ask(first, '/hid server remove-wwpn db-1 10000090FA532100');
  expect(one).toMatch(/db-1 loses some of its paths to 4 volumes: ora_redo1.*only one path/s);
  expect(one).not.toContain('every path');
  expect(await ask(first, '/hid server remove-wwpn db-1 10000090FA532100,10000090FA532101')).toContain(
    'db-1 loses every path to 4 volumes',
  );
  expect(await ask(first, '/hid server remove-wwpn db-1 10000090FA532200')).toContain(
    'db-1 does not have 10:00:00:90:FA:53:22:00',
  );
  expect(await ask(first, '/hid server add-wwpn db-1 10000090FA532200')).toContain('belongs to db-2');
  expect(await ask(first, '/hid server update db-1 --name DB-2')).toContain('already a server named db-2');
});

test('the update form asks which server, opens with its values, and plans only what was edited', async () => {
  const { form, pass, first, hid } = await start();
  const modal = await form(first, '/hid server update');
  expect(modal.inputs).toEqual(['Server']);
  await modal.choose('Server', 'db-3');
  await modal.submit();
  expect(['Name', 'IP address', 'OS'].map((label) => modal.value(label))).toEqual(['db-3', '203.0.113.23', 'LINUX']);

  Object.assign(hid.estate.servers.find(({ name }) => name === 'db-3') ?? {}, { address: '192.0.2.99' });
  await modal.fill('Description', 'Database, cluster node');
  await modal.submit();
  expect(textOf(modal)).toMatch(/Description +Database cluster node +Database, cluster node/);
  expect(textOf(modal)).not.toContain('IP address');

  await modal.submit();
  await pass();
  expect(hid.writes().map(({ body }) => body)).toEqual([
    { serverName: 'db-3', ipAddress: '192.0.2.99', osType: 'LINUX', description: 'Database, cluster node' },
  ]);
});

test('emptying a description in the form clears it, and leaving everything alone plans nothing', async () => {
  const { form, first } = await start();
  const modal = await form(first, '/hid server update db-3');
  await modal.submit();
  expect(modal.errors.Name).toContain('Choose Name, IP address, OS or Description');
  await modal.fill('Description', '');
  await modal.submit();
  expect(textOf(modal)).toMatch(/Description +Database cluster node +none/);
});

test('empty lists say how to add the first one', async () => {
  const { ask, first, hid } = await start();
  Object.assign(hid.estate, { fabrics: [], snmpManagers: [] });
  expect(await ask(first, '/hid fabric list')).toMatch(/No fabrics.*\/hid fabric add/s);
  expect(await ask(first, '/hid snmp list')).toMatch(/No SNMP managers.*\/hid snmp add/s);
});
