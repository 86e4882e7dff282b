import { expect, test } from 'vitest';
import { HOUR } from '../../../src/runtime/clock.ts';
import { startWorld } from '../../support/world.ts';

const SYSTEMS = { '410395': 'prod-g400 (410395)', '440712': 'dr-g600 (440712)' };
const IDS = ['410395', '440712'] as const;
const HOURS_A_STEP = 2;

interface ExpectedCard {
  subject: string;
  resolved: boolean;
  /** The hour at which its part failed, as last seen. */
  failedAt: number | undefined;
  redated?: { hour: number; pending: boolean };
  returns: number;
}

const titleOf = ({ text }: { text: string }) => text.replace(/ is (unreachable.*|back)$/, '');
const wantedTitleOf = ({ subject, resolved }: ExpectedCard) => `${resolved ? 'Resolved' : 'Critical'}: ${subject}`;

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
  const broken = new Map<string, number>();
  const expected: ExpectedCard[] = [];
  const cutOff = new Set<string>();
  const misses = new Map<string, number>();
  function see(subject: string, firing: boolean, kind: string) {
    const open = expected.find((card) => card.subject === subject && !card.resolved);
    if (firing === Boolean(open)) return;
    if (open) open.resolved = true;
    else expected.push({ subject, resolved: false, failedAt: broken.get(subject), returns: 0 });
    met.add(`${kind} ${firing ? 'began' : 'cleared'}`);
  }
  /** A part that was mended and failed again unseen is told of at the second poll, at most once in two days. */
  function seeTimeOf(card: ExpectedCard, hour: number) {
    const failedAt = broken.get(card.subject);
    if (failedAt !== card.failedAt)
      Object.assign(card, { failedAt, redated: { hour, pending: hour - (card.redated?.hour ?? -Infinity) >= 48 } });
    else if (card.redated?.pending) {
      card.redated.pending = false;
      card.returns++;
      met.add('failed again unseen');
    }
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
        broken.set(subject, hour);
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
        for (const { subject } of parts.filter((each) => each.id === id && !cutOff.has(id))) {
          see(subject, broken.has(subject), 'fault');
          for (const card of expected) if (card.subject === subject && !card.resolved) seeTimeOf(card, hour);
        }
      }
    }
    if (recover) recover();
    outage = Math.max(0, outage - 1);

    const shown = world.cards().map(titleOf);
    const wanted = expected.map(wantedTitleOf);
    expect(shown.sort(), `at hour ${hour}`).toEqual(wanted.sort());
  }

  const threads = world
    .cards()
    .map((card) => [titleOf(card), ...world.threadOf(card).map((reply) => reply.split(/[:,]/)[0])].join());
  const histories = expected.map((card) =>
    [wantedTitleOf(card), ...Array(card.returns).fill('Firing again'), ...(card.resolved ? ['Resolved'] : [])].join(),
  );
  expect(threads.sort()).toEqual(histories.sort());
  expect(expected.length).toBeGreaterThan(20);
  expect([...met].sort()).toEqual([
    'change out of sight',
    'change while stopped',
    'cut-off began',
    'cut-off cleared',
    'failed again unseen',
    'fault began',
    'fault cleared',
    'lost reply',
    'outage began',
    'outage cleared',
  ]);
});
