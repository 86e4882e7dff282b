import { DatabaseSync } from '@photostructure/sqlite';
import { Kysely, Migrator, sql } from 'kysely';
import { expect } from 'vitest';
import { findDamagedRows } from '../../src/app/find-damaged-rows.ts';
import { streamAuditEntries } from '../../src/audit/search.ts';
import { verifyAuditHashChain } from '../../src/audit/verify.ts';
import type { Message } from '../../src/sandbox/slack/stand-in.ts';
import { databaseEngineOf } from '../../src/store/engine.ts';
import { migrationsFor } from '../../src/store/migrations/migrate.ts';
import { openKyselyDialect, Store } from '../../src/store/store.ts';
import { newDatabase } from '../support/database.ts';
import { temporaryFolder } from '../support/world.ts';
import { fixtureText, type Happening, type Release, type Site, type SiteWorld, startSite } from './site.ts';

async function loadSqlite(file: string, rows: string, release: Release) {
  const db = new DatabaseSync(file);
  db.exec(`pragma journal_mode = wal; begin; ${await fixtureText(release, 'schema.sql')} ${rows} commit`);
  db.close();
}

const loadPostgres = (url: string, rows: string, release: Release) =>
  withUnmigrated(url, async (db) => {
    await migrateTo(db, url, release.lastMigration);
    await sql`truncate gate, lease, kysely_migration, kysely_migration_lock`.execute(db);
    await sql.raw(rows).execute(db);
    await sql`select setval(pg_get_serial_sequence('outbox', 'seq'), max(seq)) from outbox`.execute(db);
  });

export async function startJob({ hid }: SiteWorld, { call, jobId }: Extract<Happening, { jobId: string }>) {
  const login = await fetch(`${hid.url}/v1/security/tokens`, {
    method: 'POST',
    headers: { authorization: `Basic ${btoa(`${hid.account.username}:${hid.account.password}`)}` },
  });
  const reply = await fetch(hid.url + call.path, {
    method: call.method,
    headers: { 'x-auth-token': login.headers.get('x-auth-token') ?? '', 'content-type': 'application/json' },
    body: JSON.stringify(call.body),
  });
  expect(reply.status, await reply.text()).toBe(202);

  // The simulator's ids are random, and the audit log's hashes cover the one that it gave the release.
  const given = hid.estate.jobs.findLast(({ parentId }) => parentId === null)?.id;
  for (const job of hid.estate.jobs) {
    if (job.id === given) job.id = jobId;
    if (job.parentId === given) job.parentId = jobId;
  }
}

async function post(world: SiteWorld, { message }: Extract<Happening, { name: string }>, threadTs?: string) {
  const { slack, first, channel, reports } = world;
  const { ts: _ts, threadTs: _threadTs, visibleTo, ...content } = message;
  const reply = await fetch(slack.apiUrl + (visibleTo ? 'chat.postEphemeral' : 'chat.postMessage'), {
    method: 'POST',
    headers: { authorization: `Bearer ${slack.botToken}`, 'content-type': 'application/json; charset=utf-8' },
    body: JSON.stringify({ ...content, user: visibleTo, thread_ts: threadTs }),
  });
  expect(await reply.json()).toMatchObject({ ok: true });
  if (visibleTo) return first.ephemerals.at(-1) as Message;
  const cards = world.cards(content.channel === reports.id ? reports : channel);
  const parent = cards.find(({ ts }) => ts === threadTs);
  return (parent ? slack.thread(parent) : cards).at(-1) as Message;
}

/** Opens a database as it is, without migrating it. */
export async function withUnmigrated(url: string, work: (db: Kysely<unknown>) => Promise<unknown>) {
  const db = new Kysely<unknown>({ dialect: await openKyselyDialect(url) });
  await work(db).finally(() => db.destroy());
}

export async function migrateTo(db: Kysely<unknown>, url: string, name: string) {
  const provider = { getMigrations: async () => migrationsFor(databaseEngineOf(url)) };
  const { error } = await new Migrator({ db, provider }).migrateTo(name);
  if (error) throw error;
}

/**
 * Starts today's bot on a database that an earlier release wrote, with HID and Slack as that release left them.
 * `meanwhile` runs before anything has migrated the database.
 */
export async function upgrade(
  site: Site,
  meanwhile?: (database: string, world: SiteWorld) => Promise<unknown>,
  newDatabaseIn = newDatabase,
) {
  const world = await startSite(site, ':memory:');
  const { clock, hid } = world;
  await world.stop();

  const released = new Map<string, Message>();
  const timestamps = new Map<string, string>();
  for (const line of (await fixtureText(site.release, `${site.name}.jsonl`)).trim().split('\n')) {
    const happening: Happening = JSON.parse(line);
    clock.jump(happening.at - clock.now());
    if ('control' in happening) Reflect.apply(hid[happening.control], hid, happening.args);
    if ('call' in happening) await startJob(world, happening);
    if ('message' in happening) {
      const message = await post(world, happening, timestamps.get(happening.message.threadTs ?? ''));
      released.set(happening.name, message);
      timestamps.set(happening.message.ts, message.ts);
    }
  }

  // Slack chooses a message's timestamp, so the outbox is pointed at the new ones.
  const rows = (await fixtureText(site.release, `${site.name}.sql`)).replace(
    /(?<=')\d{10}\.\d{6}(?=')/g,
    (ts) => timestamps.get(ts) ?? ts,
  );
  const database = await newDatabaseIn(await temporaryFolder());
  await (databaseEngineOf(database) === 'postgres' ? loadPostgres : loadSqlite)(database, rows, site.release);
  world.environment.DATABASE_URL = database;
  await meanwhile?.(database, world);

  const messageNamed = (name: string) =>
    released.get(name) ?? expect.unreachable(`The fixture has no message "${name}".`);
  const earlierWrites = hid.writes().length;
  await world.start();
  return {
    ...world,
    /** The message that the release posted, by the name that the generator gave it. */
    released: messageNamed,
    writesSinceUpgrade: () => hid.writes().slice(earlierWrites),
    /** The first words of a card that the release posted, such as "Awaiting approval". */
    stateOf: (name: string) => messageNamed(name).text.split(':')[0],
    /** Takes a day of March 2026 and a time, such as `10T12:00`. */
    async skipTo(time: string) {
      clock.jump(Date.parse(`2026-03-${time}Z`) - clock.now());
      await world.pass(20);
    },
    /** The chain of hashes must be whole, and pass through the release's last entry. */
    async expectAuditIntact() {
      const lastReleasedHash = rows.match(/(?<=')[0-9a-f]{64}(?='\);)/)?.[0];
      expect(lastReleasedHash).toBeDefined();
      const store = await Store.open(world.environment.DATABASE_URL);
      const result = await verifyAuditHashChain(streamAuditEntries(store.db), lastReleasedHash);
      expect(await findDamagedRows(store.db, 'all').finally(() => store.close())).toEqual([]);
      expect(result).toMatchObject({ intact: true });
    },
  };
}
