import { accessSync, constants, existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { describeDamagedRows, findDamagedRows } from '../../app/find-damaged-rows.ts';
import { errorMessage } from '../../runtime/error-message.ts';
import { databaseEngineOf } from '../../store/engine.ts';
import { countWithNoun } from '../../text/words.ts';
import { findSqliteDamage, withDatabase } from '../database.ts';
import { type DoctorFinding, failedFinding, okFinding, warningFinding } from './finding.ts';

const SUBJECT = 'Database';
const RESTORE = 'If DATABASE_URL names the right database, stop the bot and restore a backup.';

export async function checkDatabase(url: string): Promise<DoctorFinding> {
  try {
    return databaseEngineOf(url) === 'postgres' ? await checkRows(url, 'PostgreSQL') : await checkFile(url);
  } catch (error) {
    const detail = errorMessage(error);
    if (detail.includes('newer hidbot'))
      return failedFinding(SUBJECT, detail, 'Upgrade hidbot, or restore the backup made before the upgrade.');
    return failedFinding(
      SUBJECT,
      detail,
      databaseEngineOf(url) === 'postgres' ? 'Check DATABASE_URL, and that PostgreSQL is running.' : RESTORE,
    );
  }
}

async function checkRows(url: string, ifSound: string): Promise<DoctorFinding> {
  const damaged = await withDatabase(({ db }) => findDamagedRows(db, 'all'), url);
  if (damaged.length === 0) return okFinding(SUBJECT, ifSound);
  return failedFinding(
    SUBJECT,
    `${countWithNoun(damaged.length, 'row')} cannot be read.\n${describeDamagedRows(damaged)}`,
    'The bot goes on without them. Mend each from a backup, or delete it.',
  );
}

async function checkFile(url: string): Promise<DoctorFinding> {
  if (url === ':memory:')
    return warningFinding(SUBJECT, 'in memory, so lost at every stop.', 'Set DATABASE_URL to the path of a file.');
  const file = resolve(url);
  // SQLite keeps its journal beside the file, so the folder must be writable too.
  const closed = [nearestExisting(dirname(file)), file].find((path) => existsSync(path) && !isWritable(path));
  if (closed)
    return failedFinding(
      SUBJECT,
      `cannot write to ${closed}.`,
      "Run as the bot's user, or give that user write access.",
    );
  if (!existsSync(file)) {
    const fix = 'Nothing, before the first start. After it, check DATABASE_URL and the working folder.';
    return warningFinding(SUBJECT, `none yet at ${file}; hidbot start will make it.`, fix);
  }
  const damage = await withDatabase(findSqliteDamage, file);
  return damage
    ? failedFinding(SUBJECT, `${file} is damaged (${damage}).`, RESTORE)
    : checkRows(file, `${file} is sound`);
}

const nearestExisting = (path: string): string =>
  existsSync(path) || dirname(path) === path ? path : nearestExisting(dirname(path));

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
