import { describe, expect, test } from 'vitest';
import { HOUR } from '../../../src/runtime/clock.ts';
import { loud, onCallWorld, quiet } from '../../support/alerts.ts';
import { textOf } from '../../support/world.ts';

/** A world in which a part has failed, and has been announced. */
async function failed(part: 'disk' | 'fan', level: 'warning' | 'critical' = 'critical') {
  const world = await onCallWorld('--mention @oncall --escalate-after 15m --escalate-to @leads');
  const { hid, poll, posted, ask, first } = world;
  hid.failPart('410395', part, { level });
  await poll();
  posted();
  return {
    ...world,
    async answer(line: string) {
      await ask(first, `/hid alert ${line}`);
      await poll();
      posted();
    },
    async clearAndReturn() {
      hid.repairParts('410395', part);
      await poll();
      hid.failPart('410395', part);
      await poll();
    },
    /** Changes what HID says of the part, and dates that now. */
    reword(change: { description?: string; level?: 'warning' | 'critical' } = {}) {
      for (const each of hid.estate.failedParts) Object.assign(each, change, { since: world.clock.now() });
    },
  };
}

describe('another fault', () => {
  test('that is critical ends the silence on a warning', async () => {
    const { answer, poll, posted, oncall, leads, hid } = await failed('fan', 'warning');
    await answer('silence --alert fan --for 7d --reason ordered');
    hid.failPart('410395', 'fan');
    await poll();
    await poll(15);
    expect(posted()).toEqual([loud('Another fault', oncall), loud('Escalated', leads)]);
  });

  test('is not the same part at another level, which stays silenced', async () => {
    const { answer, poll, posted, hid } = await failed('fan', 'warning');
    await answer('silence --alert fan --for 7d --reason ordered');
    hid.failPart('410395', 'fan', { location: 'FAN-1' });
    await poll();
    expect(posted()).toEqual([quiet('Now critical')]);
  });

  test('notifies and escalates though it closely follows the last', async () => {
    const { poll, posted, oncall, leads, hid } = await failed('fan');
    hid.failPart('410395', 'fan');
    await poll();
    await poll(16);
    posted();
    hid.failPart('410395', 'fan');
    await poll();
    await poll(15);
    expect(posted()).toEqual([loud('FAN-3', oncall), loud('Escalated', leads)]);
  });

  test('is a flap when it has just been seen', async () => {
    const { poll, posted, hid } = await failed('fan', 'warning');
    for (let round = 0; round < 2; round++) {
      hid.failPart('410395', 'fan', { level: 'warning' });
      await poll();
      hid.estate.failedParts.pop();
      await poll();
    }
    expect(posted()).toEqual([loud('FAN-2'), quiet('FAN-2')]);
  });

  test('is a flap when the description never stops changing', async () => {
    const { reword, poll, posted } = await failed('fan', 'warning');
    for (let rpm = 900; rpm < 912; rpm++) {
      reword({ description: `A fan is at ${rpm} rpm.` });
      await poll();
    }
    expect(posted().map((message) => message.loud)).toEqual([...Array(7).fill(true), false, false]);
  });

  test('is not seen in a hover between two levels that each have their own words', async () => {
    const { reword, answer, poll, posted, card } = await failed('fan', 'warning');
    for (let swing = 0; swing < 5; swing++) {
      if (swing === 2) await answer('acknowledge fan');
      for (const level of ['critical', 'warning'] as const) {
        reword({ level, description: `A fan is ${level}.` });
        await poll();
      }
    }
    expect(posted().filter((message) => message.loud)).toEqual([]);
    expect(card().text).toMatch(/^Acknowledged/);
  });
});

describe('a replaced disk that fails again', () => {
  test('while the bot is down needs a new acknowledgement', async () => {
    const { answer, stop, start, poll, posted, clock, oncall, leads, hid } = await failed('disk');
    await answer('acknowledge disk');
    await stop();
    hid.repairParts('410395', 'disk');
    clock.jump(2 * HOUR);
    hid.failPart('410395', 'disk');
    await start();
    for (const minutes of [5, 5, 15, 60]) await poll(minutes);
    expect(posted()).toEqual([loud('It needs a new acknowledgement', oncall), loud('Escalated', leads)]);
  });

  test.each([
    { polls: 1, messages: 0 },
    { polls: 3, messages: 1 },
  ])('is seen $messages times in a HID that moves the time every $polls polls', async ({ polls, messages }) => {
    const { answer, reword, poll, posted } = await failed('disk', 'warning');
    await answer('acknowledge disk');
    for (let count = 0; count < 12; count++) {
      if (count % polls === 0) reword();
      await poll(20);
    }
    expect(posted()).toHaveLength(messages);
  });

  test('days after a flap notifies and escalates', async () => {
    const { clearAndReturn, poll, posted, card, oncall, leads } = await failed('disk');
    await clearAndReturn();
    await poll(3 * 24 * 60);
    posted();
    await clearAndReturn();
    await poll(15);
    expect(posted()).toEqual([quiet('Resolved'), loud('Firing again', oncall), loud('Escalated', leads)]);
    expect(textOf(card())).toContain('Came back: 2 times');
  });

  test('ends the silence once it stays, though flapping does not, and can be silenced anew', async () => {
    const { answer, clearAndReturn, poll, posted, oncall, leads } = await failed('disk');
    await answer('silence --alert disk --for 7d --reason ordered');
    for (let flap = 0; flap < 5; flap++) await clearAndReturn();
    expect(posted().filter((message) => message.loud)).toEqual([]);
    await poll(30);
    await poll(15);
    expect(posted()).toEqual([loud('Still firing after the silence', oncall), loud('Escalated', leads)]);

    await answer('silence --alert disk --for 7d --reason "ordered again"');
    await poll(60);
    expect(posted()).toEqual([]);
  });
});

test("an outage's silence ends with it, so that the next is announced", async () => {
  const { ask, poll, posted, oncall, first, hid } = await onCallWorld();
  for (let outage = 0; outage < 2; outage++) {
    const end = hid.inject({ path: '/monitoring', times: Infinity, fault: { status: 500 } });
    for (let polls = 0; polls < 3; polls++) await poll();
    expect(posted()).toEqual([loud('HID is unreachable', oncall)]);
    await ask(first, '/hid alert silence --alert hid --for 1d --reason upgrade');
    end();
    await poll();
    expect(posted()).toEqual([quiet('Silenced'), quiet('HID is back')]);
    expect(await ask(first, '/hid alert silences')).toContain('No silences');
  }
});
