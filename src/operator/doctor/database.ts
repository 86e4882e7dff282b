import { accessSync, constants, existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { messageOf } from '../../basics/refusal.ts';
import { engineOf } from '../../store/engine.ts';
import { damageIn, withDatabase } from '../database.ts';
import { type Finding, failed, passed, warned } from './finding.ts';

const SUBJECT = 'Database';
const RESTORE = 'If DATABASE_URL names the right database, stop the bot and restore a backup.';

export async function checkDatabase(url: string): Promise<Finding> {
  try {
    return engineOf(url) === 'postgres'
      ? await withDatabase(async () => passed(SUBJECT, 'PostgreSQL'), url)
      : await checkFile(url);
  } catch (error) {
    const detail = messageOf(error);
    if (detail.includes('newer hidbot'))
      return failed(SUBJECT, detail, 'Upgrade hidbot, or restore the backup made before the upgrade.');
    return failed(
      SUBJECT,
      detail,
      engineOf(url) === 'postgres' ? 'Check DATABASE_URL, and that PostgreSQL is running.' : RESTORE,
    );
  }
}

async function checkFile(url: string): Promise<Finding> {
  if (url === ':memory:')
    return warned(SUBJECT, 'in memory, so lost at every stop.', 'Set DATABASE_URL to the path of a file.');
  const file = resolve(url);
  // SQLite keeps its journal beside the file, so the folder must be writable too.
  const closed = [nearestExisting(dirname(file)), file].find((path) => existsSync(path) && !isWritable(path));
  if (closed)
    return failed(SUBJECT, `cannot write to ${closed}.`, "Run as the bot's user, or give that user write access.");
  if (!existsSync(file)) {
    const fix = 'Nothing, before the first start. After it, check DATABASE_URL and the working folder.';
    return warned(SUBJECT, `none yet at ${file}; hidbot start will make it.`, fix);
  }
  const damage = await withDatabase(damageIn, file);
  return damage ? failed(SUBJECT, `${file} is damaged (${damage}).`, RESTORE) : passed(SUBJECT, `${file} is sound`);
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
