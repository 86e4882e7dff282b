import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { auditRowHash, recordAuditEvent } from '../../src/audit/record.ts';
import { streamAuditEntries } from '../../src/audit/search.ts';
import { verifyAuditHashChain } from '../../src/audit/verify.ts';
import { DAY } from '../../src/runtime/clock.ts';
import { Store } from '../../src/store/store.ts';
import { CLI } from '../support/process.ts';
import { temporaryFolder } from '../support/world.ts';

async function audit(cwd: string, ...args: string[]) {
  const env = { DATABASE_URL: 'audit.db' };
  const child = spawn(process.execPath, [...CLI, 'audit', ...args], { cwd, env });
  const [[status], output, errors] = await Promise.all([
    once(child, 'exit'),
    buffer(child.stdout).then(String),
    text(child.stderr),
  ]);
  return { status, output, errors };
}

/** Three entries, a day apart from 1 March, in a database whose owner has taken the guards off. */
async function logOfThree() {
  const folder = await temporaryFolder();
  const store = await Store.open(join(folder, 'audit.db'));
  onTestFinished(() => store.close());
  const actor = { id: 'U1', name: '@storage-admin' };
  for (const [day, summary] of ['=1+1', 'Rename "a", b\0\ud83d', '-2+3'].entries()) {
    const at = Date.parse('2026-03-01') + day * DAY;
    await store.transact((tx) => recordAuditEvent(tx, at, { event: 'planned', actor, summary }));
  }
  const { db } = store;
  for (const action of ['update', 'delete']) await sql`drop trigger ${sql.id(`audit_no_${action}`)}`.execute(db);
  const rows = await db.selectFrom('audit').selectAll().orderBy('seq').execute();
  return { folder, db, rows, head: rows.at(-1)?.hash ?? '' };
}

test('the export holds all that is needed to recompute the chain', async () => {
  const { folder, rows } = await logOfThree();
  const { status, output } = await audit(folder, 'export');
  const entries = output
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

  expect([status, entries]).toMatchObject([0, rows]);
  expect(entries[0].time).toBe('2026-03-01T00:00:00.000Z');
  expect(entries.map((entry, index) => auditRowHash(entry, entries[index - 1]?.hash ?? ''))).toEqual(
    rows.map(({ hash }) => hash),
  );
});

test('the CSV export keeps to the dates, and holds nothing that a spreadsheet would run', async () => {
  const { folder } = await logOfThree();
  const { output } = await audit(folder, 'export', '--format', 'csv', '--since', '2026-03-01', '--until', '2026-03-03');
  expect(output.trimEnd().split('\r\n')).toEqual([
    '\uFEFFseq,time,event,actor_id,actor_name,channel,change_id,summary,resources,detail,at,hash',
    expect.stringContaining("1,2026-03-01T00:00:00.000Z,planned,U1,'@storage-admin,,,'=1+1,"),
    expect.stringContaining(',"Rename ""a"", b\uFFFD\uFFFD",'),
  ]);
});

test('verify passes a sound log, and with the hash that it gave finds the end cut off', async () => {
  const { folder, db, head } = await logOfThree();
  const { status, output } = await audit(folder, 'verify');
  expect([status, output.trimEnd().split('\n').at(-1)]).toEqual([0, head]);
  expect(output).toMatch(/intact: 3 entries.*Without --anchor/s);

  await db.deleteFrom('audit').where('seq', '=', 3).execute();
  expect(await audit(folder, 'verify', '--anchor', head)).toMatchObject({
    status: 1,
    errors: expect.stringContaining('cut short or rewritten'),
  });
});

test('verify fails on an altered entry and on a removed one, and names it', async () => {
  const { folder, db } = await logOfThree();
  await db.updateTable('audit').set({ actor_name: 'someone else' }).where('seq', '=', 2).execute();
  const broken = (problem: string) => ({ status: 1, output: '', errors: `The audit log is broken. ${problem}\n` });
  expect(await audit(folder, 'verify')).toEqual(broken('Entry 2 does not match its hash.'));

  await db.deleteFrom('audit').where('seq', '=', 2).execute();
  expect(await audit(folder, 'verify')).toEqual(broken('Entry 2 is missing: the next is 3.'));
});

test('the hash covers every column, and an older anchor holds as the log grows', async () => {
  const { db, rows } = await logOfThree();
  expect(await verifyAuditHashChain(streamAuditEntries(db), rows[0]?.hash)).toMatchObject({ intact: true, entries: 3 });
  for (const [column, value] of Object.entries(rows[1] ?? {}).filter(([name]) => name !== 'seq')) {
    const set = (to: unknown) => sql`update audit set ${sql.id(column)} = ${to} where seq = 2`.execute(db);
    await set(1);
    expect(await verifyAuditHashChain(streamAuditEntries(db)), column).toMatchObject({ intact: false });
    await set(value);
  }
});

test('a missing database and a mistyped anchor are reported as that, and not as a sound or broken log', async () => {
  const folder = await temporaryFolder();
  const results = await Promise.all([audit(folder, 'verify'), audit(folder, 'verify', '--anchor', '3fa9')]);
  expect(results).toMatchObject([
    { status: 1, errors: expect.stringContaining('There is no database at') },
    { status: 1, errors: expect.stringContaining('64 hexadecimal digits') },
  ]);
  expect(await readdir(folder)).toEqual([]);
});
