import { expect, test } from 'vitest';
import { HOUR } from '../../../src/runtime/clock.ts';
import { startWorld } from '../../support/world.ts';

const SYSTEMS = { '410395': 'prod-g400 (410395)', '440712': 'dr-g600 (440712)' };
const IDS = ['410395', '440712'] as const;
const HOURS_A_STEP = 2;

/** Park and Miller's generator. */
function seeded(seed: number) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

test('through a week of faults, outages and restarts, each alert is announced once and resolved only when cleared', async () => {
  const world = await startWorld({ settings: { HIDBOT_ALERT_INTERVAL: `${HOURS_A_STEP}h` } });
  const { clock, slack, hid } = world;
  await world.type(world.first, '/hid alert subscribe --kind hardware');
  const random = seeded(20260302);
  const chance = (odds: number) => random() < odds;
  const met = new Set<string>();

  // The model: what is broken, and the cards that a reader should have, in no particular order.
  const broken = new Set<string>();
  const expected: { subject: string; resolved: boolean }[] = [];
  const cutOff = new Set<string>();
  const misses = new Map<string, number>();
  function see(subject: string, firing: boolean, kind: string) {
    const open = expected.find((card) => card.subject === subject && !card.resolved);
    if (firing === Boolean(open)) return;
    if (open) open.resolved = true;
    else expected.push({ subject, resolved: false });
    met.add(`${kind} ${firing ? 'began' : 'cleared'}`);
  }
  function watch(subject: string, lost: boolean, kind: string) {
    const polls = lost ? (misses.get(subject) ?? 0) + 1 : 0;
    misses.set(subject, polls);
    see(subject, polls >= 3, kind);
  }

  let [running, outage] = [true, 0];
  for (let hour = 0; hour < 7 * 24; hour += HOURS_A_STEP) {
    const parts = IDS.flatMap((id) =>
      (['fan', 'battery', 'disk'] as const).map((part) => ({
        id,
        part,
        subject: `${part === 'disk' ? 'disk HDD00-01' : part} on ${SYSTEMS[id]}`,
      })),
    );
    for (const { id, part, subject } of parts.filter(() => chance(0.12))) {
      if (broken.delete(subject)) hid.repairParts(id, part);
      else {
        broken.add(subject);
        hid.failPart(id, part);
      }
      if (!running) met.add('change while stopped');
      if (outage > 0 || cutOff.has(id)) met.add('change out of sight');
    }
    for (const id of IDS.filter((each) => chance(cutOff.has(each) ? 0.2 : 0.06))) {
      if (!cutOff.delete(id)) cutOff.add(id);
      hid.setAccessible(id, !cutOff.has(id));
    }
    if (outage === 0 && chance(0.08)) outage = chance(0.6) ? 4 : 1;
    const recover = outage > 0 && hid.inject({ path: '/monitoring', times: Infinity, fault: { status: 500 } });
    if (chance(0.1)) {
      slack.inject({ method: 'chat.postMessage', fault: 'lose-reply' });
      met.add('lost reply');
    }

    const stopping: boolean = chance(running ? 0.08 : 0.4);
    if (stopping) await world.stop();
    clock.jump(HOURS_A_STEP * HOUR);
    if (!running && !stopping) await world.start();
    running = !stopping;
    await world.pass(25);

    if (running) {
      watch('HID', outage > 0, 'outage');
      for (const id of outage > 0 ? [] : IDS) {
        watch(id, cutOff.has(id), 'cut-off');
        for (const { subject } of parts.filter((each) => each.id === id && !cutOff.has(id)))
          see(subject, broken.has(subject), 'fault');
      }
    }
    if (recover) recover();
    outage = Math.max(0, outage - 1);

    const shown = world.cards().map(({ text }) => text.replace(/ is (unreachable.*|back)$/, ''));
    const wanted = expected.map(({ subject, resolved }) => `${resolved ? 'Resolved' : 'Critical'}: ${subject}`);
    expect(shown.sort(), `at hour ${hour}`).toEqual(wanted.sort());
  }

  for (const card of world.cards())
    expect(world.threadOf(card)).toEqual(card.text.startsWith('Resolved') ? [expect.stringMatching(/^Resolved/)] : []);
  expect(expected.length).toBeGreaterThan(20);
  expect([...met].sort()).toEqual([
    'change out of sight',
    'change while stopped',
    'cut-off began',
    'cut-off cleared',
    'fault began',
    'fault cleared',
    'lost reply',
    'outage began',
    'outage cleared',
  ]);
});
