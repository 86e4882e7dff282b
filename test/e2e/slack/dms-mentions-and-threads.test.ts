import { describe, expect, test } from 'vitest';
import type { Message } from '../../../src/sandbox/slack/stand-in.ts';
import { performPageAction } from '../../../src/sandbox/web/page-actions.ts';
import { screenStateFor } from '../../../src/sandbox/web/screen.ts';
import { onCallWorld } from '../../support/alerts.ts';
import { buttonsOf, startWorld, TRANSPORTS, textOf, type World } from '../../support/world.ts';
import firstManifest from '../../upgrade/first-manifest.json' with { type: 'json' };

const RENAME = 'volume rename ora_old kept';

/** What the bot has posted for everyone in a channel to read, replies included. */
const publicPosts = ({ slack, channel }: World, where = channel): Message[] =>
  slack
    .messages(where)
    .flatMap((message) => [message, ...slack.thread(message)])
    .filter(({ author }) => !author);

describe.each(TRANSPORTS)('over %s', (transport) => {
  test('a mention is answered privately where it was asked, and so are its buttons, until Share', async () => {
    const world = await startWorld({ transport });
    const { say, click, first, second, unlinked, channel } = world;
    const menu = await say(first, '@hidbot');
    expect(textOf(menu)).toBe(await world.ask(first, '/hid'));
    expect(menu).toMatchObject({ visibleTo: first.id, channel: channel.id, threadTs: undefined });
    for (const text of ['@hidbot: pool list', 'pool list @hidbot', '@hidbot `/hid pool list`'])
      expect(textOf(await say(first, text))).toContain('gold-1');
    expect(textOf(await say(unlinked, '@hidbot pool list'))).toContain('You are not linked');

    const thread = await second.say(channel, 'The database is slow.');
    const inThread = { visibleTo: first.id, threadTs: thread.ts };
    const list = await say(first, '@hidbot volume list', channel, { thread });
    const firstPage = textOf(list);
    expect(await click(first, list, 'Next')).toBe(list);
    expect(textOf(list)).not.toBe(firstPage);
    expect(await click(first, list, 'Refresh')).toMatchObject(inThread);
    const shown = await say(first, '@hidbot', channel, { thread });
    const step = await click(
      first,
      shown,
      buttonsOf(shown).find((label) => /capacity|pools|alerts/i.test(label)) ?? '',
    );
    expect(step).not.toBe(shown);
    expect(step).toMatchObject(inThread);
    expect(publicPosts(world)).toEqual([]);

    await click(first, list, 'Share');
    expect(publicPosts(world)).toMatchObject([{ threadTs: thread.ts }]);
    expect(textOf(publicPosts(world)[0])).toContain('Shared by storage-admin-1');
  });

  test('a change asked for in a thread gets its form, its plan and a public card, whose thread needs no id', async () => {
    const world = await startWorld({ transport });
    const { say, click, pass, first, second, channel, hid, slack } = world;
    const thread = await second.say(channel, 'Can ora_old go?');
    const offer = await say(first, '@hidbot volume rename ora_old', channel, { thread });
    expect(offer).toMatchObject({ text: 'This command needs its form.', threadTs: thread.ts, visibleTo: first.id });
    expect(slack.calls.filter(({ method }) => method === 'views.open')).toEqual([]);
    await click(first, offer, 'Open form');
    expect(first.modal && textOf(first.modal)).toContain('ora_old');
    await first.modal?.close();

    const dropped = await say(first, `@hidbot ${RENAME}`, channel, { thread });
    expect(textOf(await click(first, dropped, 'Cancel'))).toContain('Cancelled');
    const plan = await say(first, '@hidbot volume delete ora_old', channel, { thread });
    expect(textOf(await click(first, plan, 'Confirm'))).toContain('Sent for approval');
    await pass(3);
    const card = world.card();
    expect(card.text).toMatch(/^Awaiting approval/);

    const shown = await say(second, '@hidbot show', channel, { thread: card });
    expect(shown).toMatchObject({ text: card.text, threadTs: card.ts, visibleTo: second.id });
    expect(textOf(await say(second, '@hidbot pool list', channel, { thread: card }))).toContain('gold-1');
    await say(first, '@hidbot cancel the meeting', channel, { thread: card });
    await pass(3);
    expect(card.text).toMatch(/^Awaiting approval/);
    expect(textOf(await say(first, '@hidbot cancel', channel, { thread: card }))).toContain('Stopped');
    expect(hid.writes()).toEqual([]);
  });

  test('a DM is answered with ordinary messages, and chat under a card there runs nothing', async () => {
    const world = await startWorld({ transport });
    const { say, click, pass, first, slack, hid } = world;
    const dm = slack.dmWith(first);
    const list = await say(first, '@hidbot volume list', dm, { mentionEventInDm: true });
    expect(publicPosts(world, dm)).toEqual([list]);
    const firstPage = textOf(list);
    await click(first, list, 'Next');
    expect(textOf(list)).not.toBe(firstPage);

    const plan = await say(first, 'volume delete ora_old', dm);
    await click(first, plan, 'Confirm');
    expect(plan.text).toContain('Sent for approval');
    await pass(5);
    const card = world.card(dm);
    expect(card.text).toMatch(/^Awaiting approval/);
    expect(first.ephemerals).toEqual([]);

    for (const remark of ['thanks!', 'cancel my lunch', 'cancel?', 'rename ora_old kept --yes']) {
      const hint = await say(first, remark, dm, { thread: card });
      expect(hint).toMatchObject({ text: expect.stringContaining('ran nothing'), visibleTo: first.id });
    }
    expect(textOf(await say(first, 'volume rename ora_old @hidbot --yes', dm))).toContain('ran nothing');
    expect(textOf(await say(first, 'pool list', dm, { thread: card }))).toContain('gold-1');
    await pass(5);
    const shown = await say(first, 'show', dm, { thread: card });
    expect([shown.text, shown.threadTs, shown.visibleTo]).toEqual([card.text, card.ts, undefined]);
    await click(first, shown, 'Withdraw');
    expect(shown.text).not.toMatch(/^Awaiting approval/);
    await pass(5);
    expect(card.text).toBe(shown.text);
    expect(hid.writes()).toEqual([]);
  });

  test('an event that is delivered again runs once, also after a restart', async () => {
    const world = await startWorld({ transport });
    const { first, channel, slack, hid, clock } = world;
    const dm = slack.dmWith(first);
    const mention = await first.say(channel, '@hidbot volume expand ora_old --size +1G --yes', { deliveries: 3 });
    const direct = await first.say(dm, 'pool list', { deliveries: 2 });
    await world.pass();
    await world.restart();
    for (const message of [mention, direct]) await slack.redeliver(message);
    await clock.settle();
    expect([first.ephemerals.length, publicPosts(world, dm).length, hid.writes().length]).toEqual([1, 1, 1]);
  });
});

test('bots, edits, deletions, outsiders and passing mentions start nothing', async () => {
  const world = await startWorld();
  const { say, first, channel, slack, hid } = world;
  const dm = slack.dmWith(first);
  const change = `${RENAME} --yes`;
  for (const text of [`Just tell @hidbot ${change}`, `> @hidbot ${change}`, `@hidbot's ${change}`, change])
    expect(await say(first, text)).toBeUndefined();
  expect(await say(slack.addPerson({ name: 'deploy', bot: true }), `@hidbot ${change}`)).toBeUndefined();

  const remark = await first.say(channel, 'One moment.');
  await first.edit(remark, `@hidbot ${change}`);
  const direct = await first.say(dm, 'whoami');
  await first.edit(direct, change);
  await first.delete(direct);
  await world.pass();
  expect([first.ephemerals, publicPosts(world, dm).length]).toEqual([[], 1]);

  const shared = slack.addChannel({ name: 'with-vendor', shared: true });
  const vendor = slack.addPerson({ name: 'vendor', external: true });
  expect(textOf(await say(vendor, `@hidbot ${change}`, shared))).toContain('another organisation');
  expect(textOf(await say(first, '@hidbot alert subscribe', shared))).toContain('shared with another organisation');
  expect(textOf(await say(first, `@hidbot ${RENAME}`, shared))).toContain('which will see the card');
  await world.pass();
  expect([hid.writes(), publicPosts(world), publicPosts(world, shared)]).toEqual([[], [], []]);
});

test('an alert is shown, acknowledged and silenced from its thread', async () => {
  const { say, poll, pass, hid, first, channel, card: lastCard } = await onCallWorld();
  hid.failPart('410395', 'fan', { level: 'warning', location: 'FAN1' });
  await poll();
  const thread = lastCard();
  const reply = async (text: string) => textOf(await say(first, `@hidbot ${text}`, channel, { thread }));
  expect(await reply('show')).toContain('fan on prod-g400');
  expect(await reply('acknowledge')).toContain('Acknowledged: fan');
  expect(await reply('silence')).toContain('Open form');
  expect(await reply('silence for 2h --reason "part ordered"')).toMatch(/^Silenced .*fan/);
  await pass(5);
  expect(thread.text).toMatch(/^Silenced/);
  await reply('unsilence');
  await pass(5);
  expect(thread.text).toMatch(/^Acknowledged/);
});

test("nothing said in one alert's thread leads to silencing its whole system", async () => {
  const { say, click, poll, ask, hid, first, channel, card } = await onCallWorld();
  hid.failPart('410395', 'fan', { level: 'warning', location: 'FAN1' });
  await poll();
  const reply = (text: string) => say(first, `@hidbot ${text}`, channel, { thread });
  const thread = card();
  expect(textOf(await reply('please mute it on prod-g400 for 2h'))).not.toMatch(/alert silence prod-g400/i);
  expect(buttonsOf(await reply('mute alerts for=2h reason=later'))).toEqual(['Open form']);
  await click(first, await reply('silence until tomorrow 06:00'), 'Open form');
  expect(textOf(first.modal)).toContain('fan on');
  await first.modal?.close();
  expect(textOf(await reply('silence until tomorrow 06:00 --reason part ordered'))).toMatch(/^Silenced .*fan/);
  expect(await ask(first, '/hid alert silences')).not.toContain('every alert');
});

test('messages share the rate limit, a typed secret is to be deleted, and a refused answer comes by DM', async () => {
  const world = await startWorld({ linked: 'to every role', settings: { HIDBOT_RATE_LIMIT: '6' } });
  const { say, ask, first, slack, logged } = world;
  const dm = slack.dmWith(first);
  const line = 'system add 192.0.2.50 --user maintenance --password hunter2';
  for (const answer of [await say(first, `@hidbot ${line}`), await say(first, line, dm)]) {
    expect(textOf(answer)).toMatch(/change it.*Delete your message/);
    expect(JSON.stringify([answer, logged])).not.toContain('hunter2');
  }
  expect(await ask(first, `/hid ${line}`)).not.toContain('Delete your message');

  slack.inject({ method: 'chat.postEphemeral', fault: { error: 'restricted_action' }, times: 2 });
  expect(await say(first, '@hidbot pool list')).toMatchObject({ channel: dm.id });
  expect(publicPosts(world)).toEqual([]);

  await ask(first, '/hid whoami');
  await say(first, 'whoami', dm);
  expect(textOf(await say(first, '@hidbot whoami'))).toContain('limit of 6 commands');
});

test('an app from the first manifest hears no messages, and all else works', async () => {
  const { say, carryOut, first, slack, clock } = await startWorld({ manifest: firstManifest });
  expect(await say(first, '@hidbot pool list')).toBeUndefined();
  expect(await say(first, 'pool list', slack.dmWith(first))).toBeUndefined();
  await carryOut('/hid volume delete ora_old');
  await first.openHome();
  await clock.settle();
  expect(first.home).toBeDefined();
});

test("the demo page's composer sends a mention, and shows who wrote it", async () => {
  const { slack, first, channel, clock } = await startWorld({ linked: false });
  const personas = [{ person: first, role: 'Storage' }];
  const setup = { slack, personas, channels: [channel], suggestions: [], faults: [], hold: undefined };
  const session = { ...setup, broken: new Map() };
  await performPageAction(session, first, { kind: 'type', channel: channel.id, line: '@hidbot whoami' });
  await clock.settle();
  expect(screenStateFor(session, first).messages).toMatchObject([
    { author: 'storage-admin-1', text: '@hidbot whoami' },
    { author: 'hidbot', ephemeral: true },
  ]);
});

test('a reply that is also sent to the channel is a command', async () => {
  const { say, first, channel } = await startWorld();
  const thread = await first.say(channel, 'Is gold full?');
  expect(textOf(await say(first, '@hidbot pool list', channel, { thread, broadcast: true }))).toContain('gold-1');
  expect(first.ephemerals).toHaveLength(1);
});
