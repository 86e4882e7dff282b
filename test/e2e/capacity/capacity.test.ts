import { describe, expect, test } from 'vitest';
import { storePoolSamples } from '../../../src/capacity/history.ts';
import { DAY, HOUR, MINUTE } from '../../../src/runtime/clock.ts';
import { createReplicationGroup } from '../../../src/sandbox/hid/state/protection.ts';
import { type Db, Store } from '../../../src/store/store.ts';
import { TiB } from '../../../src/text/sizes.ts';
import { buttonsOf, startWorld, textOf, type World } from '../../support/world.ts';

const start = () => startWorld({ linked: 'to every role' });

/** Stops the bot, works on its database, and starts it again. */
async function whileStopped<T>(world: World, work: (db: Db) => Promise<T>) {
  await world.stop();
  const store = await Store.open(world.environment.DATABASE_URL);
  const result = await work(store.db).finally(() => store.close());
  await world.start();
  return result;
}

/** Gives gold-1, which has 11 of its 20 TiB in use, 30 days of history. It dips from 11:00 to 13:00 each day. */
function growGold(world: World, tibADay: number, dip = 0) {
  const samples = Array.from({ length: 30 * 24 + 1 }, (_, hour) => {
    const at = world.clock.now() - hour * HOUR;
    const dipped = [11, 12].includes(new Date(at).getUTCHours()) ? dip : 0;
    return { at, used: Math.max(0, 11 - (tibADay * hour) / 24 - dipped) * TiB, capacity: 20 * TiB };
  });
  return whileStopped(world, (db) => storePoolSamples(db, { systemId: '410395', id: '0' }, samples));
}

async function skip({ clock, pass }: World, ms: number) {
  clock.jump(ms);
  await pass(3);
}

test('every pool is sampled once an hour, whatever the restarts', async () => {
  const world = await start();
  const began = world.clock.now();
  await skip(world, 30 * MINUTE);
  await world.restart();
  world.hid.fillPool('gold-1', 60);
  await skip(world, 30 * MINUTE);
  const rows = await whileStopped(world, (db) => db.selectFrom('pool_samples').selectAll().orderBy('at').execute());
  expect(rows).toHaveLength(2 * 7);
  const gold = rows.filter((row) => row.system_id === '410395' && row.pool_id === '0');
  expect(gold.map(({ at, used }) => [Math.floor((at - began) / MINUTE), used / TiB])).toEqual([
    [0, 11],
    [60, 12],
  ]);
});

test('the report ranks by days until full, and leads to a chart or, if Slack refuses that, a table', async () => {
  const world = await start();
  const { first, slack } = world;
  expect(await world.ask(first, '/hid capacity forecast gold-1')).toContain('history too short');
  await growGold(world, 0.125);
  const report = await world.type(first, '/hid capacity report');
  expect(textOf(report)).toMatch(/System\ngold-1 +about 72 days +55% +9 TiB +128 GiB +prod-g400\nbronze-1.*too short/);

  const chart = await world.click(first, report, 'Forecast for gold-1');
  expect(chart.blocks.map(({ type }) => type)).toContain('data_visualization');
  expect(textOf(chart)).toMatch(/Used: 2026-02-06 7.95, .*Today 11, .*2026-05-13 20\n/);

  slack.inject({ method: 'response_url', fault: { error: 'invalid_blocks' } });
  const plain = await world.type(first, '/hid capacity forecast gold-1');
  expect(plain.blocks.map(({ type }) => type)).toEqual(['section', 'actions']);
  expect(textOf(plain)).toMatch(/Full in: about 72 days.*Used \(TiB\).*Today.*11\.00/s);
});

test('a flat pool gets no date, unless it is full', async () => {
  const world = await start();
  await growGold(world, 0);
  const flat = await world.ask(world.first, '/hid capacity forecast gold-1');
  expect(flat).toContain('flat or falling, over 29 days');
  expect(flat).not.toContain('Full in');

  world.hid.fillPool('gold-1', 100);
  await skip(world, 5 * MINUTE);
  expect(await world.ask(world.first, '/hid capacity forecast gold-1')).toContain('Full in: full now');
});

test('an early warning is raised once, outlasts swings in use and a restart, and is cleared by an expansion', async () => {
  const world = await start();
  await world.ask(world.first, '/hid alert subscribe');
  await growGold(world, 0.32, 5);
  const before = world.cards().length;
  await skip(world, HOUR);
  const card = world.card();
  expect(textOf(card)).toMatch(/Early warning: .*gold-1.*forecast to fill within 30 days.*about 28 days/s);

  // In the daily dip, the hour's use alone would put it 44 days from full.
  for (const percent of [30, 30, 55, 52, 55]) {
    world.hid.fillPool('gold-1', percent);
    await skip(world, HOUR);
  }
  await world.restart();
  await skip(world, HOUR);
  expect(world.cards().slice(before)).toEqual([card]);
  expect(world.threadOf(card)).toEqual([]);
  expect(buttonsOf(card)).toContain('Expand pool');

  await world.carryOut('/hid pool expand gold-1 --size 7.5TiB');
  await world.pass(35);
  expect(textOf(card)).toMatch(/Resolved: .*gold-1/);
});

test('reclaim marks what it can, warns about the rest, and leads to a plan for the unmarked', async () => {
  const world = await start();
  const { hid, first, ask } = world;
  const volume = (label: string) => hid.volume(label) ?? expect.unreachable();
  const group = { systemId: '410395', name: 'copies', type: 'SNAPSHOT' } as const;
  volume('ora_tmp1').replicationGroupId = createReplicationGroup(hid.estate, {
    ...group,
    schedule: '',
    copies: 1,
    consistent: false,
  }).id;
  const label = `00:${volume('ora_tmp2').id.toString(16).padStart(2, '0')}`;
  Object.assign(hid.estate.file.clusters[0].drives[0], { rack: '410395', label });
  await ask(first, '/hid volume lock ora_tmp3 --reason audit --yes');
  await skip(world, 5 * MINUTE);

  const list = await world.type(first, '/hid capacity reclaim --pool gold-1');
  for (const line of [
    /ora_tmp1 .*part of a replication/,
    /ora_tmp2 .*a drive of /,
    /ora_tmp3 .*locked/,
    /ora_old +– /,
    /\n4 unattached volumes/,
    /Unattached does not mean unused/,
  ])
    expect(textOf(list)).toMatch(line);

  await world.click(first, list, 'Plan a delete on prod-g400');
  const form = first.modal ?? expect.unreachable();
  expect(form.value('Volumes')).toEqual([expect.stringContaining('ora_old')]);
  await form.submit();
  await world.clock.settle();
  expect(textOf(form)).toContain('Delete ora_old');
  await form.close();
  expect(await ask(first, '/hid volume delete ora_tmp1 --dry-run')).toContain(
    'is part of a replication group, so hidbot will not delete it',
  );

  await world.click(
    first,
    await world.type(first, '/hid capacity reclaim --pool silver-1'),
    'Plan a delete on prod-g400',
  );
  expect(first.modal?.value('Volumes')).toHaveLength(20);
  expect(hid.writes()).toEqual([]);
});

describe('a scheduled report', () => {
  const reports = (world: World) => world.cards().filter(({ text }) => /^Capacity report/.test(text)).length;
  const reportsBy = async (world: World, time: string) => {
    await skip(world, Date.parse(time) - world.clock.now());
    return reports(world);
  };

  test('is posted once through restarts, missed runs and both clock changes, until it is stopped', async () => {
    const world = await start();
    const answer = await world.ask(world.first, '/hid capacity schedule daily 02:30 --time-zone europe/berlin');
    expect(answer).toMatch(/every day at 02:30 \(Europe\/Berlin\)\n.*2026-03-03 01:30 UTC/);
    expect(await reportsBy(world, '2026-03-03T01:29Z')).toBe(0);
    expect(await reportsBy(world, '2026-03-03T01:30Z')).toBe(1);
    expect(textOf(world.card())).toMatch(/gold-1.*7 pools/s);
    await world.restart();
    expect(await reportsBy(world, '2026-03-03T01:32Z')).toBe(1);

    await world.stop();
    world.clock.jump(25 * DAY);
    await world.start();
    expect(await reportsBy(world, '2026-03-29T00:59Z')).toBe(2);
    expect(await reportsBy(world, '2026-03-29T01:00Z')).toBe(3);
    expect(await reportsBy(world, '2026-10-25T00:31Z')).toBe(4);
    expect(await reportsBy(world, '2026-10-25T01:31Z')).toBe(4);
    expect(await reportsBy(world, '2026-10-26T01:30Z')).toBe(5);

    expect(await world.ask(world.first, '/hid capacity schedule off')).toContain('no longer');
    expect(await reportsBy(world, '2026-10-28T00:00Z')).toBe(5);
    expect(await world.ask(world.first, '/hid capacity schedule off')).toContain('no scheduled report');
    expect(await world.ask(world.first, '/hid capacity schedule daily --tz Mars')).toContain('is not a time zone');
  });
});
