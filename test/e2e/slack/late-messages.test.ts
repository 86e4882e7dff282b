import { expect, test } from 'vitest';
import { buttonsOf, startWorld, textOf, type World } from '../../support/world.ts';

const GROW = 'volume expand ora_old --size +1G --yes';
const HOUR = 3_600_000;

/** Sends a DM that reaches the bot only after so many seconds, and gives the answer. */
async function sayLate(world: World, text: string, seconds: number, person = world.first) {
  const dm = world.slack.dmWith(person);
  const message = await person.say(dm, text, { lost: true });
  await world.pass(seconds);
  await world.slack.redeliver(message);
  await world.clock.settle();
  return world.cards(dm).find(({ author, ts }) => !author && ts > message.ts);
}

test.each([0, HOUR, -HOUR])(
  "with the bot's clock %d ms off, a change over 30 seconds old gets its plan",
  async (skew) => {
    const world = await startWorld();
    world.clock.step(skew);
    const plan = await sayLate(world, GROW, 32);
    expect(textOf(plan)).toMatch(/^Plan: .*your message is 3\d seconds old/s);
    await world.pass();
    expect(world.hid.writes()).toEqual([]);
    expect(textOf(await sayLate(world, GROW, 29))).toContain('Confirmed');
    await world.pass();
    expect(world.hid.writes()).toHaveLength(1);
  },
);

test("when Slack will not give the time, the bot's own clock decides", async () => {
  const world = await startWorld();
  world.slack.inject({ method: 'auth.test', fault: 'reset', times: 3 });
  expect(textOf(await sayLate(world, GROW, 60))).toMatch(/^Plan: /);
  expect(textOf(await sayLate(world, GROW, 1))).toContain('Confirmed');
  world.clock.step(-HOUR);
  expect(textOf(await sayLate(world, GROW, 60))).toMatch(/^Plan: /);
});

test('a late action, and a late change that applies at once, wait for a button', async () => {
  const world = await startWorld();
  const { ask, click, first, security, unlinked } = world;
  const offer = await sayLate(world, 'alert silence 410395 --for 2h --reason "new firmware"', 60);
  expect(await ask(first, '/hid alert silences')).not.toContain('new firmware');
  await click(first, offer, 'Run it now');
  expect(await ask(first, '/hid alert silences')).toContain('new firmware');

  expect(buttonsOf(await sayLate(world, `access link @${unlinked.name} san-ops`, 60, security))).toContain('Confirm');
  expect(await ask(unlinked, '/hid whoami')).toContain('not linked');
});

test('a late read is answered, and a late stop still stops', async () => {
  const world = await startWorld();
  const { ask, request, first, second, security } = world;
  expect(textOf(await sayLate(world, 'pool list', 60))).toContain('gold-1');
  const card = await request(first, '/hid volume delete ora_old');
  await sayLate(world, `change cancel ${/Change (\w{7})/.exec(textOf(card))?.[1]}`, 60);
  await sayLate(world, 'volume lock ora_tmp1 --yes', 60);
  await sayLate(world, 'freeze on --until 2h --reason audit --yes', 60);
  await sayLate(world, `access unlink @${second.name}`, 60, security);
  expect(card.text).toMatch(/^Cancelled/);
  expect(await ask(first, '/hid volume list --locked')).toContain('ora_tmp1');
  expect(await ask(first, '/hid volume rename ora_old kept')).toMatch(/frozen/i);
  expect(await ask(second, '/hid whoami')).toContain('not linked');
});

test('a late recovery goes ahead if it takes back a delete, and not if it only attaches again', async () => {
  const world = await startWorld();
  await world.carryOut('/hid volume detach ora_redo1 --from db-2');
  expect(textOf(await sayLate(world, 'volume recover ora_redo1 --yes', 60))).toMatch(/^Plan: /);
  const retirement = await world.request(world.first, '/hid volume retire ora_redo2');
  await world.click(world.second, retirement, 'Approve');
  await world.pass(30);
  expect(textOf(await sayLate(world, 'volume recover ora_redo2 --yes', 60))).toContain('Confirmed');
});
