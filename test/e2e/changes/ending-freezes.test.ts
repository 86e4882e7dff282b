import { expect, test } from 'vitest';
import { HOUR } from '../../../src/runtime/clock.ts';
import { holdNextRequest } from '../../support/held-request.ts';
import { startWorld, textOf, type World } from '../../support/world.ts';

const FREEZE = '/hid freeze on --until 4h --reason audit';

const dmsOf = ({ cards, slack }: World, person: World['first']) =>
  cards(slack.dmWith(person))
    .map(textOf)
    .filter((text) => /your freeze/i.test(text));

test("ending your own freeze needs nobody, and ending someone else's needs approval and tells them", async () => {
  const world = await startWorld();
  const { request, ask, click, pass, first, second } = world;
  await request(first, FREEZE);
  const own = await request(first, '/hid freeze off');
  await pass();
  expect([own.text, dmsOf(world, first)]).toEqual(['Succeeded: End the freeze', []]);

  await request(first, FREEZE);
  await request(second, '/hid freeze on --until 5h --reason mine');
  const card = await request(second, '/hid freeze off --reason "urgent expansion"');
  await pass();
  expect(card.text).toBe('Awaiting approval: End the freeze');
  expect(await ask(first, '/hid status')).toContain('are frozen');

  await click(await world.linkedPerson('third', 'san-ops'), card, 'Approve');
  await pass();
  expect(await ask(first, '/hid status')).not.toContain('frozen');
  expect([dmsOf(world, first), dmsOf(world, second)]).toEqual([
    [expect.stringMatching(/^storage-admin-2 has ended your freeze.*: audit.*urgent expansion/s)],
    [],
  ]);
});

test("someone else's scheduled freeze is withdrawn only with approval, and its setter is told", async () => {
  const world = await startWorld();
  const { request, ask, click, pass, skip, first, second } = world;
  const freeze = await request(first, `${FREEZE} --at 10:00`);
  const id = /Change (\w{7})/.exec(textOf(freeze))?.[1];
  const line = `/hid freeze off --scheduled ${id}`;
  expect(textOf(await click(second, freeze, 'Withdraw'))).toContain(line);
  expect(await ask(second, `/hid change cancel ${id}`)).toContain(line);
  expect(await ask(second, '/hid freeze off --scheduled nothing')).toContain('is no freeze that is yet to begin');

  const card = await request(second, line);
  await pass();
  expect([freeze.text, card.text].map((text) => text.split(':')[0])).toEqual(['Scheduled', 'Awaiting approval']);
  await click(first, card, 'Approve');
  await pass();
  expect(textOf(freeze)).toMatch(/Cancelled: Freeze.*Withdrawn by storage-admin-2/s);
  expect(dmsOf(world, first)).toEqual([expect.stringContaining('has withdrawn the freeze that you scheduled')]);
  await skip(2 * HOUR);
  expect(await ask(first, '/hid status')).not.toContain('frozen');
});

test("a scheduled end of your own freeze does not end someone else's that has taken its place", async () => {
  const { request, ask, skip, pass, first, second } = await startWorld();
  const freeze = '/hid freeze on --until 15:00 --reason audit';
  await request(first, freeze);
  const later = await request(first, '/hid freeze off --at 10:00');
  await request(first, '/hid freeze off');
  await pass();
  await request(second, freeze);
  await skip(HOUR);
  await pass();
  expect(textOf(later)).toMatch(/Stale.*someone else has set/s);
  expect(await ask(first, '/hid status')).toContain('are frozen');
});

test('a freeze that someone else sets during the last checks of an ending stands', async () => {
  const { request, ask, pass, clock, channel, first, second, hid } = await startWorld();
  await request(first, FREEZE);
  await request(first, '/hid freeze off --at 1m');
  const roles = holdNextRequest(hid, 'GET', /domains/);
  clock.jump(61_000);
  await roles.arrived;
  const before = second.ephemerals.length;
  await second.type(channel, '/hid freeze on --until 1h --reason incident --yes');
  await expect
    .poll(() => second.ephemerals.slice(before).map(textOf).join(), { timeout: 20_000 })
    .toContain('Confirmed');
  roles.release();
  await pass();
  const status = await ask(first, '/hid status');
  expect([status.includes(': incident'), status.includes(': audit')]).toEqual([true, false]);
});
