import { expect, test } from 'vitest';
import { MINUTE } from '../../../src/runtime/clock.ts';
import { startWorld, textOf } from '../../support/world.ts';

const FAN = expect.stringMatching(/^Critical: fan/);

async function subscribedWorld() {
  const world = await startWorld({ linkedByCommand: true });
  const { slack, first, second } = world;
  const room = slack.addChannel({ name: 'on-call', private: true });
  await world.type(first, `/hid alert subscribe --mention @${second.name} --escalate-after 2m`, room);
  const dm = slack.dmWith(first);
  const titles = (where = room) => world.cards(where).map(({ text }) => text);
  const everything = (where = room) => world.cards(where).flatMap((card) => [textOf(card), ...world.threadOf(card)]);
  return { ...world, room, dm, titles, everything };
}

test.each([
  ['removeBot', 'inviteBot'],
  ['archive', 'unarchive'],
  ['restrictBot', 'unrestrictBot'],
] as const)('after %s, the subscriber is told once, and after %s the channel catches up', async (close, open) => {
  const { ask, request, click, pass, restart, cards, card, titles, everything, ...world } = await subscribedWorld();
  const { slack, room, dm, first, second, hid } = world;
  const change = await request(second, '/hid volume delete ora_old', room);
  slack[close](room);
  await click(first, change, 'Approve');
  hid.failPart('410395', 'fan');
  hid.failPart('410395', 'battery');
  await pass(40);
  hid.repairParts('410395', 'battery');
  await restart();
  await pass(40);
  const before = slack.calls.length;
  await pass(180);
  expect(slack.calls.slice(before).filter(({ error }) => error).length).toBeLessThanOrEqual(7);
  expect(titles(dm)).toEqual([expect.stringContaining('hidbot cannot post in')]);
  expect(everything(dm).join()).toMatch(/Critical: fan.*Escalated: fan/s);
  expect(titles(slack.dmWith(second))).toEqual(['Succeeded: Delete ora_old']);
  expect(await ask(first, '/hid alert subscriptions')).toContain('hidbot cannot post');

  slack[open](room);
  await pass(60);
  expect(titles()).toEqual(['Succeeded: Delete ora_old', FAN]);
  expect(slack.thread(card(room)).map(({ text, pings }) => [text.trim().slice(0, 9), pings])).toEqual([
    ['Escalated', [second.id]],
  ]);
  expect(await ask(first, '/hid alert subscriptions')).not.toContain('cannot post');

  slack[close](room);
  hid.failPart('410395', 'cache');
  await pass(40);
  expect(cards(dm)).toHaveLength(2);
});

test('when many copies wait for one DM, every card is shown before the replies catch up', async () => {
  const { request, pass, skip, cards, threadOf, slack, first } = await startWorld({ hid: { stepMs: 10 * MINUTE } });
  const room = slack.addChannel({ name: 'storage', private: true });
  const names = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];
  for (const name of names) await request(first, `/hid volume create log_${name} --size 1G --pool gold-1`, room);
  await pass(10);
  slack.removeBot(room);
  await skip(90 * MINUTE);
  const dm = slack.dmWith(first);

  await pass(8);
  expect(
    cards(dm)
      .map(({ text }) => text)
      .sort(),
  ).toEqual(names.map((name) => `Succeeded: Create log_${name}`));
  await pass(20);
  for (const card of cards(dm)) expect(threadOf(card).at(-1)).toContain('Done in');
});

test('a channel that is closed by an unheard-of error catches up too', async () => {
  const { pass, titles, slack, room, dm, hid } = await subscribedWorld();
  slack.restrictBot(room, 'brand_new_error');
  hid.failPart('410395', 'fan');
  await pass(90);
  expect(titles(dm)).toEqual([FAN]);
  slack.unrestrictBot(room);
  await pass(40);
  expect(titles()).toEqual([FAN]);
});

test('an administrator hears in place of a subscriber who has left, and the channel is unsubscribed from elsewhere', async () => {
  const { type, ask, click, pass, titles, slack, room, first, second, security, hid } = await subscribedWorld();
  first.profile.deactivated = true;
  slack.removeBot(room);
  hid.failPart('410395', 'fan');
  await pass(40);
  expect(titles(slack.dmWith(security))).toHaveLength(1);

  const list = await type(second, '/hid alert subscriptions');
  expect(textOf(await click(second, list, `Unsubscribe ${room.id}`))).toContain('Unsubscribed #on-call');
  expect(await ask(second, '/hid alert unsubscribe #on-call')).toContain('#on-call is not subscribed');
  slack.inviteBot(room);
  await pass(60);
  expect(titles()).toEqual([]);
});

test('a report for a closed channel goes to whoever scheduled it, and to the channel when it opens', async () => {
  const { type, pass, clock, titles, everything, slack, room, second } = await subscribedWorld();
  await type(second, '/hid capacity schedule daily 09:30', room);
  slack.archive(room);
  clock.jump(31 * MINUTE);
  await pass(10);
  expect(everything(slack.dmWith(second)).join()).toMatch(/archived.*Capacity report.*gold-1/s);
  slack.unarchive(room);
  await pass(60);
  expect(titles()).toEqual(['Capacity report']);
});

test("once a channel is shared, a change's card shows only its state, and the rest goes to the requester", async () => {
  const { request, pass, everything, slack, room, dm, first } = await subscribedWorld();
  const card = await request(first, '/hid volume create logs --size 1G --count 3 --pool gold-1', room);
  const replies = slack.thread(card).length;
  slack.shareOutside(room);
  await pass(30);
  expect(textOf(card)).toMatch(/^✅ Succeeded: Create.*\nThis channel is now shared.*\nChange \w+$/);
  expect(slack.thread(card)).toHaveLength(replies);
  expect(everything(dm).join()).toMatch(/Succeeded.*now shared.*Done in.*logs/s);
});

test('a change whose plan warned that the channel is shared is shown there in full', async () => {
  const { request, pass, threadOf, titles, slack, room, dm, first } = await subscribedWorld();
  slack.shareOutside(room);
  const card = await request(first, '/hid volume rename ora_old kept', room);
  await pass();
  expect([threadOf(card).at(-1), titles(dm)]).toEqual([expect.stringMatching(/^Done in/), []]);
});

test("once a channel is shared, its alerts' news and its new alerts go to the subscriber", async () => {
  const { pass, everything, titles, slack, room, dm, hid } = await subscribedWorld();
  hid.fillPool('gold-1', 75);
  await pass(35);
  slack.shareOutside(room);
  hid.fillPool('gold-1', 85);
  hid.failPart('410395', 'fan');
  await pass(35);
  expect(everything()).toEqual([expect.stringMatching(/^Firing: alert \w+\nThis channel is now shared[^\n]*$/)]);
  expect(titles(dm)).toEqual([expect.stringMatching(/^Critical: pool gold-1/), FAN]);
});
