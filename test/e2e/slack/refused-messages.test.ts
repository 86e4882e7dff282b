import { expect, test } from 'vitest';
import { HOUR } from '../../../src/runtime/clock.ts';
import { releasableHold } from '../../support/releasable-hold.ts';
import { startWorld, textOf } from '../../support/world.ts';

const RENAME = '/hid volume rename ora_old kept';
const DONE = 'Succeeded: Rename ora_old to kept';
const FAULTS = [[{ error: 'brand_new_error' }], [{ status: 500 }]];
const quickWorld = () => startWorld({ linkedByCommand: true });
const texts = (messages: { text: string }[]) => messages.map(({ text }) => text);

test.each(FAULTS)('a layout that meets %j is replaced by a plainer one, which still notifies', async (fault) => {
  const { type, pass, cards, slack, first, second, hid } = await quickWorld();
  await type(first, `/hid alert subscribe --mention @${second.name}`);
  const when = (args: object) => JSON.stringify(args).includes('rich_text');
  slack.inject({ method: 'chat.postMessage', times: Infinity, fault, when });
  hid.failPart('410395', 'fan');
  await pass(90);
  expect(cards().map(({ pings }) => pings)).toEqual([[second.id]]);
  expect(cards(slack.dmWith(first))).toEqual([]);
});

test.each(FAULTS)('a card that meets %j in every layout goes to the requester, and is tried no more', async (fault) => {
  const { type, pass, cards, slack, channel, first } = await quickWorld();
  slack.inject({ method: 'chat.postMessage', times: Infinity, fault, when: (args) => args.channel === channel.id });
  await type(first, `${RENAME} --at 12:00 --yes`);
  await pass(60);
  expect(texts(cards(slack.dmWith(first)))).toEqual(['Scheduled: Rename ora_old to kept']);
  const { length } = slack.calls;
  await pass(120);
  expect(slack.calls).toHaveLength(length);
});

test.each(FAULTS)(
  'a card that meets %j by DM too is an error, and the requester is told where to look',
  async (fault) => {
    const { type, pass, cards, errors, bot, slack, first } = await quickWorld();
    const when = (args: object) => JSON.stringify(args).includes('ora_old');
    slack.inject({ method: 'chat.postMessage', times: Infinity, fault, when });
    await type(first, `${RENAME} --at 12:00 --yes`);
    await pass(60);
    expect(errors.splice(0)).toEqual([expect.stringContaining('nowhere to go')]);
    expect(await (await fetch(`${bot().url}/metrics`)).text()).toContain('hidbot_outbox_undelivered_total 1');
    await pass(120);
    expect(texts(cards(slack.dmWith(first)))).toEqual([expect.stringContaining('/hid change show')]);
  },
);

test('a plain edit of a card that holds rich text gets past block_mismatch', async () => {
  const { request, pass, slack, first } = await quickWorld();
  const card = await request(first, RENAME);
  const when = (args: object) => !JSON.stringify(args).includes('"section"');
  slack.inject({ method: 'chat.update', times: Infinity, fault: { error: 'invalid_blocks' }, when });
  await pass();
  expect(slack.calls.map(({ error }) => error)).toContain('block_mismatch');
  expect(card.text).toBe(DONE);
});

test.each(['forbidden', 'locked'])('where threads are %s, the result is posted in the channel', async (how) => {
  const { request, pass, card: last, slack, channel, first } = await quickWorld();
  const card = await request(first, RENAME);
  if (how === 'locked') slack.lockThread(card);
  else slack.forbidThreads(channel);
  await pass();
  expect([card.text, textOf(last())]).toEqual([DONE, expect.stringMatching(/^Done in/)]);
});

test.each([
  [['chat.postMessage', 'chat.update'], 503],
  [['chat.postMessage', 'chat.update', 'conversations.history', 'conversations.replies'], 500],
  [['chat.postMessage', 'chat.update', 'conversations.info', 'conversations.open', 'auth.test'], 500],
])('an outage of %j loses nothing, and repeats nothing by DM', async (methods, status) => {
  const { request, pass, cards, threadOf, slack, first } = await quickWorld();
  const card = await request(first, RENAME);
  const ends = methods.map((method) => slack.inject({ method, times: Infinity, fault: { status } }));
  await pass(300);
  for (const end of ends) end();
  await pass(90);
  expect([texts(cards()), cards(slack.dmWith(first))]).toEqual([[DONE], []]);
  expect(threadOf(card).map((reply) => reply.slice(0, 7))).toEqual(['HID has', 'Done in']);
});

test.each(['chat.postMessage', 'conversations.info'])('a hung %s holds up no other channel', async (method) => {
  const { type, cards, clock, slack, channel, first, hid } = await quickWorld();
  const other = slack.addChannel({ name: 'other' });
  for (const where of [channel, other]) await type(first, '/hid alert subscribe', where);
  const { hold, release } = releasableHold();
  slack.inject({ method, fault: { hold }, when: (args) => args.channel === channel.id });
  hid.failPart('410395', 'fan');
  clock.jump(30_000);
  await slack.waitFor(() => cards(other).length > 0);
  expect(cards()).toEqual([]);
  release();
  await clock.settle();
  expect(cards()).toHaveLength(1);
});

test.each([
  ['reset', -HOUR],
  ['lose-reply', -HOUR],
  ['lose-reply', HOUR],
] as const)('a post that meets a %s appears once, though the clock was off by %d ms', async (fault, step) => {
  const { type, pass, restart, cards, clock, slack, first } = await startWorld();
  clock.step(Math.max(step, 0));
  slack.inject({ method: 'chat.postMessage', fault });
  await type(first, '/hid volume delete ora_old --yes');
  clock.step(-HOUR);
  await restart();
  await pass(20);
  expect(texts(cards())).toEqual(['Awaiting approval: Delete ora_old']);
});

test('an alert escalates though the clock is stepped back', async () => {
  const { type, pass, card, threadOf, clock, first, hid } = await quickWorld();
  await type(first, '/hid alert subscribe --escalate-after 2m');
  hid.failPart('410395', 'fan');
  await pass(35);
  clock.step(-HOUR);
  await pass(150);
  expect(threadOf(card())).toEqual([expect.stringContaining('Escalated')]);
});
