import { expect, test } from 'vitest';
import { loud, onCallWorld } from '../../support/alerts.ts';
import { buttonsOf, textOf, type World } from '../../support/world.ts';

/** Takes a system out of HID, as at its console, and gives the way to add it again. */
function removeSystem({ hid: { estate } }: World, systemId: string) {
  const { systems } = estate;
  estate.systems = systems.filter(({ id }) => id !== systemId);
  return () => Object.assign(estate, { systems });
}

test("a removed system's alert is no longer watched, and fires anew when the system is added again", async () => {
  const world = await onCallWorld();
  const { ask, click, poll, posted, first, oncall, hid } = world;
  hid.failPart('410395', 'battery', { level: 'critical' });
  await poll();
  const card = world.card();
  await click(first, card, 'Acknowledge');
  const addAgain = removeSystem(world, '410395');
  await poll();
  const shown = await ask(first, `/hid alert show ${/Alert (\w+)/.exec(textOf(card))?.[1]}`);
  for (const text of [textOf(card), shown])
    expect(text).toMatch(/No longer watched: battery.*The system was removed from HID; the fault may remain/s);
  expect([textOf(card), shown, ...world.threadOf(card)].join()).not.toMatch(/Resolved|Cleared/);
  expect(textOf(card)).toMatch(/^⚪/);
  expect(world.threadOf(card).at(-1)).toBe('No longer watched: the system was removed from HID; the fault may remain.');
  expect(buttonsOf(card)).toEqual([]);

  posted();
  addAgain();
  await poll();
  expect(posted()).toEqual([loud('Critical: battery', oncall)]);
});

test('an unreachable system that is removed is not "back", and the alert of a deleted pool is not resolved', async () => {
  const world = await onCallWorld();
  const { poll, titles, hid } = world;
  hid.fillPool('gold-1', 95);
  hid.setAccessible('440712', false);
  for (let polls = 0; polls < 3; polls++) await poll();
  removeSystem(world, '440712');
  hid.fillPool('gold-1', 10);
  hid.estate.pools = hid.estate.pools.filter(({ label }) => label !== 'gold-1');
  await poll();
  expect(titles()).toEqual([
    expect.stringMatching(/^No longer watched: pool gold-1/),
    'No longer watched: system 440712',
  ]);
});

test('a digest counts the alerts that are no longer watched apart from the resolved', async () => {
  const world = await onCallWorld();
  const { poll, hid } = world;
  for (const systemId of ['410395', '440712'])
    for (const part of ['fan', 'battery', 'cache', 'memory', 'powerSupply', 'port'] as const)
      hid.failPart(systemId, part);
  await poll();
  const digest = world.card();
  hid.repairParts('440712', 'fan');
  removeSystem(world, '410395');
  await poll();
  expect(textOf(digest)).toMatch(/5 firing, 1 resolved, 6 no longer watched.*the fault may remain/s);
  expect(world.threadOf(digest).join()).toMatch(/6 alerts no longer watched: the system was removed/);
  const listed = await world.ask(world.first, `/hid alert show ${/Digest (\w+)/.exec(textOf(digest))?.[1]}`);
  expect(listed).toMatch(/No longer watched +battery +410395/);
});
