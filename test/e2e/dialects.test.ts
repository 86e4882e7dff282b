import { describe, expect, test } from 'vitest';
import { startWorld, textOf } from '../support/world.ts';

const HID = { server: 'Hitachi Infrastructure Director', servers: '/v1/compute/0/servers', create: 'create-attach' };

describe.each([
  { dialect: 'guide', ...HID },
  { dialect: '2015', ...HID },
  { dialect: 'later', server: 'a later release', servers: '/v1/compute/servers', create: 'create-attach-protect' },
] as const)('in the $dialect dialect', ({ dialect, server, servers, create }) => {
  const start = () => startWorld({ hid: { dialect }, settings: { DATABASE_URL: ':memory:' } });

  test('the server is recognised by reads alone, and lists are whole', async () => {
    const { ask, first, hid } = await start();
    expect(await ask(first, '/hid status')).toContain(`Server: ${server}`);
    expect(await ask(first, '/hid volume list')).toContain('of 301 volumes');
    expect(await ask(first, '/hid pool list')).toMatch(/gold-1 +55% +9 TiB +20 TiB +Gold +118% +0 +410395/);
    expect(await ask(first, '/hid server list')).toContain('11 servers');

    expect(hid.writes()).toEqual([]);
    expect(hid.requests.filter(({ status = 0 }) => status >= 400)).toEqual([]);
    expect(hid.requests.map(({ path }) => path)).toContain(servers);
    expect(hid.requests.some(({ path }) => path.includes('nextToken='))).toBe(dialect === 'later');
  });

  test('volumes are created and attached, and the thread gives their LUNs', async () => {
    const { carryOut, threadOf, hid } = await start();
    const card = await carryOut('/hid volume create ora_data --size 500GiB --count 2 --tier Gold --attach db-1,db-2');
    expect(threadOf(card).at(-1)).toMatch(/ora_data2 +177 +00:00:B1 +500 GiB +db-2 +CL1-B, CL2-B +5/);
    expect(hid.writes().map(({ path }) => path)).toEqual([`/v1/volume-manager/${create}`]);
    expect(hid.estate.replicationGroups).toEqual([]);
  });

  test("a failed job shows its child's cause", async () => {
    const { request, pass, first, hid } = await start();
    hid.failNextJob({ cause: 'The pool is blocked.' });
    const card = await request(first, '/hid volume create logs --size 10G --count 2 --pool gold-1');
    await pass();
    expect(textOf(card)).toMatch(/Failed: Create logs1.*The pool is blocked\./s);
  });

  test('a delete runs once it is approved', async () => {
    const { request, click, pass, first, second, hid } = await start();
    const card = await request(first, '/hid volume delete ora_old');
    expect(hid.writes()).toEqual([]);
    await click(second, card, 'Approve');
    await pass();
    expect([card.text, hid.volume('ora_old')]).toEqual(['Succeeded: Delete ora_old', undefined]);
  });

  test('a job whose reply was lost is adopted, and not sent again', async () => {
    const { carryOut, threadOf, hid } = await start();
    hid.inject({ method: 'POST', path: '/volume', fault: 'lose-reply' });
    const card = await carryOut('/hid volume create logs --size 10G --count 2 --pool gold-1');
    expect(threadOf(card).join('\n')).toMatch(/reply was lost, but the call arrived.*logs2 +177/s);
    expect(hid.writes()).toHaveLength(1);
  });

  test('alerts are posted once, and resolved', async () => {
    const { type, pass, cards, first, hid } = await start();
    const titles = () =>
      cards()
        .map(({ text }) => text.replace(/ on .*/, ''))
        .sort();
    await type(first, '/hid alert subscribe');
    hid.fillPool('gold-1', 75);
    hid.failPart('410395', 'disk');
    await pass(70);
    expect(titles()).toEqual(['Critical: disk HDD00-01', 'Warning: pool gold-1']);

    hid.fillPool('gold-1', 50);
    hid.repairParts('410395', 'disk');
    await pass(35);
    expect(titles()).toEqual(['Resolved: disk HDD00-01', 'Resolved: pool gold-1']);
  });
});

test('a later release is administered through its own paths, and is not asked for fabrics', async () => {
  const { ask, carryOut, first, hid } = await startWorld({ linked: 'to every role', hid: { dialect: 'later' } });
  await carryOut('/hid server update db-3 --ip 192.0.2.33');
  await carryOut('/hid snmp update noc --port 1162');
  await carryOut('/hid mapping create app-team --role storage');
  expect(hid.writes().map(({ path }) => path)).toEqual([
    '/v1/compute/servers/3',
    '/v1/snmp-managers/noc',
    '/v1/security/account-domains/2/group-mappings',
  ]);
  expect(await ask(first, '/hid fabric delete fabric-a')).toContain('This server does not offer it');
  expect(hid.requests.filter(({ path }) => path.includes('fabrics'))).toEqual([]);
});
