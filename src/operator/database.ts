import { existsSync } from 'node:fs';
import { databaseUrl, readEnvironment } from '../config.ts';
import { Store } from '../store/store.ts';

/** Runs an operator's task on the bot's database. It needs no other setting, and makes no database where there is none. */
export async function withDatabase<T>(task: (store: Store) => Promise<T>): Promise<T> {
  const url = databaseUrl(readEnvironment());
  if (!existsSync(url)) throw new Error(`There is no database at ${url}. Check DATABASE_URL, and the working folder.`);
  const store = await Store.open(url);
  try {
    return await task(store);
  } finally {
    await store.close();
  }
}
