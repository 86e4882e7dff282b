import { describe, expect, test, vi } from 'vitest';
import { startApp, startWorkspace, transports } from './connected-app.ts';

describe.each(transports)('over %s', (transport) => {
  test('the app hears mentions, retries, and everything in its DM including its own messages', async () => {
    const { app, slack, admin, channel, client } = await startApp(transport);
    const heard: { id: string; retry: number; event: object }[] = [];
    // Bolt drops the app's own messages before any listener.
    const process = app.processEvent.bind(app);
    app.processEvent = (received) => {
      heard.push({ id: received.body.event_id, retry: received.retryNum ?? 0, event: received.body.event });
      return process(received);
    };

    await admin.say(channel, 'No mention here.');
    await admin.say(slack.addChannel({ name: 'elsewhere', botIsMember: false }), '@hidbot hello');
    const mention = await admin.say(channel, '@hidbot a < b');
    await slack.redeliver(mention);
    await admin.edit(mention, '@hidbot again');
    const dm = slack.dmWith(admin);
    const direct = await admin.say(dm, '@hidbot hello');
    await admin.edit(direct, 'goodbye');
    await admin.delete(direct);
    await client.chat.postMessage({ channel: dm.id, text: 'Hello.' });
    await vi.waitUntil(() => heard.length === 7, 20_000);

    const text = `<@${slack.botUserId}> a &lt; b`;
    expect(heard).toMatchObject([
      { retry: 0, event: { type: 'app_mention', user: admin.id, channel: channel.id, ts: mention.ts, text } },
      { retry: 1, id: heard[0].id, event: heard[0].event },
      { event: { type: 'app_mention', ts: mention.ts, edited: { user: admin.id } } },
      { event: { type: 'message', channel_type: 'im', user: admin.id, ts: direct.ts } },
      { event: { subtype: 'message_changed', message: { text: 'goodbye' } } },
      { event: { subtype: 'message_deleted', deleted_ts: direct.ts } },
      { event: { type: 'message', user: slack.botUserId, bot_id: 'B0SANDBOX' } },
    ]);
  });
});

test('without its scope an event is not sent', async () => {
  const { slack, admin, channel } = await startWorkspace(['commands']);
  for (const where of [channel, slack.dmWith(admin)])
    await expect(slack.redeliver(await admin.say(where, '@hidbot hello'))).rejects.toThrow('no event');
});

test("an ephemeral message needs an active thread, and a person's message is not the app's to edit", async () => {
  const { slack, admin, channel, client } = await startWorkspace();
  const thread = await admin.say(channel, 'A question.');
  const ephemeral = { channel: channel.id, user: admin.id, thread_ts: thread.ts, text: 'An answer.' };
  await client.chat.postEphemeral(ephemeral);
  await admin.say(channel, 'A reply.', { thread });
  await client.chat.postEphemeral(ephemeral);
  expect(slack.violations).toEqual([expect.stringContaining('no active thread')]);
  await expect(client.chat.update({ channel: channel.id, ts: thread.ts, text: 'Mine.' })).rejects.toThrow(
    'cant_update_message',
  );
});
