import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buttonsOf, startWorld, textOf, type World } from '../../support/world.ts';

/** Lines that people type, each with what it should do. The cases are model-written, and their results model-labelled. */
const CASES = readFileSync(new URL('../../inputs/typed.tsv', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((row) => row.split('\t')[0]);

const same = (line: string) => ({ sameAs: line });
const SERVER = 'server create n1 --ip 192.0.2.77 --os';

const EXPECTED: Record<string, RegExp | { sameAs: string }> = {
  volumes: same('volume list'),
  'list volumes': same('volume list'),
  'show pools': same('pool list'),
  hosts: same('server list'),
  'lun list': same('volume list'),
  arrays: same('system list'),
  'nfs list': same('export list'),
  'smb list': same('share list'),
  'fs list': same('filesystem list'),
  alerts: same('alert list'),
  health: same('status'),
  'volume ora_old': same('volume show ora_old'),
  ora_old: same('find ora_old'),
  'volume list ora': same('volume list --match ora'),
  'volume list --match ora_*': /ora_redo1.*ora_tmp3.*\n8 volumes/s,
  'ldev show 0x10 --system 410395': same('volume show 16 --system 410395'),
  'volume show 0010 --system 410395': /could be volume 10 or 00:00:10.*\[ Use 10 \] \[ Use 00:00:10 \]/s,
  'system show prod-g400': same('system show 410395'),
  'server show db-1.corp.example.com': same('server show db-1'),
  'server show 203.0.113.21': same('server show db-1'),
  'create volume test1 --size 10G --tier Gold': same('volume create test1 --size 10G --tier Gold'),
  'volume create test1 100G --tier Gold': same('volume create test1 --size 100G --tier Gold'),
  'volume create test1 size=100G pool=gold-1': same('volume create test1 --size 100G --pool gold-1'),
  'volume create test1 --size 10Gi --tier gold --host db-1': same(
    'volume create test1 --size 10GiB --tier Gold --attach db-1',
  ),
  'volume create ds_01 --size 2T --count 3 --pool gold-1': /^Plan: Create ds_01 to ds_03\n/,
  'volume create ds --first-number 03 --count 2 --size 1T --pool gold-1': /^Plan: Create ds03 and ds04\n/,
  'volume map ora_old to db-3': same('volume attach ora_old --to db-3'),
  'volume unmap ora_redo1 from db-2': same('volume detach ora_redo1 --from db-2'),
  'volume attach ora_tmp1;ora_tmp2 --to db-3': /^Plan: Attach ora_tmp1 and ora_tmp2 to db-3/,
  'volume expand ora_old +50G': same('volume expand ora_old --size +50G'),
  'volume grow ora_old --by 50G': same('volume expand ora_old --size +50G'),
  'volume resize ora_old --size 300G': same('volume expand ora_old --size 300G'),
  'volume expand ora_old --size +20%': /^Plan: Expand ora_old to 240 GiB/,
  'volume rm ora_old': same('volume delete ora_old'),
  'volum show ora_old': /Nothing was run.*\[ Volume show ora_old \]/s,
  'volume create test1 -s 100G': /Did you mean --size\?.*\[ Volume create test1 --size 100G \]/s,
  'I need 500GB for db-1': /Nothing was run.*\[ Volume create --size 500GB --attach db-1 \]/s,
  [`${SERVER} esxi --wwn 10000090fa000401`]: /^Plan: .*OS: VMWARE_EX/s,
  [`${SERVER} "RHEL 9" --wwpns fc.20000090fa000401:10000090fa000401`]: /OS: LINUX.*WWPNs: 10:00:00:90:FA:00:04:01\n/s,
  [`${SERVER} linux --wwpns 20:00:00:90:fa:00:04:01 10:00:00:90:fa:00:04:01`]:
    /WWPNs: 10:00:00:90:FA:00:04:01\n.*node name/s,
  [`${SERVER} linux --wwpns 50:06:0E:80:16:43:1B:00`]: /^⚠️.*array/s,
  'find Network Address.............10000090FA532100': /db-1/,
  '*pool list*': same('pool list'),
  'export update builds --clients +10.2.0.5(rw)': /^Plan: .*10\.2\.0\.5\(rw\).*\/24/s,
};

const startBusyWorld = () => startWorld({ linked: 'to every role', settings: { HIDBOT_RATE_LIMIT: '1000' } });

/** An answer without what differs from one asking to the next. */
const comparable = (answer: string) => answer.replace(/Read as: .*\n/, '');

test('each line does what it should, and nothing is changed without a confirmation', async () => {
  const { ask, first, hid, cards } = await startBusyWorld();
  expect(Object.keys(EXPECTED)).toEqual(CASES);
  for (const [line, expected] of Object.entries(EXPECTED)) {
    const answer = await ask(first, `/hid ${line}`);
    if (expected instanceof RegExp) expect.soft(answer, line).toMatch(expected);
    else {
      expect.soft(answer, line).not.toMatch(/^⚠️/);
      expect.soft(comparable(answer), line).toBe(await ask(first, `/hid ${expected.sameAs}`));
    }
  }
  expect([hid.writes(), cards()]).toEqual([[], []]);
});

test('a change in other words shows its standard form, and needs the same approval', async () => {
  const { ask, request, first } = await startWorld();
  expect(await ask(first, '/hid unmap lun ora_redo1 from host db-2')).toMatch(
    /Read as: \/hid volume detach ora_redo1 --from db-2\nNeeds: 1 approval/,
  );
  expect((await request(first, '/hid rm volume ora_old')).text).toBe('Awaiting approval: Delete ora_old');
});

test("a near miss's button keeps the arguments, and never skips the plan", async () => {
  const { type, click, clock, first, hid } = await startWorld();
  const press = async (line: string) => {
    const refusal = await type(first, `/hid ${line}`);
    const label = buttonsOf(refusal)[0];
    await click(first, refusal, label);
    return textOf(first.modal ?? first.ephemerals.at(-1));
  };
  expect(await press('volume exapnd ora_old --size +1G --reason "CHG 1" --yes')).toMatch(
    /^Plan: Expand ora_old to 201 GiB.*Reason: CHG 1/s,
  );
  expect(await press('volume expand ora_odl --size +1G --yes')).toMatch(/^Plan: Expand ora_old/);
  expect(await press('volume show scratch')).toMatch(/^Volume scratch/);
  expect(await press('volume delete ora_redo1')).toMatch(/^Plan: Detach ora_redo1 from db-1 and db-2/);
  await press('I need 500GB for db-1');
  await clock.settle();
  expect([first.modal.value('Size'), first.modal.value('Attach to'), hid.writes()]).toEqual(['500GB', ['db-1'], []]);
});

test.for(['2015', 'current'] as const)(
  'on %s, a system has one name in answers, and commands take it',
  async (dialect) => {
    const { ask, carryOut, pass, first, hid } = await startWorld({ linked: 'to every role', hid: { dialect } });
    for (const line of [
      'volume list --system prod-g400',
      'pool list',
      'system list',
      'volume show ora_old',
      'volume delete ora_old',
      'find db-1',
      'luns on prod-g400',
    ])
      expect.soft((await ask(first, `/hid ${line}`)).replace(/prod-g400 +410395/, ''), line).not.toContain('410395');
    expect(await ask(first, '/hid alert silence prod-g400 --for 1h --reason upgrade')).toContain(
      'every alert from prod-g400',
    );
    await carryOut('/hid settings update PROD-G400 --name main');
    expect(await ask(first, '/hid pool list --system main')).toMatch(/gold-1.* main\b/);

    // A name that two systems have tells nobody which is meant.
    hid.estate.systems[1].nickname = 'main';
    await pass(16 * 60);
    expect(await ask(first, '/hid pool list')).toMatch(/gold-1.* 410395/);
    expect(await ask(first, '/hid system show main')).toContain('matches 2 systems');
  },
);

test.for(['2015', 'current'] as const)(
  'on %s, servers are found by other names, and numbers keep their zeros',
  async (dialect) => {
    const { ask, carryOut, first, hid } = await startWorld({ hid: { dialect } });
    for (const name of ['DB-3.corp.example.com', '203.0.113.23', '10:00:00:90:fa:53:23:01'])
      expect(await ask(first, `/hid volume attach ora_old --to ${name}`)).toMatch(/^Plan: Attach ora_old to db-3/);
    expect(await ask(first, '/hid volumes on db-1')).toContain('4 volumes');
    await carryOut('/hid volume create ds_09 --size 1G --count 2 --tier Gold');
    expect(await ask(first, '/hid volume create ds_ 1G in gold')).toContain('[ Use gold-1 ] [ Use any Gold pool ]');
    await carryOut('/hid volume create ds_ 1G x2 in gold-1');
    expect(hid.estate.volumes.map(({ label }) => label).filter((label) => label.startsWith('ds_'))).toEqual([
      'ds_09',
      'ds_10',
      'ds_11',
      'ds_12',
    ]);
  },
);

test('a list inside a setting is added to and taken from', async () => {
  const world: World = await startBusyWorld();
  const { ask, carryOut, first } = world;
  const clients = async () => /Clients: (.*)/.exec(await ask(first, '/hid export show builds'))[1];
  const before = await clients();
  await carryOut('/hid export update builds --clients +10.2.0.5(rw,norootsquash) +build-7(ro)');
  await carryOut('/hid export update builds --clients -build-7 +10.2.0.5(ro)');
  expect(await clients()).toBe(`10.2.0.5(ro), ${before}`);
  expect(await ask(first, '/hid export update builds --clients -nobody')).toContain('It does not have nobody');
  expect(await ask(first, `/hid export update builds --clients -10.2.0.5 -${before}`)).toContain(
    'opens it to every client',
  );

  await carryOut('/hid notification update 410395 --recipients a@example.com,b@example.com');
  await carryOut('/hid notification update 410395 --recipients -a@example.com,+c@example.com');
  expect(await ask(first, '/hid notification show 410395')).toContain('b@example.com, c@example.com');
  expect(await ask(first, '/hid notification update 410395 --recipients +nonsense')).toContain(
    'Recipients (--recipients)',
  );
});

test('a name that looks like a list, an id or a number is still that name', async () => {
  const { ask, first, hid } = await startWorld();
  for (const label of ['ora_old;ora_tmp1', '00A1']) {
    hid.addVolume({ label, pool: 'gold-1', size: 2 ** 30 });
    expect(await ask(first, `/hid volume expand ${label} --size +1G`)).toContain(`Plan: Expand ${label} to 2 GiB`);
  }
  expect(await ask(first, '/hid volume create sql2019 --count 2 --size 1G --pool gold-1')).toContain(
    'sql20191 and sql20192',
  );
  expect(await ask(first, '/hid disks dr-g600')).toBe(await ask(first, '/hid disk list --system dr-g600'));
});

test('a list of clients takes no stray flag, and an entry for everyone goes last', async () => {
  const { ask, first } = await startBusyWorld();
  expect(await ask(first, '/hid export update builds --clients 10.2.0.5 -y')).toContain('has no flag "-y"');
  expect(await ask(first, '/hid export update builds --clients +*(ro)')).toMatch(/\/24\(rw\)\W+\*\(ro\)/);
  expect(await ask(first, '/hid export update builds --clients +*.*.*.*(ro)')).toMatch(/\/24\(rw\)\W+\*\(ro\)/);
});

test('a refused change can be edited in its form, and a form keeps a time that is not one of its choices', async () => {
  const { type, click, form, ask, first } = await startBusyWorld();
  await click(first, await type(first, '/hid volume create logs --size 100T --pool gold-1'), 'Edit in the form');
  expect([first.modal.value('Name'), first.modal.value('Size')]).toEqual(['logs', '100T']);
  await first.modal.close();
  const silence = await form(first, '/hid alert silence prod-g400 --for 2h');
  expect([silence.value('System'), silence.value('For')]).toEqual(['prod-g400', '2h']);
  expect(
    await ask(first, `/hid ${SERVER} aix --wwpns 10000090fa000401`.replace('192.0.2.77', '10:00:00:90:fa:00:04:01')),
  ).toContain('is not an IP address');
});

test("a list that was asked for with a system's name keeps to that system on its next page", async () => {
  const { type, click, first } = await startWorld();
  const list = await type(first, '/hid disks dr-g600');
  expect(textOf(await click(first, list, 'Next'))).toMatch(/^Disks\n.*dr-g600.*\n21–40 of/s);
});

test('volume list --locked shows the locked volumes alone', async () => {
  const { ask, carryOut, first } = await startWorld();
  expect(await ask(first, '/hid volume list --locked')).toMatch(/^No locked volumes\n\/hid volume lock/);
  await carryOut('/hid volume lock ora_old ora_redo1');
  expect(await ask(first, '/hid volume list --locked')).toMatch(/\nora_redo1 .*\nora_old .*\n2 locked volumes/);
  expect(await ask(first, '/hid volume list --locked --server db-1')).toMatch(/\nora_redo1 .*\n1 locked volume/);
});
