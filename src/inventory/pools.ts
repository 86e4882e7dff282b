import { unique } from '../basics/words.ts';
import { type Pool, poolApi } from '../hid/api/pools.ts';
import { asFailure } from '../hid/errors.ts';
import type { Reader } from './inventory.ts';

/** The pools that can be read, for an answer that wants only their names and can make do with their ids. */
export async function poolsOn(reader: Reader, systemIds: string[]): Promise<Pool[]> {
  const lists = await Promise.all(unique(systemIds).map((id) => reader.read(poolApi.list(id)).catch(asFailure)));
  return lists.flatMap((list) => (list instanceof Error ? [] : list.rows));
}
