import type { KnownBlock } from '@slack/types';
import { expect, it } from 'vitest';
import { buttonsOf, textOf } from '../../../src/sandbox/slack/text.ts';
import { buttons, plain, present, section, startWorkspace } from './connected-app.ts';

async function startPosting() {
  const workspace = await startWorkspace();
  const post = async (...blocks: KnownBlock[]) => {
    await workspace.client.chat.postMessage({ channel: workspace.channel.id, text: 'Fallback', blocks });
    return present(workspace.slack.messages(workspace.channel).at(-1));
  };
  return { ...workspace, post };
}

const raw = (...texts: string[]) => texts.map((text) => ({ type: 'raw_text' as const, text }));

it('reads a message as a person would see it', async () => {
  const { post, admin, channel } = await startPosting();
  const asked = [
    { type: 'text' as const, text: 'Asked by ' },
    { type: 'user' as const, user_id: admin.id },
  ];
  const message = await post(
    { type: 'header', text: plain(':warning: Pools') },
    section(`*Full* &lt;soon&gt; in <#${channel.id}>, <!date^1^{date}|1 Jan>: ora_data_1, _old_, \`_kept_\``),
    { type: 'section', fields: [plain('Tier: Gold'), plain('Used: 91%')] },
    {
      type: 'table',
      rows: [raw('Pool', 'Free'), raw('gold-1', '12 TiB'), raw('🔴 a', '3')],
      column_settings: [{}, { align: 'right' }],
    },
    {
      type: 'rich_text',
      elements: [
        { type: 'rich_text_list', style: 'bullet', elements: [{ type: 'rich_text_section', elements: asked }] },
      ],
    },
    buttons('Approve', 'Reject'),
  );

  expect(textOf(message).split('\n')).toEqual([
    '⚠️ Pools',
    'Full <soon> in #storage, 1 Jan: ora_data_1, old, _kept_',
    'Tier: Gold',
    'Used: 91%',
    'Pool      Free',
    'gold-1  12 TiB',
    '🔴 a         3',
    '• Asked by @storage-admin',
    '[ Approve ] [ Reject ]',
  ]);
  expect(buttonsOf(message)).toEqual(['Approve', 'Reject']);
  expect(message.pings).toEqual([admin.id]);
});

it('pings for a bare @here only in mrkdwn that is not verbatim', async () => {
  const { post } = await startPosting();
  const pingsOf = async (block: KnownBlock) => (await post(block)).pings;
  expect(await pingsOf(section('label @here'))).toEqual(['@here']);
  expect(
    await pingsOf({ type: 'section', text: { type: 'mrkdwn', text: '@here &lt;!channel&gt;', verbatim: true } }),
  ).toEqual([]);
  expect(await pingsOf({ type: 'section', text: { type: 'mrkdwn', text: '<!channel>', verbatim: true } })).toEqual([
    '@channel',
  ]);
  expect(await pingsOf({ type: 'section', text: plain('@here <!channel>') })).toEqual([]);
});

it('pings nobody by an edit', async () => {
  const { post, client, admin } = await startPosting();
  const message = await post(section('Waiting'));
  await client.chat.update({ channel: message.channel, ts: message.ts, text: `Approved by <@${admin.id}>` });
  expect(message).toMatchObject({ pings: [], mentions: [admin.id], edits: 1 });
  expect(textOf(message)).toBe('Approved by @storage-admin');
});
