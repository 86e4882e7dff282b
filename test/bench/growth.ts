import { join } from 'node:path';
import { sql } from 'kysely';
import { Store } from '../../src/store/store.ts';
import { searching } from './comparisons.ts';
import { growth, inTurn, median, type Row } from './figures.ts';
import { type Hid, newFolder, startHid, startRig } from './rig.ts';

export async function volumes(): Promise<Row[]> {
  const runs: Awaited<ReturnType<typeof searching>>[] = [];
  for (const size of [6500, 65_000]) runs.push(await searching('hidbot', await startHid({ volumes: size }), size, 50));
  const of = (name: keyof (typeof runs)[number]) => runs.map((run) => run[name]);
  return [
    growth('6,500 → 65,000 volumes: first list', of('cold'), 'ms'),
    growth('The same: warm search', of('list'), 'ms'),
    growth('The same: peak memory', of('memory'), 'MB'),
  ];
}

/** The rows have a real entry's size, but no chain of hashes, which a list does not check. */
export async function fillAudit(folder: string, rows: number): Promise<void> {
  const store = await Store.open(join(folder, 'hidbot.db'));
  await sql`
    with recursive numbers(n) as (select 1 union all select n + 1 from numbers where n < ${rows})
    insert into audit (seq, at, event, actor_id, actor_name, channel, change_id, summary, resources, detail, hash)
    select n, 1700000000000 + n * 60000, 'succeeded', 'U' || (n % 50), 'storage-admin-' || (n % 50), 'C1',
      printf('c%07d', n / 5), printf('Expand ora_%07d to 500 GiB', n / 5),
      printf('["volume 410395:%d","ora_%07d"]', n % 65000, n / 5), printf('{"note":"%0200d"}', n), printf('%064d', n)
    from numbers`.execute(store.db);
  await store.close();
}

async function auditing(hid: Hid, rows: number) {
  const folder = await newFolder();
  await fillAudit(folder, rows);
  const rig = await startRig('hidbot', hid, { folder });
  await rig.link();
  const time = async (line: string, expected: string) =>
    median(await inTurn(5, async () => (await rig.ask(rig.person(), line, expected)).ms));
  const page = await time('audit list', '1–20 of');
  const search = await time('audit list --resource ora_0000100', '5 audit entries');
  const memory = rig.peakMemory();
  await rig.stop();
  return { page, search, memory };
}

export async function audit(): Promise<Row[]> {
  const hid = await startHid();
  const [small, large] = [await auditing(hid, 100_000), await auditing(hid, 1_000_000)];
  return [
    growth('100,000 → 1,000,000 audit rows: `audit list`', [small.page, large.page], 'ms'),
    growth('The same: `audit list --resource`', [small.search, large.search], 'ms'),
    growth('The same: peak memory', [small.memory, large.memory], 'MB'),
  ];
}
