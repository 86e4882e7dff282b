import { describe, expect, it } from 'vitest';
import { textOf } from '../../../src/sandbox/slack/text.ts';
import { releasableHold } from '../../support/releasable-hold.ts';
import { present, section, startWorkspace } from './connected-app.ts';

describe('tokens and scopes', () => {
  it('takes JSON, and each token only where it belongs', async () => {
    const { slack, channel } = await startWorkspace();
    const post = async (token: string) => {
      const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
      const body = JSON.stringify({ channel: channel.id, text: 'Hello' });
      return (await fetch(`${slack.apiUrl}chat.postMessage`, { method: 'POST', headers, body })).json();
    };
    expect(await post('xoxb-wrong')).toMatchObject({ error: 'invalid_auth' });
    expect(await post(slack.appToken)).toMatchObject({ error: 'not_allowed_token_type' });
    expect(await post(slack.botToken)).toMatchObject({ ok: true });
    expect(slack.messages(channel)).toHaveLength(1);
  });

  it('asks for the scope that fits the kind of conversation', async () => {
    const { slack, client, admin, channel } = await startWorkspace(['channels:read']);
    expect(await client.auth.test()).toMatchObject({
      user_id: slack.botUserId,
      response_metadata: { scopes: ['channels:read'] },
    });
    await client.conversations.info({ channel: channel.id });
    await expect(client.conversations.info({ channel: slack.dmWith(admin).id })).rejects.toMatchObject({
      data: { error: 'missing_scope', needed: 'im:read' },
    });
    await expect(client.users.info({ user: admin.id })).rejects.toThrow('missing_scope');
    expect(slack.violations).toHaveLength(2);
  });
});

describe('messages', () => {
  it('refuses a reply to a closed thread, and plain blocks over rich text, but still edits the message', async () => {
    const { slack, client, channel } = await startWorkspace();
    const words = { type: 'rich_text_section', elements: [{ type: 'text', text: 'Hello' }] };
    const card = { channel: channel.id, text: 'Hello', blocks: [{ type: 'rich_text', elements: [words] }] };
    const { ts } = await client.chat.postMessage(card);
    const reply = () => client.chat.postMessage({ ...card, thread_ts: ts });

    slack.lockThread(slack.messages(channel)[0]);
    await expect(reply()).rejects.toThrow('restricted_action_thread_locked');
    slack.forbidThreads(channel);
    await expect(reply()).rejects.toThrow('restricted_action_non_threadable_channel');
    await expect(client.chat.update({ ...card, ts, blocks: [section('Plain')] })).rejects.toThrow('block_mismatch');
    await client.chat.update({ ...card, ts });
    expect(slack.violations).toEqual([]);
  });

  it('refuses by the state of the channel, without blaming the app', async () => {
    const { slack, client } = await startWorkspace(['chat:write', 'channels:join']);
    const post = ({ id }: { id: string }) => client.chat.postMessage({ channel: id, text: 'Hello' });
    const lobby = slack.addChannel({ name: 'lobby', botIsMember: false });

    await expect(post(slack.addChannel({ name: 'dba', private: true, botIsMember: false }))).rejects.toThrow(
      'channel_not_found',
    );
    await expect(post(lobby)).rejects.toThrow('not_in_channel');
    await client.conversations.join({ channel: lobby.id });
    const edit = { channel: lobby.id, ts: present((await post(lobby)).ts), text: 'Edited' };
    await client.chat.delete(edit);
    await expect(client.chat.update(edit)).rejects.toThrow('message_not_found');
    lobby.archived = true;
    await expect(post(lobby)).rejects.toThrow('is_archived');
    await expect(client.chat.update(edit)).rejects.toThrow('is_inactive');
    expect(slack.violations).toEqual([]);
  });

  it('turns a post to a person into a DM', async () => {
    const { slack, client, admin } = await startWorkspace();
    const posted = await client.chat.postMessage({ channel: admin.id, text: 'Hello' });
    const opened = await client.conversations.open({ users: admin.id });
    expect([posted.channel, opened.channel?.id]).toEqual(Array(2).fill(slack.dmWith(admin).id));
    expect(slack.messages(slack.dmWith(admin)).map(textOf)).toEqual(['Hello']);
  });

  it('records invalid blocks and missing top-level text as violations', async () => {
    const { slack, client, channel } = await startWorkspace();
    await expect(client.chat.postMessage({ channel: channel.id, text: 'x', blocks: [section('')] })).rejects.toThrow(
      'invalid_blocks',
    );
    await client.chat.postMessage({ channel: channel.id, blocks: [section('Pools')] });
    expect(slack.violations).toEqual([
      expect.stringContaining('/blocks/0/text/text'),
      expect.stringContaining('no top-level text'),
    ]);
  });

  it('pages through history and threads, with metadata only on request', async () => {
    const { slack, client, channel: room } = await startWorkspace();
    const channel = room.id;
    const metadata = { event_type: 'card', event_payload: { id: 7 } };
    const ts = present((await client.chat.postMessage({ channel, text: 'Card', metadata })).ts);
    await client.chat.postMessage({ channel, text: 'Quiet', thread_ts: ts });
    await client.chat.postMessage({ channel, text: 'Loud', thread_ts: ts, reply_broadcast: true });

    const first = await client.conversations.history({ channel, limit: 1 });
    const second = await client.conversations.history({ channel, cursor: first.response_metadata?.next_cursor });
    expect(first).toMatchObject({ has_more: true, messages: [{ text: 'Loud' }] });
    expect(second).toMatchObject({ has_more: false, messages: [{ text: 'Card', reply_count: 2 }] });
    expect(second.messages?.[0]?.metadata).toEqual({ event_type: 'card' });
    expect(await client.conversations.history({ channel, oldest: ts })).toMatchObject({ messages: [{ text: 'Loud' }] });
    expect(await client.conversations.replies({ channel, ts, include_all_metadata: true })).toMatchObject({
      messages: [{ metadata }, { text: 'Quiet' }, { text: 'Loud' }],
    });
    expect(slack.messages(room).map((card) => slack.thread(card).map(textOf))).toEqual([['Quiet', 'Loud']]);
  });
});

it('describes people, groups and members as they now stand', async () => {
  const { slack, client, admin } = await startWorkspace();
  const group = slack.addUserGroup({ handle: 'san-ops', members: [] });
  slack.addUserGroup({ handle: 'retired', members: [admin], disabled: true });
  const shared = slack.addChannel({ name: 'vendor', shared: true, members: [admin] });
  slack.addPerson({ name: 'auditor' });
  group.members.push(admin);
  admin.profile.guest = true;

  expect(await client.users.info({ user: admin.id })).toMatchObject({
    user: { is_restricted: true, team_id: slack.teamId },
  });
  expect(await client.usergroups.list({ include_users: true })).toMatchObject({
    usergroups: [{ id: group.id, users: [admin.id] }],
  });
  expect(await client.usergroups.users.list({ usergroup: group.id })).toMatchObject({ users: [admin.id] });
  expect(await client.conversations.info({ channel: shared.id })).toMatchObject({ channel: { is_ext_shared: true } });
  expect(await client.conversations.members({ channel: shared.id })).toMatchObject({
    members: [slack.botUserId, admin.id],
  });
});

describe('rates', () => {
  it('allows each channel a burst of five posts, then one a second', async () => {
    const { slack, client, clock, admin, channel } = await startWorkspace();
    const post = (id = channel.id) => client.chat.postMessage({ channel: id, text: 'Hello' });
    for (let count = 0; count < 5; count++) await post();
    await expect(post()).rejects.toMatchObject({ retryAfter: 1 });
    await post(admin.id);
    clock.now += 1000;
    await post();
    await expect(post()).rejects.toMatchObject({ retryAfter: 1 });
    expect(slack.violations).toHaveLength(2);
  });

  it('shares fifty edits a minute between all messages', async () => {
    const { client, admin, channel } = await startWorkspace();
    const post = (id: string) => client.chat.postMessage({ channel: id, text: 'Card' });
    const [card, other] = [await post(channel.id), await post(admin.id)];
    const edit = (posted: typeof card) =>
      client.chat.update({ channel: present(posted.channel), ts: present(posted.ts), text: 'Edited' });
    for (let count = 0; count < 50; count++) await edit(card);
    await expect(edit(other)).rejects.toMatchObject({ retryAfter: 2 });
  });
});

describe('injected faults', () => {
  it.each([
    { fault: { error: 'restricted_action' }, error: 'restricted_action', posted: 0 },
    { fault: { status: 500 }, error: 'http_500', posted: 0 },
    { fault: { retryAfter: 30 }, error: 'ratelimited', posted: 0 },
    { fault: 'reset', error: 'reset', posted: 0 },
    { fault: 'lose-reply', error: 'lose-reply', posted: 1 },
  ] as const)('$error fails one call and leaves $posted posted', async ({ fault, error, posted }) => {
    const { slack, client, channel } = await startWorkspace();
    const post = () => client.chat.postMessage({ channel: channel.id, text: 'Hello' });
    slack.inject({ method: 'chat.postMessage', fault });

    await expect(post()).rejects.toThrow();
    expect(slack.messages(channel)).toHaveLength(posted);
    await post();
    expect(slack.calls.map((call) => call.error)).toEqual([error, undefined]);
    expect(slack.violations).toEqual([]);
  });

  it('strikes matching calls until it is removed', async () => {
    const { slack, client, channel } = await startWorkspace();
    const post = (text: string) => client.chat.postMessage({ channel: channel.id, text });
    const remove = slack.inject({
      method: 'chat.postMessage',
      times: Infinity,
      when: ({ text }) => text === 'Bad',
      fault: { error: 'fatal_error' },
    });
    await expect(post('Bad')).rejects.toThrow('fatal_error');
    await post('Good');
    await expect(post('Bad')).rejects.toThrow('fatal_error');
    remove();
    await post('Bad');
    expect(slack.messages(channel).map(textOf)).toEqual(['Good', 'Bad']);
  });

  it.each([
    { when: 'before', meanwhile: 0 },
    { when: 'after', meanwhile: 1 },
  ] as const)('holds a call $when the work', async ({ when, meanwhile }) => {
    const { slack, client, channel } = await startWorkspace();
    const changes: string[] = [];
    slack.onChange(({ kind }) => changes.push(kind));
    const { hold, release } = releasableHold();
    slack.inject({
      method: 'chat.postMessage',
      fault: { when, hold },
    });

    const posting = client.chat.postMessage({ channel: channel.id, text: 'Hello' });
    await slack.waitFor(() => slack.calls.length > 0);
    expect(slack.messages(channel)).toHaveLength(meanwhile);
    release();
    await posting;
    expect(changes).toEqual(['posted']);
  });
});
