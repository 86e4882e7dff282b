import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { Store } from '../../../src/store/store.ts';
import { loud, onCallWorld, quiet } from '../../support/alerts.ts';

const FAN = 'fan on prod-g400 (410395)';

async function withFailedFan(flags: string) {
  const world = await onCallWorld(flags);
  const store = await Store.open(world.environment.DATABASE_URL);
  onTestFinished(() => store.close());
  world.hid.failPart('410395', 'fan');
  await world.poll();
  world.posted();
  return { ...world, run: (statement: string) => sql.raw(statement).execute(store.db) };
}

test('an alert whose row is mended goes on in its newer card, and is resolved only when it clears', async () => {
  const { run, poll, posted, titles, oncall, hid } = await withFailedFan('--mention @oncall');
  await run("update alerts set alert = 'x' || alert");
  await poll();
  expect(posted()).toEqual([loud(FAN, oncall)]);
  await run("update alerts set alert = substr(alert, 2) where alert like 'x%'");
  await poll();
  await poll();
  const moved = expect.stringMatching(/^Moved to alert \w+: fan/);
  expect(posted()).toEqual([]);
  expect(titles()).toEqual([moved, `Critical: ${FAN}`]);

  hid.repairParts('410395', 'fan');
  await poll();
  expect(titles()).toEqual([moved, `Resolved: ${FAN}`]);
  hid.failPart('410395', 'fan');
  await poll();
  expect(posted()).toEqual([quiet('Resolved'), loud('Firing again', oncall)]);
  expect(titles()).toEqual([moved, `Critical: ${FAN}`]);
});

test.each(['unanswered_since', 'escalated'])('an alert with a damaged %s still escalates, once', async (column) => {
  const { run, poll, posted, leads } = await withFailedFan('--escalate-after 15m --escalate-to @leads');
  await run(`update alert_posts set ${column} = 'x'`);
  for (const minutes of [5, 15, 60]) await poll(minutes);
  expect(posted()).toEqual([loud('Escalated', leads)]);
});
