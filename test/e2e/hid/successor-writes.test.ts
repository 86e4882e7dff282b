import { describe, expect, test } from 'vitest';
import { buttonsOf, startWorld, textOf } from '../../support/world.ts';

const onCurrent = () =>
  startWorld({ linked: 'to every role', hid: { dialect: 'current' }, settings: { HIDBOT_RATE_LIMIT: '1000' } });

const PROTECT = '--size 1G --pool gold-1 --attach db-3 --protect snapshot';
const ARRAY_OF_2018 = { model: 'VSP G700', firmware: '88-03-01-60/00' };

describe('protection', () => {
  test("a schedule is read in the person's zone, shown in both, and sent in UTC", async () => {
    const { slack, storeLinks, type, click, pass, card, hid } = await onCurrent();
    const person = slack.addPerson({ name: 'aiko', tz: 'Asia/Tokyo' });
    await storeLinks([{ subject: { id: person.id, name: person.name, kind: 'person' }, group: 'san-ops' }]);
    const plan = await type(person, `/hid volume create vault ${PROTECT} --schedule "weekly mon,thu 02:00"`);
    expect(textOf(plan)).toContain(
      'every Monday and Thursday at 02:00 in Asia/Tokyo, which is every Sunday and Wednesday at 17:00 UTC',
    );
    await click(person, plan, 'Confirm');
    await pass();
    expect(card().text).toMatch(/^Succeeded/);
    expect(hid.estate.replicationGroups.at(-1)?.schedule).toMatchObject({ dayOfWeek: ['SUN', 'WED'], hour: 17 });
  });

  test.for([
    ['current', 'pay.data@site-one_long_name_9', '', 'pay_data_site-one_long_nam'],
    ['current', 'ds01', '--count 2', 'ds01'],
    ['2015', 'ds01', '--count 2', 'ds01'],
  ] as const)('on %s, the group of %s %s is named %s', async ([dialect, name, flags, group]) => {
    const { carryOut, hid } = await startWorld({ hid: { dialect } });
    await carryOut(`/hid volume create ${name} ${flags} ${PROTECT} --schedule "daily 02:00"`);
    expect(hid.estate.replicationGroups.at(-1)?.name).toBe(group);
  });

  test('a bad name, interval or group is refused before any volume is made', async () => {
    const { ask, first } = await onCurrent();
    for (const [flags, reason] of Object.entries({
      '--schedule "every 24h"': 'An interval is 1 to 23 hours',
      '--schedule hourly --replication-group a.b': 'at most 26 letters, digits, _ and -',
      [`--schedule hourly --replication-group ${'a'.repeat(27)}`]: 'at most 26 letters, digits, _ and -',
      '--schedule hourly --replication-group CRM_snap': 'join it with --replication-group-id 1',
      '--replication-group-id 2': 'hr_clone is not a snapshot group',
      '--replication-group-id 9': 'has no replication group 9. Choose 1 (crm_snap).',
    }))
      expect.soft(await ask(first, `/hid volume create vault ${PROTECT} ${flags}`), flags).toContain(reason);
  });

  test("a plan to join a group shows that group's settings", async () => {
    const { ask, carryOut, first } = await onCurrent();
    await carryOut(`/hid volume create vault ${PROTECT} --schedule "daily 02:00" --copies 7`);
    expect(await ask(first, `/hid volume create vault2 ${PROTECT} --replication-group-id 3`)).toContain(
      'joining replication group 3 (vault), whose own settings apply: 7 snapshots, every day at 02:00 UTC',
    );
  });
});

describe('labels', () => {
  test('one that the array would not take is refused, wherever it is given', async () => {
    const { ask, first } = await onCurrent();
    for (const line of [
      'volume create a+b --size 1G --pool gold-1',
      'volume create a+b --size 1G --pool gold-1 --count 2',
      'volume rename ora_old a+b',
      'volume import --rows "Name,Size,Pool\na+b,1G,gold-1"',
      'pool create a+b --system 410395 --parity-groups 3-2',
      'pool update gold-1 --name a+b',
      'pool expand gold-1 --parity-groups 3-2 --name a+b',
    ])
      expect.soft(await ask(first, `/hid ${line}`), line).toContain('spaces and _ . @ -, and this has "+"');
    expect(await ask(first, '/hid volume import --rows "Name,Size,Pool\n-a,1G,gold-1"')).toContain(
      'cannot begin with -',
    );
    expect(await ask(first, '/hid pool update gold-1 --name HSA-reserved-1')).toContain("marks a pool as HID's own");
  });

  test('the refusal offers a name that would do, and a form shows it at the name', async () => {
    const { type, form, first } = await onCurrent();
    const line = '/hid volume create a+b --size 1G --pool gold-1';
    expect(buttonsOf(await type(first, line))).toContain('Use a_b');
    const opened = await form(first, `${line} --form`);
    await opened.submit();
    expect(opened.errors).toEqual({ Name: expect.stringContaining('this has "+"') });
  });

  test('HID takes any sign, and so does the newest firmware, though only in ASCII', async () => {
    const original = await startWorld();
    await original.carryOut('/hid volume rename ora_old é+b');
    expect(original.hid.volume('é+b')?.id).toBe(16);

    const { ask, carryOut, first, hid } = await onCurrent();
    Object.assign(hid.estate.systems[0], ARRAY_OF_2018);
    await carryOut('/hid volume rename ora_old a+b');
    expect(await ask(first, '/hid volume rename ora_tmp1 é+b')).toContain('only ASCII characters, and this has "é"');
  });
});

describe('pools', () => {
  test.for(['FULL', 'SUSPENDED', 'FAILED'] as const)('one that is %s gets no new volume', async (fault) => {
    const { ask, first, hid } = await onCurrent();
    hid.addVolume({ label: 'made', pool: 'silver-2', size: 2 ** 30 });
    for (const pool of hid.estate.pools) if (['gold-1', 'silver-2'].includes(pool.label)) pool.fault = fault;
    for (const line of [
      'volume create logs --size 1G --pool gold-1',
      'volume create logs --size 1G --tier Gold',
      'volume import --rows "Name,Size,Pool\nlogs,1G,gold-1"',
    ])
      expect
        .soft(await ask(first, `/hid ${line}`), line)
        .toContain(`gold-1 is ${fault.toLowerCase()}, so it takes no new`);
    expect(await ask(first, '/hid volume create logs --size 1G --tier HDP --system 440712')).toContain(
      'Pool: bronze-1',
    );
    expect(
      await ask(first, '/hid volume import --rows "Name,Size,Pool\nmade,1G,silver-2\nlogs,1G,bronze-1"'),
    ).toContain('Plan: Import 1 volume');
  });

  test('a create is not sent once its pool has filled', async () => {
    const { type, click, pass, card, first, hid } = await onCurrent();
    const plan = await type(first, '/hid volume create logs --size 1G --pool gold-1');
    hid.estate.pools[0].fault = 'FULL';
    await click(first, plan, 'Confirm');
    await pass();
    expect([textOf(card()), hid.writes()]).toEqual([expect.stringMatching(/Stale.*gold-1 is full/s), []]);
  });

  test('an update keeps active flash and the suspension of snapshots', async () => {
    const { carryOut, hid } = await onCurrent();
    const kept = { activeFlashEnabled: true, suspendSnapshot: false };
    Object.assign(hid.estate.pools[0], kept);
    await carryOut('/hid pool update gold-1 --warning 75');
    expect(hid.estate.pools[0]).toMatchObject({ ...kept, thresholds: [75, 80] });
  });

  test('an array of 2018 is sent no subscription limit', async () => {
    const { ask, carryOut, first, hid } = await onCurrent();
    Object.assign(hid.estate.systems[0], ARRAY_OF_2018);
    expect(await ask(first, '/hid pool update silver-1 --limit 300')).toContain('no subscription limit to set');
    await carryOut('/hid pool update silver-1 --warning 75');
    const create = '/hid pool create gold-2 --system 410395 --parity-groups 3-2';
    expect(await ask(first, `${create} --dry-run`)).toContain('Subscription limit: none');
    await carryOut(create);
    await carryOut('/hid pool expand gold-2 --size 1G');
    expect(JSON.stringify(hid.writes().map(({ body }) => body))).not.toContain('subscriptionLimit');
  });
});

test('an SNMP manager has a password for each protocol that is on, and for no other', async () => {
  const { ask, carryOut, first, hid } = await onCurrent();
  const add = '/hid snmp add lab --address 192.0.2.162 --user traps';
  expect(await ask(first, `${add} --auth-password secret:fresh`)).toContain('AES needs a password');
  expect(await ask(first, `${add} --auth-protocol NO_AUTH --auth-password secret:fresh`)).toContain(
    'NO_AUTH takes no password',
  );
  expect(await ask(first, '/hid snmp update noc --auth-protocol NO_AUTH')).toContain('Privacy needs authentication');
  expect(await ask(first, '/hid snmp update noc --privacy-protocol AES_128')).toContain('nothing to change');

  expect(await ask(first, `${add} --auth-protocol NO_AUTH --dry-run`)).toContain('will not be encrypted');
  await carryOut(`${add} --auth-protocol NO_AUTH`);
  expect(await ask(first, '/hid snmp update lab --auth-protocol MD5')).toContain('MD5 needs a password');
  await carryOut(
    '/hid snmp update lab --auth-protocol MD5 --auth-password secret:fresh --privacy-protocol TRIPLE_DES --privacy-password secret:nas',
  );
  expect(hid.estate.snmpManagers.at(-1)).toMatchObject({
    address: '192.0.2.162',
    user: { username: 'traps', authProtocol: 'MD5', privacyProtocol: 'TRIPLE_DES' },
  });
});

test.for(['3.0', 'current'] as const)('on %s, only a command device is taken for one', async (dialect) => {
  const { ask, first } = await startWorld({ hid: { dialect } });
  expect(await ask(first, '/hid volume delete cmd_dev')).toContain('is a command device');
  expect(await ask(first, '/hid volume delete ora_old')).toContain('Plan: Delete ora_old');
});

test('an active-active volume is not attached', async () => {
  const { ask, first } = await onCurrent();
  expect(await ask(first, '/hid volume attach gad_quorum_db --to db-3')).toContain(
    'is the secondary of an active-active pair, so it cannot be attached',
  );
});
