import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { streamAuditEntries } from '../../../src/audit/search.ts';
import { verifyAuditHashChain } from '../../../src/audit/verify.ts';
import { HOUR } from '../../../src/runtime/clock.ts';
import { Store } from '../../../src/store/store.ts';
import { SECRETS, startWorld, textOf, type World } from '../../support/world.ts';

const DELETE = '/hid volume delete ora_old';

async function databaseOf({ environment }: World) {
  const store = await Store.open(environment.DATABASE_URL);
  onTestFinished(() => store.close());
  return { db: store.db, entries: () => store.db.selectFrom('audit').selectAll().orderBy('seq').execute() };
}

test('a change is recorded from plan to outcome, with who, when, where, the plan and the job', async () => {
  const world = await startWorld({ linkedByCommand: true });
  const { request, type, click, pass, clock, slack, channel, first, second, hid } = world;
  const askedAt = clock.now();
  const card = await request(first, `${DELETE} --reason migrated`);
  const id = /Change (\w{7})/.exec(textOf(card))?.[1];
  await pass(60);
  const [approvedAt, elsewhere] = [clock.now(), slack.addChannel({ name: 'elsewhere' })];
  await click(second, await type(second, `/hid change show ${id}`, elsewhere), 'Approve');
  await pass();

  const { db, entries } = await databaseOf(world);
  const trail = (await entries()).filter(({ change_id }) => change_id === id);
  const entry = (name: string) => trail.find(({ event }) => event === name);
  expect(trail.map(({ event }) => event).join()).toBe(
    'planned,confirmed,awaiting approval,approved,ready,submitting,sent,running,succeeded',
  );
  expect(entry('confirmed')).toMatchObject({ actor_id: first.id, at: askedAt, channel: channel.id });
  expect(entry('approved')).toMatchObject({ actor_id: second.id, at: approvedAt, channel: elsewhere.id });
  expect(JSON.parse(entry('planned')?.detail ?? '')).toMatchObject({
    reason: 'migrated',
    plan: { title: 'Delete ora_old', calls: [{ write: { method: 'DELETE' } }] },
  });
  const jobId = /started job (\S+)\./.exec(world.threadOf(card).join())?.[1];
  expect(hid.estate.jobs.map((job) => job.id)).toContain(jobId);
  for (const name of ['sent', 'succeeded']) expect(entry(name)?.detail).toContain(jobId);
  expect(await verifyAuditHashChain(streamAuditEntries(db))).toMatchObject({ intact: true });
});

test('links, decisions and refusals are recorded under the person, and found by what they were about', async () => {
  const world = await startWorld({ linked: false });
  const { request, ask, click, channel, first, second, security, unlinked } = world;
  for (const { name } of [first, second]) await ask(security, `/hid access link @${name} san-ops`);
  await ask(unlinked, '/hid pool list');
  const card = await request(first, DELETE);
  await click(first, card, 'Approve');
  await click(second, card, 'Reject');
  await second.modal?.fill('Reason', 'Still in use');
  await second.modal?.submit();
  await click(first, await request(first, DELETE), 'Withdraw');
  await request(second, '/hid volume lock ora_old');
  await ask(first, DELETE);
  await request(second, '/hid freeze on --until 2h --reason close');
  await ask(first, '/hid volume rename ora_old stage');
  await ask(security, '/hid access unlink @storage-admin-2');

  const entries = (await (await databaseOf(world)).entries()).filter(
    ({ actor_id, event }) => actor_id !== 'hidbot' && event !== 'planned' && event !== 'confirmed',
  );
  expect(entries.map(({ actor_name, event, summary }) => `${actor_name} ${event} ${summary}`)).toEqual(
    [
      'security-admin applied Link storage-admin-1 to san-ops',
      'security-admin applied Link storage-admin-2 to san-ops',
      'unlinked refused You are not linked to a HID role, so you cannot run pool list',
      'storage-admin-1 refused Delete ora_old: You cannot approve your own request',
      'storage-admin-2 rejected Delete ora_old',
      'storage-admin-1 cancelled Delete ora_old',
      'storage-admin-1 refused Delete ora_old: ora_old is locked',
      'storage-admin-1 refused Rename ora_old to stage: Storage changes are frozen',
      'security-admin unlinked Unlink storage-admin-2 from san-ops',
    ].map((words) => expect.stringContaining(words)),
  );
  expect(new Set(entries.map((entry) => entry.channel))).toEqual(new Set([channel.id]));
  expect(entries.find(({ event }) => event === 'rejected')?.detail).toContain('Still in use');
  expect(await ask(first, '/hid audit list --resource ora_old --match refused')).toContain('3 audit entries');
});

test("a refused command's entry names its targets, however it was asked for", async () => {
  const { ask, form, request, linkedPerson, security, first, second, unlinked } = await startWorld();
  const engineer = await linkedPerson('engineer', '--requester');
  const id = /Change (\w{7})/.exec(textOf(await request(first, '/hid volume delete ora_tmp2')))?.[1];
  await ask(unlinked, '/hid volume detach ora_redo1,ora_redo2 --from db-2 --reason private');
  await ask(engineer, '/hid volume delete erp_data1 --form');
  await ask(engineer, '/hid access link @unlinked san-ops');
  await ask(engineer, '/hid user show sysadmin');
  await ask(engineer, `/hid change cancel ${id}`);
  const modal = await form(second, '/hid volume delete');
  await modal.choose('Volumes', 'ora_old');
  await ask(security, '/hid access unlink @storage-admin-2');
  await modal.submit();

  for (const [target, entry] of [
    ['ora_redo2', 'volume detach ora_redo1, ora_redo2 and db-2: You are not linked'],
    ['db-2', 'volume detach ora_redo1'],
    ['erp_data1', 'volume delete erp_data1: Only a Storage Administrator'],
    ['unlinked', 'access link unlinked and san-ops: Only a Security Administrator'],
    ['sysadmin', 'user show sysadmin: Only a'],
    ['ora_tmp2', 'Delete ora_tmp2: Only a Storage Administrator can stop'],
    ['ora_old', 'volume delete ora_old: You are not linked'],
  ]) {
    for (const flag of ['--resource', '--match'])
      expect(await ask(first, `/hid audit list ${flag} ${target}`), `${flag} ${target}`).toContain(entry);
  }
  expect(await ask(first, '/hid audit list --resource @unlinked')).toContain('access link unlinked');
  expect(await ask(first, `/hid audit list --change ${id} --person @engineer`)).toContain('1 audit entry');
});

test("a refused command's entry holds no word that may be a secret", async () => {
  const world = await startWorld();
  const lines = ['hunter2', 'user password hunter2', 'system add hunter2 --user x', `volume delete ${SECRETS.nas}`];
  for (const line of [...lines, 'user password sysadmin secret:hunter2'])
    await world.ask(world.unlinked, `/hid ${line}`);
  const entries = await (await databaseOf(world)).entries();
  expect(entries.map(({ resources }) => resources)).toEqual([...lines.map(() => '[]'), '["sysadmin"]']);
  expect(JSON.stringify(entries)).not.toMatch(/hunter2|planted/);
});

test('what cannot be recorded does not happen', async () => {
  const world = await startWorld({ linkedByCommand: true });
  const { request, ask, click, pass, errors, first, second, security, unlinked, hid } = world;
  const card = await request(first, DELETE);
  const { db } = await databaseOf(world);
  await sql`create trigger disk_full before insert on audit begin select raise(abort, 'disk full'); end`.execute(db);

  const answers = [
    textOf(await click(second, card, 'Approve')),
    await ask(security, '/hid access link @unlinked san-ops'),
    await ask(security, '/hid access unlink @storage-admin-2'),
  ];
  await sql`drop trigger disk_full`.execute(db);
  await pass();
  for (const answer of answers) expect(answer).toContain('a fault of its own');
  expect(errors.splice(0)).toHaveLength(3);
  expect([card.text, hid.writes()]).toEqual(['Awaiting approval: Delete ora_old', []]);
  expect(await ask(unlinked, '/hid whoami')).toContain('not linked');
  expect(await ask(second, '/hid whoami')).toContain('You are a Storage Administrator');
});

test('the database refuses to alter or remove an entry', async () => {
  const { db, entries } = await databaseOf(await startWorld({ linkedByCommand: true }));
  await expect(db.updateTable('audit').set({ actor_name: 'nobody' }).execute()).rejects.toThrow('append-only');
  await expect(db.deleteFrom('audit').execute()).rejects.toThrow('append-only');
  expect(await entries()).toMatchObject([{ actor_name: 'security-admin' }, { actor_name: 'security-admin' }]);
});

test("the list filters by person, resource and time, says how, and keeps to the reader's zone", async () => {
  const { request, ask, pass, clock, first, second, security } = await startWorld({ linkedByCommand: true });
  security.profile.tz = 'Asia/Tokyo';
  await request(first, '/hid volume rename ora_tmp1 stage');
  await pass();
  clock.jump(2 * HOUR);
  await request(second, '/hid volume expand ora_old --size +1G');
  await pass();
  clock.jump(HOUR / 2);

  const [RENAME, EXPAND] = ['Rename ora_tmp1', 'Expand ora_old'];
  const filters = {
    '--person @storage-admin-1': ['by storage-admin-1', RENAME],
    '--person STORAGE-ADMIN-2': ['by storage-admin-2', EXPAND],
    '--resource ora_tmp1': ['about ora_tmp1', RENAME],
    '--resource Stage': ['about Stage', RENAME],
    '--resource 410395:16': ['about 410395:16', EXPAND],
    '--resource 16': ['about 16', EXPAND],
    '--since 1h': ['since 2026-03-02 19:30', EXPAND],
    '--until 19:00': ['before 2026-03-02 19:00', RENAME],
  };
  for (const [filter, [title, change]] of Object.entries(filters)) {
    const list = await ask(security, `/hid audit list ${filter}`);
    expect([list.split('\n')[0], ...new Set(list.match(/(Rename|Expand) \w+/g))]).toEqual([
      `Audit entries ${title}`,
      change,
    ]);
  }
  expect(await ask(security, '/hid audit list --resource ora_tmp')).toMatch(/^No audit entries about ora_tmp/);
  expect(await ask(security, '/hid audit list --since 1h')).toMatch(/Time \(Asia\/Tokyo\).*2026-03-02 20:00/s);
});

test("volume show and job show name the people behind the bot's account, but not for a reused id", async () => {
  const { linkedPerson, request, ask, click, pass, first, second, hid } = await startWorld({ linkedByCommand: true });
  const card = await request(
    await linkedPerson('engineer', '--requester'),
    '/hid volume create logs --size 1G --pool gold-1',
  );
  await click(first, card, 'Approve');
  await pass();
  await request(second, '/hid volume rename logs journal');
  await pass();

  expect(await ask(first, '/hid volume show journal')).toMatch(
    /Created by: engineer, approved by storage-admin-1, .*\nLast change: Rename logs to journal, by storage-admin-2/,
  );
  expect(await ask(first, `/hid job show ${/HID job (\S+)/.exec(textOf(card))?.[1]}`)).toMatch(
    /Account: svc-slack\nRequested by: engineer, approved by storage-admin-1/,
  );

  const id = hid.volume('journal')?.id;
  hid.removeVolume('journal');
  expect(hid.addVolume({ label: 'other', pool: 'gold-1', size: 2 ** 30 }).id).toBe(id);
  await pass(120);
  expect(await ask(first, '/hid volume show other')).toMatch(/^Volume other(?!.*(Created by|Last change))/s);
  await request(second, '/hid volume expand other --size +1G');
  await pass();
  expect(await ask(first, '/hid volume show other')).toMatch(/^Volume other(?!.*Created by).*Last change: Expand/s);
});
