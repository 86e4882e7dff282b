/*
 * Writes the fixtures in `first-release`. They prove something only if the release wrote them, so run this in a copy of
 * that commit, never in today's tree:
 *
 *   mkdir ../first-release && git archive dd59f6b | tar -x -C ../first-release
 *   cp -R test/upgrade ../first-release/test
 *   (cd ../first-release && npm ci && npx vitest run --config test/upgrade/write-first-release.config.ts)
 *   (cd ../first-release && npx vitest run test/upgrade)
 *   cp ../first-release/test/upgrade/first-release/* test/upgrade/first-release
 */
import { writeFile } from 'node:fs/promises';
import { DatabaseSync } from '@photostructure/sqlite';
import { expect, test } from 'vitest';
import type { Message } from '../../src/sandbox/slack/stand-in.ts';
import { textOf } from '../support/world.ts';
import { RUN_AT, SCHEDULED_SITES } from './scheduled-commands.ts';
import { fixture, type Happening, IN_USE, type Site, type SiteWorld, startSite } from './site.ts';

// This file also runs in a checkout of the first release, so it imports nothing that has moved since.
const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

type Row = Record<string, unknown>;

const literal = (value: unknown) => (typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value));

/** SQL that both engines accept. */
function dump(file: string) {
  const db = new DatabaseSync(file);
  const select = (query: string): Row[] => db.prepare(query).all();
  const objects = select("select type, name, sql from sqlite_master where name not like 'sqlite_%' order by rowid");
  // The audit log repeats each request, which would be a third of the fixtures' size.
  const requests = new Map(select('select request, id from changes').map(({ request, id }) => [request, id]));

  function valuesOf(table: unknown, row: Row) {
    // The lease names the machine that held it.
    const values = Object.values(table === 'lease' ? { ...row, host: '', pid: 0 } : row).map((value) =>
      table === 'audit' && requests.has(value)
        ? `(select request from changes where id = ${literal(requests.get(value))})`
        : literal(value),
    );
    return `(${values.join(',')})`;
  }

  const inserts = objects.flatMap(({ type, name }) => {
    const rows = type === 'table' ? select(`select * from "${name}" order by rowid`) : [];
    return rows.length > 0
      ? `insert into "${name}" values\n${rows.map((row) => valuesOf(name, row)).join(',\n')};\n`
      : [];
  });
  expect(select('select name from kysely_migration').map(({ name }) => name)).toEqual(['001-first-release']);
  db.close();
  return { schema: objects.map(({ sql }) => `${sql};\n`).join(''), rows: inserts.join('') };
}

/** Only a message whose buttons are to be pressed needs its blocks. */
function posted(name: string, { ts, channel, text, blocks, metadata, visibleTo }: Message, whole: boolean): Happening {
  const message = { ts, channel, text, visibleTo, ...(whole && { blocks, metadata }) };
  return { at: Math.floor(Number(ts)) * 1000, name, message };
}

async function save({ name }: Site, { stop, hid, clock, environment }: SiteWorld, happenings: Happening[]) {
  await stop();
  const jobs = hid.estate.jobs.filter(({ parentId, user }) => parentId === null && user === hid.account.username);
  expect(hid.writes()).toHaveLength(jobs.length);
  const calls = hid.writes().map(({ method, path, body }, index) => ({
    at: jobs[index]?.startedAt ?? 0,
    call: { method, path, body },
    jobId: jobs[index]?.id,
  }));
  const inOrder = [...happenings, ...calls, { at: clock.now(), stopped: true }].sort((a, b) => a.at - b.at);

  const { schema, rows } = dump(environment.DATABASE_URL);
  await writeFile(fixture('schema.sql'), schema);
  await writeFile(fixture(`${name}.sql`), rows);
  await writeFile(fixture(`${name}.jsonl`), inOrder.map((each) => `${JSON.stringify(each)}\n`).join(''));
}

test(IN_USE.name, async () => {
  const world = await startSite(IN_USE);
  const { ask, type, click, request, pass, card, clock, hid, slack } = world;
  const { security, first, second, engineer, reports } = world;
  const happenings: Happening[] = [];
  const messages: Record<string, Message> = {};
  function control(name: 'failPart' | 'fillPool', ...args: unknown[]) {
    happenings.push({ at: clock.now(), control: name, args });
    Reflect.apply(hid[name], hid, args);
  }
  async function skip(ms: number) {
    clock.jump(ms);
    await pass();
  }

  for (const link of [
    '@storage-admin-1 san-ops',
    '@storage-admin-2 san-ops',
    '@oncall san-platform',
    '@engineer --requester',
  ])
    expect(await ask(security, `/hid access link ${link}`)).toContain('Done');

  for (let day = 1; day <= 8; day++) {
    control('fillPool', 'gold-1', 55 + day / 2);
    await skip(DAY);
  }
  clock.jump(Date.parse('2026-03-10T10:00Z') - clock.now());

  await type(first, '/hid alert subscribe --mention @oncall');
  await type(first, '/hid alert subscribe --kind capacity --level critical', reports);
  await type(first, '/hid capacity schedule wednesday 09:00', reports);
  await type(first, '/hid alert silence 440712 --for 4h --reason "Firmware upgrade"');
  control('failPart', '410395', 'battery');
  await skip(5 * MINUTE);
  messages['acknowledged alert'] = card();
  await click(second, card(), 'Acknowledge');
  control('failPart', '410395', 'fan');
  control('failPart', '440712', 'cache');
  await skip(5 * MINUTE);
  messages['firing alert'] = card();

  messages.succeeded = await request(first, '/hid volume create finished --size 10G --pool gold-1');
  messages.lock = await request(first, '/hid volume lock ora_redo1 --reason "Production database"');
  messages.cancelled = await request(first, '/hid volume delete build_cache1');
  await click(first, messages.cancelled, 'Withdraw');
  messages.expired = await request(first, '/hid volume delete build_cache2 --at 1m');
  await skip(2 * MINUTE);

  hid.inject({ method: 'POST', path: '/volume', fault: 'lose-reply' });
  const recover = hid.inject({ path: '/jobs', times: Infinity, fault: { status: 503 } });
  messages['outcome unknown'] = await request(first, '/hid volume create unheard --size 10G --pool gold-1');
  await pass();
  recover();
  await skip(2 * MINUTE);

  messages['to approve'] = await request(first, '/hid volume delete ora_old --reason Migrated');
  messages['to reject'] = await request(first, '/hid volume delete build_cache3');
  messages['self-service'] = await request(engineer, '/hid volume attach ora_tmp1 --to db-3');
  messages.scheduled = await request(first, '/hid volume delete ora_tmp2 --at 12:00');
  await click(second, messages.scheduled, 'Approve');
  messages['to withdraw'] = await request(first, '/hid volume rename build_cache4 withdrawn --at 12:00');
  messages.planned = await type(first, '/hid volume rename build_cache5 confirmed');
  messages.held = await request(first, '/hid volume expand ora_tmp3 --size +50G --at 1m');
  messages.running = await request(first, '/hid volume create batch --size 10G --count 4 --pool gold-1');
  messages.freeze = await request(first, '/hid freeze on --until 10:30 --reason "Quarter close"');
  messages['scheduled freeze'] = await request(first, '/hid freeze on --at 13:00 --until 15:00 --reason "Power work"');
  await skip(MINUTE);
  await pass();

  slack.inject({ method: 'chat.postMessage', times: Infinity, fault: { retryAfter: 60 } });
  await type(first, '/hid volume delete build_cache6 --at 12:00 --yes');
  await type(first, '/hid alert test', reports);
  await pass(2);

  expect(textOf(messages.held)).toContain('frozen');
  expect(messages.running.text).toMatch(/^Running/);
  expect(messages['outcome unknown'].text).toMatch(/^Outcome unknown/);
  const withButtons = (message: Message) => JSON.stringify(message.blocks).includes('"button"');
  happenings.push(...Object.entries(messages).map(([name, message]) => posted(name, message, withButtons(message))));
  await save(IN_USE, world, happenings);
});

test.for(SCHEDULED_SITES)('$name', async (site) => {
  const world = await startSite(site);
  const { type, click, request, carryOut, pass, security, first, second } = world;
  for (const { name } of [first, second]) {
    for (const group of ['san-ops', 'san-platform', 'san-security'])
      await type(security, `/hid access link @${name} ${group}`);
  }
  const cards = new Map<string, Message>();
  for (const line of site.before ?? []) cards.set(line, await carryOut(`/hid ${line}`));

  for (const line of Object.keys(site.commands)) {
    const card = await request(first, line.includes('--at ') ? `/hid ${line}` : `/hid ${line} --at ${RUN_AT}`);
    if (card.text.startsWith('Awaiting approval')) await click(second, card, 'Approve');
    await pass(5);
    expect(card.text).toMatch(/^Scheduled/);
    cards.set(line, card);
  }
  await save(
    site,
    world,
    [...cards].map(([line, card]) => posted(line, card, false)),
  );
});
