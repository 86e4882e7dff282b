import { constants, existsSync } from 'node:fs';
import { chmod, copyFile, link, mkdtemp, open, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { sql } from 'kysely';
import { describeDamagedRows, findDamagedRows } from '../app/find-damaged-rows.ts';
import { streamAuditEntries } from '../audit/search.ts';
import { verifyAuditHashChain } from '../audit/verify.ts';
import { markAsRestored } from '../changes/guards/database-restore-hold.ts';
import { type Environment, parseSetting } from '../config.ts';
import { errorMessage } from '../runtime/error-message.ts';
import { databaseEngineOf } from '../store/engine.ts';
import { countWithNoun } from '../text/words.ts';
import { findSqliteDamage, withDatabase } from './database.ts';

/** Copies the database as it stands at one moment, while the bot runs. Returns what to tell the operator. */
export async function backUpDatabase(file: string, environment: Environment): Promise<string> {
  if (databaseEngineOf(environment.DATABASE_URL ?? '') === 'postgres')
    throw new Error('DATABASE_URL names PostgreSQL. Back it up with pg_dump, as in: pg_dump --format=custom --file=…');
  if (existsSync(file)) throw new Error(`${file} already exists, and a backup never overwrites. Give a new file name.`);

  // The copy gets its name only once it is checked, so an interrupted backup cannot pass for a whole one.
  const folder = await mkdtemp(join(dirname(file), '.hidbot-backup-')).catch((error: NodeJS.ErrnoException) => {
    throw new Error(`Cannot write in ${dirname(file)} (${error.code}). Give a folder that exists and is writable.`);
  });
  try {
    const draft = join(folder, 'draft.db');
    await withDatabase(({ db }) => sql`vacuum into ${draft}`.execute(db), parseSetting('DATABASE_URL', environment));
    const { verdict } = await verifyCopyAndMarkRestored(draft);
    await publish(draft, file);
    return `Backed up to ${file}. ${verdict}`;
  } catch (error) {
    throw new Error(`No backup was made. ${errorMessage(error)}`, { cause: error });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** The mark makes the copy safe however it is put back, even by hand. */
export const verifyCopyAndMarkRestored = (copy: string): Promise<{ verdict: string; isEmpty: boolean }> =>
  withDatabase(async (store) => {
    const damage = await findSqliteDamage(store);
    if (damage) throw new Error(`The copy is damaged (${damage}). Run hidbot doctor.`);
    await markAsRestored(store.db);
    // Only the main file is kept, so nothing may be left in a journal.
    await sql`pragma journal_mode = delete`.execute(store.db);
    // A broken chain is evidence, and so a reason to keep the copy.
    const audit = await verifyAuditHashChain(streamAuditEntries(store.db));
    const damaged = await findDamagedRows(store.db, 'all');
    const state = damaged.length === 0 ? 'sound' : 'whole';
    const verdict = [
      audit.intact
        ? `The copy is ${state}, and holds ${countWithNoun(audit.entries, 'audit entry', 'audit entries')}.`
        : `The copy is ${state}, but its audit log is broken. ${audit.problem}`,
      ...(damaged.length > 0
        ? [`Like the database, it has ${countWithNoun(damaged.length, 'damaged row')}:`, describeDamagedRows(damaged)]
        : []),
    ].join('\n');
    return { verdict, isEmpty: audit.intact && audit.entries === 0 };
  }, copy);

async function publish(draft: string, file: string): Promise<void> {
  await chmod(draft, 0o600);
  // Neither call replaces a file. Some network shares have no links.
  await link(draft, file).catch(() => copyFile(draft, file, constants.COPYFILE_EXCL));
  const written = await open(file, 'r+');
  await written.sync().finally(() => written.close());
}
