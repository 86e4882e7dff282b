import { expect, onTestFinished, test } from 'vitest';
import { loadOpenIncidents } from '../../../src/alerts/incidents.ts';
import { loadReportSchedules } from '../../../src/capacity/scheduled-reports.ts';
import { DAY, HOUR, MINUTE } from '../../../src/runtime/clock.ts';
import { Store } from '../../../src/store/store.ts';
import { startWorld } from '../../support/world.ts';

async function start() {
  const world = await startWorld({ settings: { HIDBOT_ALERT_INTERVAL: '5m' } });
  const store = await Store.open(world.environment.DATABASE_URL);
  onTestFinished(() => store.close());
  async function skip(ms: number) {
    world.clock.jump(ms);
    await world.pass(3);
  }
  return { ...world, db: store.db, skip };
}

test('with the clock stepped back, alerts begin and resolve at the next poll', async () => {
  const { hid, clock, db, skip, ask, first } = await start();
  hid.failPart('410395', 'fan');
  await skip(5 * MINUTE);
  const [fan] = await loadOpenIncidents(db);
  clock.step(-HOUR);
  hid.repairParts('410395', 'fan');
  hid.failPart('410395', 'battery');
  await skip(5 * MINUTE);
  expect((await loadOpenIncidents(db)).map(({ alert }) => alert.component)).toEqual(['battery']);
  expect(await ask(first, `/hid alert show ${fan?.id}`)).toMatch(/Resolved: fan.*after an unknown time/s);
});

test.for([20 * MINUTE, HOUR, DAY])(
  'with the clock stepped back %i ms, pools are still sampled hourly',
  async (step) => {
    const { clock, db, skip } = await start();
    const samples = async () => (await db.selectFrom('pool_samples').select('at').distinct().execute()).length;
    await skip(30 * MINUTE);
    clock.step(-step);
    await skip(5 * MINUTE);
    expect(await samples()).toBe(1);
    await skip(31 * MINUTE);
    expect(await samples()).toBe(2);
  },
);

test('a report is not repeated after a small step back, nor held up after a large one', async () => {
  const { clock, db, skip, ask, first } = await start();
  const nextAt = async () => new Date((await loadReportSchedules(db))[0]?.nextAt ?? 0).toISOString().slice(0, 16);
  await ask(first, '/hid capacity schedule daily 09:30 --time-zone UTC');
  await skip(31 * MINUTE);
  clock.step(-HOUR);
  await skip(MINUTE);
  expect(await nextAt()).toBe('2026-03-03T09:30');
  clock.step(-10 * DAY);
  await skip(MINUTE);
  expect(await nextAt()).toBe('2026-02-20T09:30');
});
