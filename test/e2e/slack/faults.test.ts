import { describe, expect, test } from 'vitest';
import { HOUR } from '../../../src/runtime/clock.ts';
import { buttonsOf, startWorld, textOf } from '../../support/world.ts';

const RENAME = '/hid volume rename ora_old ora_archive --yes';
const DONE = 'Succeeded: Rename ora_old to ora_archive';

describe.each([
  ['lose-reply'],
  ['reset'],
  [{ status: 500 }],
  [{ error: 'internal_error' }],
  [{ retryAfter: 7 }],
  [{ error: 'ratelimited' }],
])('when posts meet %j', (fault) => {
  test('the card and each reply still appear exactly once', async () => {
    const { type, pass, cards, card, threadOf, slack, first } = await startWorld();
    slack.inject({ method: 'chat.postMessage', fault, when: (args) => !args.thread_ts });
    slack.inject({ method: 'chat.postMessage', fault, times: 2, when: (args) => Boolean(args.thread_ts) });
    await type(first, RENAME);
    await pass(60);
    expect(cards().map(({ text }) => text)).toEqual([DONE]);
    expect(threadOf(card()).map((reply) => reply.slice(0, 7))).toEqual(['HID has', 'Done in']);
  });
});

test('a lost post is found again after a restart, and in a public channel that the bot was not in', async () => {
  const { type, pass, restart, cards, slack, first } = await startWorld({ linkedByCommand: true });
  const elsewhere = slack.addChannel({ name: 'elsewhere', botIsMember: false });
  slack.inject({ method: 'chat.postMessage', fault: 'lose-reply' });
  await type(first, RENAME, elsewhere);
  await restart();
  await pass();
  expect(cards(elsewhere).map(({ text }) => text)).toEqual([DONE]);
});

test("nothing is sent until Slack's Retry-After has passed", async () => {
  const { type, pass, cards, slack, first } = await startWorld();
  slack.inject({ method: 'chat.postMessage', fault: { retryAfter: 20 } });
  await type(first, RENAME);
  await pass(19);
  expect(cards()).toEqual([]);
  await pass(2);
  expect(cards().map(({ text }) => text)).toEqual([DONE]);
});

test('the outcome arrives after a long Slack outage', async () => {
  const { type, pass, cards, threadOf, card, slack, first } = await startWorld();
  const ends = ['chat.postMessage', 'conversations.history'].map((method) =>
    slack.inject({ method, times: Infinity, fault: { status: 503 } }),
  );
  await type(first, RENAME);
  await pass(1800);
  for (const end of ends) end();
  await pass(310);
  expect(cards().map(({ text }) => text)).toEqual([DONE]);
  expect(threadOf(card()).at(-1)).toMatch(/^Done in/);
});

test('a card that someone deleted is posted anew, with the result in its thread', async () => {
  const { request, pass, cards, card, threadOf, slack, first } = await startWorld();
  slack.deleteMessage(await request(first, RENAME));
  await pass();
  expect(cards().map(({ text }) => text)).toEqual([DONE]);
  expect(threadOf(card())).toEqual([expect.stringMatching(/^Done in/)]);
});

test('when the channel is archived during a change, the requester is told by DM', async () => {
  const { request, pass, cards, card, threadOf, slack, channel, first } = await startWorld({ linkedByCommand: true });
  await request(first, RENAME);
  channel.archived = true;
  await pass();
  const dm = slack.dmWith(first);
  expect(cards(dm)).toHaveLength(1);
  expect(textOf(card(dm))).toMatch(/Succeeded: Rename.*cannot post in #storage-ops/s);
  expect(threadOf(card(dm)).at(-1)).toMatch(/^Done in/);
});

test("in a private channel without the bot, the plan says that the card will go to the requester's DM", async () => {
  const { type, click, pass, cards, slack, first } = await startWorld({ linkedByCommand: true });
  const closed = slack.addChannel({ name: 'closed', private: true, botIsMember: false });
  const plan = await type(first, '/hid volume rename ora_old ora_archive', closed);
  expect(textOf(plan)).toContain("The card will go to the requester's DM");
  await click(first, plan, 'Confirm');
  await pass();
  expect(cards(slack.dmWith(first)).map(({ text }) => text)).toEqual([DONE]);
});

test('when Slack refuses the blocks, a plain card with working buttons goes instead', async () => {
  const { request, click, pass, slack, first, second, hid } = await startWorld();
  slack.inject({ method: 'chat.postMessage', fault: { error: 'invalid_blocks' } });
  const card = await request(first, '/hid volume delete ora_old');
  expect(card.blocks.map(({ type }) => type)).toEqual(['section', 'actions']);
  expect(textOf(card)).toMatch(/Awaiting approval: Delete ora_old.*200 GiB/s);
  expect(buttonsOf(card)).toContain('Approve');
  await click(second, card, 'Approve');
  await pass();
  expect(hid.volume('ora_old')).toBeUndefined();
});

test('an alert for a closed channel holds up no other channel', async () => {
  const { type, pass, cards, slack, first, hid } = await startWorld({ linkedByCommand: true });
  const doomed = slack.addChannel({ name: 'doomed' });
  await type(first, '/hid alert subscribe', doomed);
  await type(first, '/hid alert subscribe');
  doomed.archived = true;
  hid.failPart('410395', 'fan');
  await pass(60);
  expect(cards()).toHaveLength(1);
  expect(cards(slack.dmWith(first)).map(textOf)).toEqual([expect.stringContaining('cannot post in #doomed')]);
});

test('with the edit budget used up by progress, a decision is still shown at once', async () => {
  const { type, request, click, pass, slack, first, second } = await startWorld({ hid: { stepMs: 1000 } });
  const card = await request(first, '/hid volume delete ora_old');
  for (let n = 0; n < 8; n++) {
    await type(
      first,
      `/hid volume create v${n}_ --size 1G --count 60 --pool silver-1 --yes`,
      slack.addChannel({ name: `busy-${n}` }),
    );
  }
  await pass(30);
  const edits = () => slack.calls.filter(({ method }) => method === 'chat.update').length;
  expect(edits()).toBeLessThanOrEqual(30);

  await click(second, card, 'Approve');
  await pass(2);
  expect(card.text).toBe('Succeeded: Delete ora_old');
});

test('a card that has not changed is not edited', async () => {
  const { request, pass, first } = await startWorld({ hid: { stepMs: HOUR } });
  const card = await request(first, RENAME);
  await pass();
  const { edits } = card;
  await pass(120);
  expect(card.edits).toBe(edits);
});
