import { describe, expect, test } from 'vitest';
import { ALL_COMMANDS } from '../../../src/dispatch/catalogue.ts';
import { startWorld, textOf } from '../../support/world.ts';

const HID = { server: 'Hitachi Infrastructure Director', servers: '/v1/compute/0/servers', create: 'create-attach' };
const SUCCESSOR = { servers: '/v1/compute/servers', create: 'create-attach-protect' };

describe.each([
  { dialect: 'guide', ...HID },
  { dialect: '2015', ...HID },
  { dialect: 'march-2016', server: 'Storage Advisor (March 2016)', ...SUCCESSOR },
  { dialect: 'later', server: 'Storage Advisor (April 2016)', ...SUCCESSOR },
  { dialect: '2.2', server: 'Storage Advisor 2.2', ...SUCCESSOR },
  { dialect: '3.0', server: 'Storage Advisor 3.0', ...SUCCESSOR },
  { dialect: 'current', server: 'Ops Center Administrator', ...SUCCESSOR },
] as const)('in the $dialect dialect', ({ dialect, server, servers, create }) => {
  const start = () => startWorld({ hid: { dialect } });

  test('the server is recognised by reads alone, and lists are whole', async () => {
    const { ask, first, hid } = await start();
    expect(await ask(first, '/hid status')).toContain(`Server: ${server}`);
    expect(await ask(first, '/hid volume list')).toContain(`of ${hid.estate.volumes.length} volumes`);
    expect(await ask(first, '/hid pool list')).toMatch(/gold-1 +55% +9 TiB +20 TiB +Gold +118% +0 +prod-g400/);
    expect(await ask(first, '/hid server list')).toContain(`${hid.estate.servers.length} servers`);

    expect(hid.writes()).toEqual([]);
    const refused = hid.requests.filter(({ status = 0 }) => status >= 400).map(({ path }) => path);
    expect(refused).toEqual(servers === HID.servers ? ['/v1/product-version'] : []);
    expect(hid.requests.map(({ path }) => path)).toContain(servers);
    expect(hid.requests.some(({ path }) => path.includes('nextToken='))).toBe(
      servers !== HID.servers && dialect !== 'march-2016',
    );
  });

  test('volumes are created and attached, expanded, detached and, once approved, deleted', async () => {
    const { carryOut, threadOf, ask, first, hid } = await start();
    const groups = hid.estate.replicationGroups.length;
    const card = await carryOut('/hid volume create ora_data --size 500GiB --count 2 --tier Gold --attach db-1,db-2');
    expect(threadOf(card).at(-1)).toMatch(/ora_data2 +\d+ +00:00:\w\w +500 GiB +db-2 +CL1-B, CL2-B +5/);
    expect(hid.writes().map(({ path }) => path)).toEqual([`/v1/volume-manager/${create}`]);
    expect([hid.volume('ora_data1')?.poolId, hid.estate.replicationGroups.length]).toEqual([0, groups]);

    await carryOut('/hid volume expand ora_data1 --size +100GiB');
    expect(await ask(first, '/hid volume show ora_data1')).toMatch(/Size: 600 GiB.*Attached to: db-1 and db-2/s);
    expect(await ask(first, '/hid server volumes db-2')).toMatch(/ora_data1 +4 .*CL1-B, CL2-B/);
    expect(await ask(first, '/hid volume delete ora_data1')).toContain('is attached to db-1 and db-2');
    await carryOut('/hid volume detach ora_data1 --from db-1,db-2');
    await carryOut('/hid volume delete ora_data1');
    expect(hid.volume('ora_data1')).toBeUndefined();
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
    expect(threadOf(card).join('\n')).toMatch(/reply was lost, but the call arrived.*logs2 +\d+/s);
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

describe('telling the releases apart', () => {
  const VERSION = { path: '/v1/product-version', times: Infinity };

  test.each([
    ['2015', { status: 500 }, 'Hitachi Infrastructure Director'],
    [
      '2015',
      { status: 200, body: '<html>Sign in</html>', contentType: 'text/html' },
      'Hitachi Infrastructure Director',
    ],
    ['march-2016', { status: 403 }, 'Storage Advisor (March 2016)'],
    ['current', { status: 200, body: '{"productVersionInfo":"unknown"}' }, 'Ops Center Administrator'],
    ['later', { status: 200, body: '{"productVersionInfo":"2.1.0"}' }, 'Storage Advisor (April 2016)'],
    ['2.2', { status: 200, body: '{"productVersionInfo":"2.10.1"}' }, 'Storage Advisor 2.2'],
    ['current', { status: 200, body: '{"productVersionInfo":"3.1.0"}' }, 'Ops Center Administrator'],
  ] as const)('%s is recognised though its version reads as %j', async (dialect, fault, name) => {
    const { ask, first, hid, restart } = await startWorld({ hid: { dialect } });
    hid.inject({ ...VERSION, fault });
    await restart();
    expect(await ask(first, '/hid status')).toContain(`Server: ${name}`);
  });

  test('a successor whose version cannot be read just now is not guessed at', async () => {
    const { ask, first, hid, restart } = await startWorld({ hid: { dialect: 'later' } });
    hid.inject({ ...VERSION, fault: { status: 502 } });
    await restart();
    expect(await ask(first, '/hid server list')).toContain('it is starting');
  });

  test('HID_RELEASE is taken without asking', async () => {
    const world = await startWorld({ hid: { dialect: 'march-2016' }, settings: { HID_RELEASE: 'March-2016' } });
    expect(await world.ask(world.first, '/hid server list')).toContain('11 servers');
    expect(world.hid.requests.map(({ path }) => path)).not.toContain(VERSION.path);
  });
});

describe('what a server cannot do', () => {
  const CREATE = 'volume create logs --size 10G --pool gold-1';

  test.each([
    [
      'current',
      [
        'fabric delete fabric-a',
        'share create',
        'export list',
        'help file',
        'fabric add --help',
        `${CREATE} --attach db-1 --protect full-copy --schedule "daily 02:00"`,
        `${CREATE} --attach db-1 --protect clone`,
        'snmp add noc-2 --address 192.0.2.162 --community secret:fresh',
      ],
    ],
    [
      'later',
      [
        `${CREATE} --saving compression`,
        'volume create --saving compression',
        'port update 410395:CL1-A --speed 32G',
        'server create k8s-3 --ip 192.0.2.9 --os linux --iqns iqn.1994-05.com.redhat:k8s-3',
      ],
    ],
    ['2.2', ['server create k8s-3 --ip 192.0.2.9 --os linux --iqns iqn.1994-05.com.redhat:k8s-3']],
    [
      '2015',
      ['port update 410395:CL1-A --speed 64G', `${CREATE} --saving deduplication`, 'snmp update noc --username traps'],
    ],
  ] as const)('is refused on %s before any plan or form', async (dialect, lines) => {
    const { ask, first, hid } = await startWorld({ linked: 'to every role', hid: { dialect } });
    for (const line of lines)
      expect.soft(await ask(first, `/hid ${line}`), line).toContain('This server does not offer it');
    expect(first.modal).toBeUndefined();
    expect(hid.requests.filter(({ path }) => /fabrics|\/file\//.test(path))).toEqual([]);
  });

  test.each([
    ['2015', /help file.*share/, /--saving|--iqns|--auth-password|Data saving|IQNs/],
    [
      'current',
      /--saving.*--iqns.*--auth-password.*Data saving.*IQNs/s,
      /help file|share ·|fabric ·|hid fabric|--community/,
    ],
  ] as const)('is left out of help and forms on %s', async (dialect, shown, hidden) => {
    const { ask, form, first } = await startWorld({ linked: 'to every role', hid: { dialect } });
    const pages = [];
    for (const line of ['help', 'help san', 'volume create --help', 'server create --help', 'snmp add --help'])
      pages.push(await ask(first, `/hid ${line}`));
    for (const line of ['volume create --zoning', 'server create']) {
      const opened = await form(first, `/hid ${line}`);
      pages.push(textOf(opened));
      await opened.close();
    }
    expect(pages.join('\n')).toMatch(shown);
    expect(pages.join('\n')).not.toMatch(hidden);
  });
});

test('the Monitoring role reads, acknowledges and silences, and changes nothing', async () => {
  const world = await startWorld({ linked: false, hid: { dialect: 'current' } });
  const { ask, click, pass, card, hid, security } = world;
  hid.addMapping('noc', 'MonitoringRole');
  await pass(31);
  const watcher = await world.linkedPerson('watcher', 'noc');
  expect(await ask(watcher, '/hid whoami')).toContain('You are a Monitoring user');
  expect(await ask(watcher, '/hid volume show ora_old')).toContain('200 GiB');

  await ask(security, '/hid alert subscribe');
  hid.failPart('410395', 'fan');
  await pass(35);
  expect(textOf(await click(watcher, card(), 'Acknowledge'))).toContain('Acknowledged');
  expect(await ask(watcher, '/hid alert silence 410395 --for 1h --reason repair')).toContain('Silenced');

  const allowed = ALL_COMMANDS.filter(
    (command) => command.kind !== 'read' && command.roles !== 'linked' && command.roles.includes('monitoring'),
  );
  expect(allowed.map(({ name }) => name)).toEqual(['alert acknowledge', 'alert silence', 'alert unsilence']);
  for (const line of ['volume create logs --size 1G --pool gold-1', 'volume lock ora_old', 'alert unsubscribe'])
    expect(await ask(watcher, `/hid ${line} --yes`)).toContain('Only a ');
  expect(hid.writes()).toEqual([]);
});
