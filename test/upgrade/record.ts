/*
 * Turns a world into a fixture. A fixture proves something only if its release wrote it, so run a generator in a copy
 * of the commit that `site.ts` gives for the release, never in today's tree. For the second release:
 *
 *   mkdir ../release && git archive 2b63236 | tar -x -C ../release
 *   cp -R test/upgrade ../release/test
 *   (cd ../release && npm ci && npx vitest run --config test/upgrade/write.config.ts write-second-release)
 *   cp ../release/test/upgrade/second-release/* test/upgrade/second-release
 *
 * This file runs in each of those copies, so it imports nothing that has moved since the first release.
 */
import { writeFile } from 'node:fs/promises';
import { DatabaseSync } from '@photostructure/sqlite';
import { expect } from 'vitest';
import type { Message } from '../../src/sandbox/slack/stand-in.ts';
import { type Control, fixture, type Happening, type Release, type Site, type SiteWorld } from './site.ts';

type Row = Record<string, unknown>;

const literal = (value: unknown) => (typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value));

/** SQL that both engines accept. */
function dump(file: string, { lastMigration }: Release) {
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
  expect(select('select max(name) as name from kysely_migration')[0]?.name).toBe(lastMigration);
  db.close();
  return { schema: objects.map(({ sql }) => `${sql};\n`).join(''), rows: inserts.join('') };
}

/** Only a message whose buttons are to be pressed needs its blocks. */
export function posted(
  name: string,
  { ts, threadTs, channel, text, blocks, metadata, visibleTo }: Message,
  whole: boolean,
): Happening {
  const message = { ts, threadTs, channel, text, visibleTo, ...(whole && { blocks, metadata }) };
  return { at: Math.floor(Number(ts)) * 1000, name, message };
}

export async function save(
  { name, release }: Site,
  { stop, hid, clock, environment }: SiteWorld,
  happenings: Happening[],
) {
  await stop();
  const jobs = hid.estate.jobs.filter(({ parentId, user }) => parentId === null && user === hid.account.username);
  expect(hid.writes()).toHaveLength(jobs.length);
  const calls = hid.writes().map(({ method, path, body }, index) => ({
    at: jobs[index]?.startedAt ?? 0,
    call: { method, path, body },
    jobId: jobs[index]?.id,
  }));
  const inOrder = [...happenings, ...calls, { at: clock.now(), stopped: true }].sort((a, b) => a.at - b.at);

  const { schema, rows } = dump(environment.DATABASE_URL, release);
  await writeFile(fixture(release, 'schema.sql'), schema);
  await writeFile(fixture(release, `${name}.sql`), rows);
  await writeFile(fixture(release, `${name}.jsonl`), inOrder.map((each) => `${JSON.stringify(each)}\n`).join(''));
}

/** Each under its name, and with its blocks if it has buttons. */
export function postedWithButtons(messages: Record<string, Message>) {
  const withButtons = (message: Message) => JSON.stringify(message.blocks).includes('"button"');
  return Object.entries(messages).map(([name, message]) => posted(name, message, withButtons(message)));
}

/** Gives a function that uses one of the simulator's controls, and adds that to the happenings. */
export const recordedControls =
  ({ clock, hid }: SiteWorld, happenings: Happening[]) =>
  (control: Control, ...args: unknown[]) => {
    happenings.push({ at: clock.now(), control, args });
    Reflect.apply(hid[control], hid, args);
  };
