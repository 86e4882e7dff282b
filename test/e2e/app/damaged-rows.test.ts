import { join } from 'node:path';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import { backUpDatabase } from '../../../src/operator/backup.ts';
import { checkDatabase } from '../../../src/operator/doctor/database.ts';
import { DAY, HOUR, MINUTE } from '../../../src/runtime/clock.ts';
import { Store } from '../../../src/store/store.ts';
import { startWorld, textOf, type World } from '../../support/world.ts';

async function withDatabaseOf(world: World) {
  const store = await Store.open(world.environment.DATABASE_URL);
  onTestFinished(() => store.close());
  return {
    ...world,
    run: (statement: string) => sql.raw(statement).execute(store.db),
    toldAdministrator: () => world.cards(world.slack.dmWith(world.security)).map(textOf),
    async get(path: string) {
      const response = await fetch(world.bot().url + path);
      return [response.status, await response.text()];
    },
  };
}

/** A site with something in every table. What is to be damaged concerns #other, `victim` and system 440712. */
async function busySite() {
  const world = await startWorld({ settings: { HIDBOT_ALERT_INTERVAL: '5m' } });
  const { type, request, click, skip, pass, linkedPerson, slack, first, second, hid } = world;
  const other = slack.addChannel({ name: 'other' });
  await linkedPerson('victim', 'san-ops');
  for (const where of [world.channel, other]) {
    await type(first, '/hid alert subscribe', where);
    await type(first, '/hid capacity schedule daily 08:00', where);
  }
  hid.failPart('440712', 'battery');
  await skip(5 * MINUTE);
  await type(first, '/hid alert silence 440712 --for 4d --reason firmware');
  await request(first, '/hid volume lock ora_tmp3');
  await click(second, await request(first, '/hid volume retire build_cache1'), 'Approve');
  await pass();
  const bystander = await request(first, '/hid volume expand ora_tmp1 --size +1G');
  return { ...(await withDatabaseOf(world)), bystander };
}

const RETIREMENT = "(select id from changes where command = 'volume retire')";
const lastRow = (table: string, where = '1 = 1') => `rowid = (select max(rowid) from ${table} where ${where})`;

/** Each table, with ways to damage one of its rows. */
const DAMAGE: Record<string, string[]> = {
  links: ["set linked_at = 'x' where subject_name = 'victim'", "set subject_kind = 'x' where subject_name = 'victim'"],
  changes: [
    `set request = '{' where id = ${RETIREMENT}`,
    `set status = 'null', state = 'running' where id = ${RETIREMENT}`,
    `set state = 'x' where id = ${RETIREMENT}`,
    `set state = 'awaiting approval', status = json_set(status, '$.expiresAt', 1e18) where id = ${RETIREMENT}`,
    `set due_at = 0, moved_at = 'x' where id = ${RETIREMENT}`,
    `set request = json_set(request, '$.plan.memo', 7), due_at = 0 where id = ${RETIREMENT}`,
  ],
  change_steps: [
    `set findings = '[' where change_id = ${RETIREMENT}`,
    `set position = 9 where change_id = ${RETIREMENT}`,
  ],
  change_decisions: [`set verdict = 'x' where change_id = ${RETIREMENT}`],
  locks: ["set volume = '{'", "set locked_at = 'x'"],
  alerts: ["set alert = '{'", "set course = '7'", "set started_at = 'x'"],
  subscriptions: [`set terms = '{"level":7}' where ${lastRow('subscriptions')}`],
  silences: ["set until = 'x'", "set scope = x'00'", "set reason = x'00'"],
  report_schedules: [
    `set timetable = '' where ${lastRow('report_schedules')}`,
    `set next_at = 'x' where ${lastRow('report_schedules')}`,
  ],
  outbox: [
    `set document = '{', due_at = 0 where ${lastRow('outbox', 'document is not null')}`,
    `set due_at = 'x' where ${lastRow('outbox', "subject like 'alert:%'")}`,
  ],
  audit: ["set detail = '{', resources = '{' where summary like 'Retire%' and event = 'planned'"],
  pool_samples: [`set used = 'x' where ${lastRow('pool_samples')}`],
};

/** These hold only what the bot works out again, so their damage may be gone before anyone is told. */
const PASSING_DAMAGE: Record<string, string[]> = {
  alert_posts: [`set unanswered_since = 'x' where ${lastRow('alert_posts')}`],
  watch: ["set state = '{'"],
  change_resources: [`set resource = '' where change_id = ${RETIREMENT}`],
  resource_claims: ["set resource = ''"],
  touches: ["set count = 'x'"],
  budgets: ["set full_at = 'x'"],
  expiring: ["set value = '{'"],
  gate: ["set commits = 'x'"],
  lease: ["set until = 'x', term = 'x'"],
};

const casesOf = (damage: Record<string, string[]>) =>
  Object.entries(damage).flatMap(([table, ways]) => ways.map((way) => [table, way] as const));

test('every table is damaged in one of these tests', async () => {
  const { run } = await withDatabaseOf(await startWorld());
  const { rows } = await run(
    "select name from sqlite_master where type = 'table' and name not like '%kysely%' and name not like 'sqlite%'",
  );
  expect(rows.map(({ name }) => name).sort()).toEqual(
    [...Object.keys({ ...DAMAGE, ...PASSING_DAMAGE }), 'freezes', 'damaged_rows'].sort(),
  );
});

test.for(casesOf({ ...DAMAGE, ...PASSING_DAMAGE }))(
  'everything else goes on after: update %s %s',
  async ([table, way]) => {
    const world = await busySite();
    const {
      bystander,
      run,
      get,
      toldAdministrator,
      ask,
      carryOut,
      skip,
      pass,
      cards,
      stop,
      start,
      first,
      second,
      hid,
    } = world;
    await stop();
    if (table === 'audit')
      for (const { name } of (await run("select name from sqlite_master where type = 'trigger'")).rows)
        await run(`drop trigger ${name}`);
    await run(`update ${table} ${way}`);
    const count = async () => (await run(`select count(*) as rows from ${table}`)).rows[0].rows;
    const before = await count();
    if (table in DAMAGE) {
      const named = new RegExp(`^${table.startsWith('change_') ? 'changes' : table} \\S`, 'm');
      const url = world.environment.DATABASE_URL;
      expect(await checkDatabase(url)).toMatchObject({ verdict: 'FAIL', detail: expect.stringMatching(named) });
      expect(await backUpDatabase(join(world.folder, 'backup.db'), world.environment)).toMatch(named);
    }
    await start();
    await pass();
    expect(bystander.text).toMatch(/^Succeeded/);

    await carryOut('/hid volume delete ora_old');
    hid.failPart('410395', 'fan');
    await skip(5 * MINUTE);
    expect(cards().at(-1).text).toMatch(/fan on prod-g400/);
    const reads = [
      'status',
      'change list',
      'change list --match build',
      'audit list --match build',
      'access list',
      'alert list',
    ];
    reads.push(
      'alert silences',
      'alert subscriptions',
      'capacity report',
      'volume list --retired',
      'volume show build_cache1',
    );
    for (const line of reads)
      expect.soft(await ask(second, `/hid ${line}`), line).not.toMatch(/fault of its own|NaN|Invalid/);
    await second.openHome();
    await world.clock.settle();
    expect(textOf(second.home)).toMatch(/Waiting for you.*fan on prod-g400.*Fullest pools/s);
    expect(await ask(first, '/hid volume delete ora_tmp3')).toContain('ora_tmp3 is locked');

    await skip(DAY);
    await skip(MINUTE);
    expect(cards().map(({ text }) => text)).toContain('Capacity report');
    expect((await get('/readyz'))[0]).toBe(200);
    if (table in PASSING_DAMAGE) return;
    expect(toldAdministrator()).toEqual([expect.stringContaining('hidbot has set aside 1 damaged row')]);
    expect(await count()).toBeGreaterThanOrEqual(before);
  },
);

test('a damaged retirement deletes nothing, its requester is told, and it goes on once it is mended', async () => {
  const { run, get, skip, pass, cards, threadOf, hid } = await busySite();
  const card = cards().find(({ text }) => text.includes('Retire'));
  await run(`update changes set status = 'x' || status where id = ${RETIREMENT}`);
  await skip(8 * DAY);
  expect(threadOf(card).at(-1)).toMatch(/^@storage-admin-1 The record of this change is damaged/);
  expect([hid.volume('build_cache1').label, (await get('/metrics'))[1]]).toEqual([
    'build_cache1',
    expect.stringContaining('hidbot_damaged_rows 1'),
  ]);

  await run(`update changes set status = substr(status, 2) where id = ${RETIREMENT}`);
  await skip(MINUTE);
  await pass();
  expect([card.text, (await get('/metrics'))[1]]).toEqual([
    'Waiting: Retire build_cache1',
    expect.stringContaining('hidbot_damaged_rows 0'),
  ]);
});

test('the administrators hear of damage that was found while Slack was failing', async () => {
  const { type, run, skip, toldAdministrator, slack, first } = await withDatabaseOf(await startWorld());
  await type(first, '/hid alert subscribe');
  const mend = slack.inject({ method: 'users.info', times: Infinity, fault: { status: 503 } });
  await run("update subscriptions set terms = '{'");
  await skip(MINUTE);
  mend();
  await skip(MINUTE);
  expect(toldAdministrator()).toEqual([expect.stringContaining('subscriptions C')]);
});

test('an app that Slack lets post nothing is not ready', async () => {
  const { type, get, pass, errors, slack, first } = await withDatabaseOf(await startWorld());
  slack.inject({ method: 'chat.postMessage', times: Infinity, fault: { error: 'missing_scope' } });
  await type(first, '/hid volume delete ora_old --yes');
  await pass(150);
  expect(await get('/readyz')).toEqual([503, expect.stringContaining('"posting to Slack":"failing"')]);
  errors.length = 0;
});

describe('a freeze that cannot be read', () => {
  test.for([
    ['', "update freezes set until = 'x'"],
    ['--at 10:00', "update changes set request = '{'"],
    ['--at 10:00', "update changes set state = 'x'"],
    ['--at 10:00', "update changes set request = json_set(request, '$.plan.memo', 'x')"],
  ])('holds until it is ended: %s %s', async ([timing, damage]) => {
    const { request, run, ask, carryOut, skip, first } = await withDatabaseOf(await startWorld());
    await request(first, `/hid freeze on --until 11:00 --reason audit ${timing}`);
    await run(damage);
    await skip(MINUTE);
    await skip(3 * HOUR);
    expect(await ask(first, '/hid volume expand ora_old --size +1G')).toContain('a freeze whose record is damaged');
    await carryOut('/hid freeze off');
    await carryOut('/hid volume expand ora_old --size +1G');
  });
});

test.for([
  ['polling alerts', 'watch'],
  ['posting to Slack', 'outbox'],
  ['posting capacity reports', 'report_schedules'],
])('when %s keeps failing, it shows in /readyz, the metrics and one DM', async ([work, table]) => {
  const { run, get, pass, toldAdministrator, errors } = await withDatabaseOf(await startWorld());
  await run(`alter table ${table} rename to lost`);
  await pass(200);
  expect(await get('/readyz')).toEqual([503, expect.stringContaining(`"${work}":"failing"`)]);
  expect((await get('/metrics'))[1]).toContain(`hidbot_background_work_failing{work="${work}"} 1`);

  await run(`alter table lost rename to ${table}`);
  await pass(60);
  expect((await get('/readyz'))[0]).toBe(200);
  expect(toldAdministrator().filter((text) => text.includes(work))).toEqual([
    expect.stringContaining(`hidbot keeps failing at ${work}.`),
    `hidbot is no longer failing at ${work}.`,
  ]);
  errors.length = 0;
});
