import { type Pool, poolApi } from '../hid/api/pools.ts';
import { catchHidFailure } from '../hid/errors.ts';
import { unique } from '../text/words.ts';
import type { InventoryReader } from './reader.ts';

/** The pools that can be read, for an answer that wants only their names and can make do with their ids. */
export async function readPoolsIgnoringFailures(reader: InventoryReader, systemIds: string[]): Promise<Pool[]> {
  const lists = await Promise.all(unique(systemIds).map((id) => reader.read(poolApi.list(id)).catch(catchHidFailure)));
  return lists.flatMap((list) => (list instanceof Error ? [] : list.rows));
}
