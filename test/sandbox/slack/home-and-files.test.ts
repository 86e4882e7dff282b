import type { HomeView, KnownBlock } from '@slack/types';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { checkMessage } from '../../../src/sandbox/slack/limits.ts';
import { input, modal, plain, present, section, startApp, startWorkspace, transports } from './connected-app.ts';

const home = (blocks: KnownBlock[]): HomeView => ({ type: 'home', private_metadata: 'kept', blocks });
const line = (text: string): KnownBlock => ({
  type: 'section',
  text: plain(text),
  accessory: { type: 'button', text: plain('Open'), action_id: 'open', value: text },
});
const sheet = input('Sheet', { type: 'file_input', filetypes: ['csv'], max_files: 1 });

describe.each(transports)('over %s', (transport) => {
  test('opening Home tells the app, and a click there carries the view but no channel', async () => {
    const { app, slack, admin } = await startApp(transport);
    const heard: object[] = [];
    app.event('app_home_opened', async ({ event, client }) => {
      heard.push(event);
      await client.views.publish({ user_id: event.user, view: home([line('gold-1'), line('gold-2')]) });
    });
    app.action('open', async ({ ack, body }) => {
      heard.push(body);
      await ack();
    });

    await admin.openHome();
    const shown = await slack.waitFor(() => admin.home);
    await shown.click('Open', 1);

    expect(slack.textOf(shown)).toBe('gold-1\n[ Open ]\ngold-2\n[ Open ]');
    expect(heard).toMatchObject([
      { tab: 'home', user: admin.id, channel: slack.dmWith(admin).id },
      { view: { type: 'home', private_metadata: 'kept' }, actions: [{ value: 'gold-2' }] },
    ]);
    expect(heard[1]).not.toHaveProperty('channel');
    expect(heard[1]).not.toHaveProperty('response_url');
    expect(slack.violations).toEqual([]);
  });
});

test('Home refuses a 101st block, a table and a file input; a message refuses the file input too', async () => {
  const { client, admin } = await startWorkspace();
  const table: KnownBlock = { type: 'table', rows: [[{ type: 'raw_text', text: 'a' }]] };
  for (const blocks of [Array(101).fill(section('a')), [table], [sheet]]) {
    await expect(client.views.publish({ user_id: admin.id, view: home(blocks) })).rejects.toThrow('invalid_arguments');
  }
  expect(checkMessage({ text: 'a', blocks: [sheet] }).join()).toContain('only in a modal');
});

test('an attached file is downloaded with the bot token, and is a sign-in page without it', async () => {
  const { app, slack, admin, channel } = await startApp('http');
  let state: unknown;
  app.command('/hid', async ({ ack, body, client }) => {
    await client.views.open({ trigger_id: body.trigger_id, view: modal([sheet]) });
    await ack();
  });
  app.view('form', async ({ ack, view }) => {
    state = view.state.values.Sheet?.value;
    await ack();
  });
  await admin.type(channel, '/hid');
  const form = present(admin.modal);
  expect(() => form.attach('Sheet', { name: 'a.csv', content: Buffer.alloc(10 * 2 ** 20 + 1) })).toThrow('10 MB');
  expect(() => form.attach('Sheet', { name: 'a.pdf', content: 'a' })).toThrow('only "csv"');
  form.attach('Sheet', { name: 'my servers.csv', content: Buffer.from([0xff, 0xfe, 0x61]) });
  await form.submit();

  const file = z.object({ size: z.literal(3), url_private: z.url(), url_private_download: z.url() });
  const [attached] = z.object({ files: z.tuple([file]) }).parse(state).files;
  for (const url of [attached.url_private, attached.url_private_download]) {
    const granted = await fetch(url, { headers: { authorization: `Bearer ${slack.botToken}` } });
    expect([...new Uint8Array(await granted.arrayBuffer())]).toEqual([0xff, 0xfe, 0x61]);
    expect(await (await fetch(url)).text()).toContain('Sign in');
  }
});

test('an upload becomes a message, but only where the bot is a member and has the scope', async () => {
  const { slack, client, channel } = await startWorkspace();
  const upload = { filename: 'pools.csv', content: 'name\r\ngöld\r\n' };
  await client.filesUploadV2({ ...upload, channel_id: channel.id });
  expect(slack.messages(channel)).toMatchObject([{ files: [{ name: 'pools.csv', content: upload.content }] }]);
  expect(slack.violations).toEqual([]);

  const elsewhere = slack.addChannel({ name: 'general', botIsMember: false });
  await expect(client.filesUploadV2({ ...upload, channel_id: elsewhere.id })).rejects.toThrow('not_in_channel');
  const narrow = await startWorkspace(['chat:write']);
  await expect(narrow.client.filesUploadV2(upload)).rejects.toThrow('missing_scope');
  expect((await narrow.client.auth.test()).response_metadata?.scopes).toEqual(['chat:write']);
});
