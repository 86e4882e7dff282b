import type { BlockAction, RespondFn, SlashCommand } from '@slack/bolt';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { textOf } from '../../../src/sandbox/slack/text.ts';
import {
  buttons,
  option,
  present,
  section,
  startApp,
  startWorkspace,
  type Transport,
  transports,
} from './connected-app.ts';

async function startWithCard(transport: Transport) {
  const workspace = await startApp(transport);
  const clicks: BlockAction[] = [];
  const responders: RespondFn[] = [];
  workspace.app.action<BlockAction>(/./, async ({ ack, body, respond }) => {
    clicks.push(body);
    responders.push(respond);
    await ack();
  });
  const content = { channel: workspace.channel.id, text: 'Delete?', blocks: [buttons('Approve')] };
  await workspace.client.chat.postMessage(content);
  return { ...workspace, clicks, responders, content, card: present(workspace.slack.messages(workspace.channel)[0]) };
}

describe.each(transports)('over %s', (transport) => {
  it('escapes a typed command, and shows its ack to the typist alone', async () => {
    const { slack, app, admin, channel } = await startApp(transport);
    const group = slack.addUserGroup({ handle: 'san-ops', members: [admin] });
    const commands: SlashCommand[] = [];
    app.command('/hid', async ({ ack, command }) => {
      commands.push(command);
      await ack(`You said ${command.text}`);
    });

    await admin.type(channel, '/hid link @storage-admin @san-ops #storage <a&b> @nobody');

    expect(commands).toMatchObject([
      {
        user_id: admin.id,
        channel_id: channel.id,
        text: `link <@${admin.id}|storage-admin> <!subteam^${group.id}|@san-ops> <#${channel.id}|storage> &lt;a&amp;b&gt; @nobody`,
      },
    ]);
    expect(admin.ephemerals.map(textOf)).toEqual(['You said link @storage-admin @san-ops #storage <a&b> @nobody']);
    expect(slack.messages(channel)).toEqual([]);
    expect(slack.violations).toEqual([]);
  });

  it('repeats a delivery with the same trigger', async () => {
    const { app, admin, channel } = await startApp(transport);
    const triggers: string[] = [];
    app.command('/hid', async ({ ack, command }) => {
      triggers.push(command.trigger_id);
      await ack();
    });
    await admin.type(channel, '/hid', { deliveries: 3 });
    expect(triggers).toEqual(Array(3).fill(triggers[0]));
    expect(admin.ephemerals).toEqual([]);
  });

  it('holds a missing ack against the app', async () => {
    const { slack, app, admin, channel } = await startApp(transport);
    const timers = vi.spyOn(globalThis, 'setTimeout');
    onTestFinished(() => timers.mockRestore());
    // Once the app has the command, Slack's three seconds run out.
    app.command('/hid', async () => timers.mock.calls.find(([, ms]) => ms === 3000)?.[0]());
    await expect(admin.type(channel, '/hid')).rejects.toThrow(/operation_timeout.*no ack within 3 s/);
    expect(slack.violations).toHaveLength(1);
  });

  it('holds a late ack and an invalid ack against the app', async () => {
    const { slack, app, admin, channel, clock } = await startApp(transport);
    app.command('/hid', async ({ ack, command }) => {
      if (command.text === 'slow') clock.now += 3001;
      await ack({ text: 'Pools', blocks: [section('')] });
    });
    await expect(admin.type(channel, '/hid slow')).rejects.toThrow('after 3001 ms');
    await expect(admin.type(channel, '/hid empty')).rejects.toThrow('invalid_blocks');
    expect(slack.violations).toHaveLength(2);
    expect(admin.ephemerals).toEqual([]);
  });

  it('honours a response URL five times in thirty minutes, even where the bot cannot post', async () => {
    const { slack, app, admin, clock } = await startApp(transport);
    const hidden = slack.addChannel({ name: 'dba', private: true, botIsMember: false });
    const responders: RespondFn[] = [];
    app.command('/hid', async ({ ack, respond }) => {
      responders.push(respond);
      await ack();
    });
    await admin.type(hidden, '/hid');
    await admin.type(hidden, '/hid');
    const [first, second] = [present(responders[0]), present(responders[1])];

    for (let use = 0; use < 5; use++) await first('Working');
    await expect(first('Once more')).rejects.toThrow('404');
    clock.now += 30 * 60_000;
    await second({ text: 'Shared', response_type: 'in_channel' });
    clock.now += 1;
    await expect(second('Too late')).rejects.toThrow('404');

    expect(admin.ephemerals).toHaveLength(5);
    expect(slack.messages(hidden).map(textOf)).toEqual(['Shared']);
    expect(slack.violations).toEqual([expect.stringContaining('used_url'), expect.stringContaining('expired_url')]);
  });

  it('names the host team, and the outsider’s own, in a click from another organisation', async () => {
    const { slack, card, clicks } = await startWithCard(transport);
    await slack.addPerson({ name: 'vendor', external: true }).click(card, 'Approve');
    expect(clicks).toMatchObject([
      { team: { id: slack.teamId }, message: { ts: card.ts }, actions: [{ action_id: 'Approve', value: '7' }] },
    ]);
    expect(clicks[0]?.user.team_id).toMatch(/^T/);
    expect(clicks[0]?.user.team_id).not.toBe(slack.teamId);
  });

  it('leaves the message out of a click on an ephemeral, which a response replaces or deletes', async () => {
    const { slack, client, admin, content, clicks, responders } = await startWithCard(transport);
    await client.chat.postEphemeral({ ...content, user: admin.id });
    const plan = present(admin.ephemerals[0]);
    await expect(slack.addPerson({ name: 'auditor' }).click(plan, 'Approve')).rejects.toThrow('cannot see');

    await admin.click(plan, 'Approve');
    expect(clicks[0]).not.toHaveProperty('message');
    expect(clicks[0]?.container).toMatchObject({ is_ephemeral: true });

    const respond = present(responders[0]);
    await respond({ text: 'Done', replace_original: true, response_type: 'in_channel' });
    expect(admin.ephemerals).toMatchObject([{ ts: plan.ts, text: 'Done', edits: 1 }]);
    await respond({ delete_original: true });
    expect(admin.ephemerals).toEqual([]);
  });

  it('lets a response to a click overwrite a public card unless it says not to', async () => {
    const { admin, card, responders } = await startWithCard(transport);
    await admin.click(card, 'Approve');
    await responders[0]?.({ text: 'Not yours', replace_original: false });
    expect([card.text, ...admin.ephemerals.map(textOf)]).toEqual(['Delete?', 'Not yours']);
    await responders[0]?.('Careless');
    expect(card.text).toBe('Careless');
  });

  it('offers a removed button only to a client that is behind', async () => {
    const { slack, client, admin, card, clicks } = await startWithCard(transport);
    const earlier = structuredClone(card);
    await client.chat.update({ channel: card.channel, ts: card.ts, text: 'Approved' });

    await expect(admin.click(card, 'Approve')).rejects.toThrow('no button "Approve"');
    await admin.click(card, 'Approve', { stale: true });
    slack.deleteMessage(card);
    await admin.click(earlier, 'Approve');
    expect(clicks).toHaveLength(2);
  });

  it('picks from an overflow menu', async () => {
    const { client, admin, card, clicks } = await startWithCard(transport);
    const menu = { type: 'overflow' as const, options: [option('Expand'), option('Delete')] };
    await client.chat.update({
      channel: card.channel,
      ts: card.ts,
      text: 'Volume',
      blocks: [{ type: 'actions', elements: [menu] }],
    });
    await admin.select(card, 'Del');
    expect(clicks[0]?.actions).toMatchObject([{ type: 'overflow', selected_option: { value: 'Delete' } }]);
  });
});

describe('sockets', () => {
  it('delivers again once the app has answered a request to reconnect', async () => {
    const { slack, app, admin, channel } = await startApp('socket');
    app.command('/hid', ({ ack }) => ack('Here'));
    slack.refreshSockets();
    await slack.waitFor(() => slack.connections === 1);
    await admin.type(channel, '/hid');
    expect(admin.ephemerals.map(textOf)).toEqual(['Here']);
  });

  it('does not blame the app for an ack lost with its socket', async () => {
    const { slack, app, admin, channel } = await startApp('socket');
    app.command('/hid', async () => slack.disconnectSockets());
    await expect(admin.type(channel, '/hid')).rejects.toThrow('socket closed');
    expect(slack.violations).toEqual([]);
  });

  it('says so when no app is connected', async () => {
    const { admin, channel } = await startWorkspace();
    await expect(admin.type(channel, '/hid')).rejects.toThrow('no socket open');
  });
});
