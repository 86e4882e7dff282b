import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadPollState } from '../../src/alerts/monitoring-outages.ts';
import { DAY } from '../../src/runtime/clock.ts';
import { type Db, Store } from '../../src/store/store.ts';
import { fillHistory } from './aged-database.ts';
import { figure, type Row } from './figures.ts';
import { fillAudit } from './growth.ts';
import { newFolder, type Rig, startHid, startRig } from './rig.ts';

const TARGET_MS = 200;
const ESTATE = { volumes: 65_000, pools: 6500, servers: 6000 };
const HISTORY = { pools: ESTATE.pools, changes: 100_000, alerts: 50_000, locks: 1000, cursors: 100_000 };
const STORM = 5000;

/** Runs the work, and gives the longest delay that the probe in the bot's process noted meanwhile. */
async function longestDelay(folder: string, measure: string, work: () => Promise<unknown>): Promise<Row> {
  const from = Date.now();
  await work();
  const took = Date.now() - from;
  await sleep(100);
  const delays = readFileSync(join(folder, 'delays'), 'utf8')
    .split('\n')
    .map((line) => line.split(' ').map(Number))
    .filter(([at = 0, ms = 0]) => at + ms >= from);
  const longest = (column: number) => delays.reduce((most, delay) => Math.max(most, delay[column] ?? 0), 0);
  return {
    measure,
    hidbot: `${figure(longest(1), 'ms')} (${figure(longest(2), 'ms')} by processor time, in ${figure(took / 1000, 's')} of work)`,
    target: `under ${TARGET_MS} ms`,
    met: longest(1) < TARGET_MS,
  };
}

async function until(holds: () => unknown): Promise<void> {
  while (!(await holds())) await sleep(200);
}

/** Each task works in the order of its table's key, so its last row shows that it has ended. */
async function upkeepHasEnded(db: Db): Promise<boolean> {
  const unthinned = await db
    .selectFrom('pool_samples')
    .select('at')
    .where('system_id', '=', '410395')
    .where('pool_id', '=', '999')
    .where('at', '<', Date.now() - 7 * DAY)
    .execute();
  const left = await Promise.all([
    db.selectFrom('locks').select('name').where('volume', 'is', null).executeTakeFirst(),
    db.selectFrom('expiring').select('key').where('expires_at', '<', DAY).limit(1).executeTakeFirst(),
    db.selectFrom('silences').select('scope').executeTakeFirst(),
  ]);
  return unthinned.length < 90 && !left.some(Boolean) && (await loadPollState(db)).sampledAt !== undefined;
}

async function planImport(
  { slack, channel, person }: Rig,
  resource: string,
  header: string,
  row: (n: number) => string,
) {
  const importer = person(resource.length);
  await importer.type(channel, `/hid ${resource} import`);
  const shown = () => (importer.modal ? slack.textOf(importer.modal) : '');
  await until(() => shown().includes('File'));
  const content = [header, ...Array.from({ length: 1000 }, (_, n) => row(n))].join('\n');
  importer.modal?.attach('File', { name: 'request.csv', content });
  await importer.modal?.submit();
  await until(() => /Plan: |⚠️/.test(shown()));
  if (!shown().includes(`Plan: Import 1,000 ${resource}s`))
    throw new Error(`hidbot answered an import with: ${shown()}`);
  await importer.modal?.close();
}

export async function stalls(): Promise<Row[]> {
  const [hid, folder] = await Promise.all([startHid(ESTATE), newFolder()]);
  await fillAudit(folder, 1_000_000);
  const store = await Store.open(join(folder, 'hidbot.db'));
  await fillHistory(store.db, HISTORY);
  // Retention drops ended silences last of all.
  await store.db.insertInto('silences').values({ scope: '', title: '', until: 0, reason: '', set_by: '' }).execute();

  const rig = await startRig('hidbot', hid, {
    folder,
    preload: 'delay-probe.js',
    settings: { HIDBOT_ALERT_INTERVAL: '10s' },
  });
  const { slack, channel, admin } = rig;
  const rows: Row[] = [];
  const measure = async (name: string, work: () => Promise<unknown>) =>
    rows.push(await longestDelay(folder, name, work));
  const ask = (line: string, expected: string) => rig.ask(rig.person(), line, expected);
  const command = (line: string, size: string, expected: string) =>
    measure(`\`${line}\`, ${size}`, () => ask(line, expected));

  await measure(
    'Longest event-loop delay: samples, early warnings, thinning, retention and lock review, together',
    () => until(() => upkeepHasEnded(store.db)),
  );
  await store.close();
  await rig.link();
  await rig.ask(admin, 'access link @storage san-platform', 'Done');

  await command('capacity report', '6,500 pools', '6,500 pools');
  await command('volume list --match data1', '65,000 volumes, cold', 'Volumes matching');
  await command('volume list --sort name', '65,000 volumes', '65,000 volumes');
  await command('volume list --sort pool --csv', '65,000 rows', '65,000 rows');
  await command('server list --match host --sort name', '6,000 servers', 'Servers matching');
  await command('capacity reclaim', '65,000 volumes', 'unattached volumes');
  await command('audit list --match nothing', '1,000,000 entries', 'No audit entries');
  await command('audit list --match ora_001 --csv', '50,000 of 1,000,000 entries', '50,000 rows');
  await measure('`volume import`, 1,000 rows', () =>
    planImport(
      rig,
      'volume',
      'Name,Size,Pool,Attach to',
      (n) => `new_${n},1 GiB,pool-${n + 100},host-${100 + (n % 50)}`,
    ),
  );
  await measure('`server import`, 1,000 rows', () =>
    planImport(
      rig,
      'server',
      'Name,IP address,OS,WWPNs',
      (n) => `new-${n},10.99.${n >> 8}.${n % 256},linux,2A000090FA${100_000 + n} 2B000090FA${100_000 + n}`,
    ),
  );

  await ask('alert subscribe --kind hardware', 'alert');
  const card = (title: string) => slack.messages(channel).find(({ text }) => text.includes(title));
  await measure('A storm of 5,000 alerts: posted, listed, acknowledged, silenced and resolved', async () => {
    await hid.failDisks(STORM);
    await until(() => card('5,000 alerts at once'));
    const [, id] = /Digest (\w+)/.exec(slack.textOf(card('5,000 alerts at once') ?? { text: '', blocks: [] })) ?? [];
    await ask('alert list', 'Alerts firing');
    await ask(`alert acknowledge ${id}`, 'Acknowledged');
    await ask(`alert silence --alert ${id} --for 1h --reason storm`, 'Silenced');
    await hid.failDisks(0);
    await until(() => card('Resolved: 5,000 alerts'));
  });
  return rows;
}
