import type { HomeView, InputBlock, ModalView } from '@slack/types';
import { ALL_COMMANDS } from '../../dispatch/catalogue.ts';
import { sizeColumn } from '../../text/columns.ts';
import { type DocumentPart, factList, footnote, table, warning } from '../../text/document.ts';
import {
  channelLink,
  DEFAULT_SLASH_COMMAND,
  inlineCode,
  mention,
  richText,
  timeInReadersZone,
} from '../../text/rich-text.ts';
import { GiB } from '../../text/sizes.ts';
import { noticeModal } from './change.ts';
import { type MessageContent, renderMessage, renderPlainMessage } from './document.ts';
import { modalView, renderForm } from './form.ts';
import { homeView } from './home.ts';
import { viewInPlainLayout } from './plain-view.ts';
import { plainTextElement } from './text.ts';

export type MessageOrView =
  { message: Pick<ReturnType<typeof renderMessage>, 'blocks'> } | { view: ModalView | HomeView };

export interface LayoutSample {
  name: string;
  usual: MessageOrView;
  /** What the bot sends when the usual one is refused. */
  plain: MessageOrView;
}

const CHANNEL = 'C012AB3CD';

const CARD: MessageContent = {
  icon: '✋',
  title: 'Awaiting approval: Delete sample_01',
  parts: [
    factList({
      Volume: [inlineCode('sample_01')],
      Runs: [timeInReadersZone(Date.UTC(2030, 0, 1))],
      'Asked in': [channelLink(CHANNEL)],
    }),
    warning(richText`${mention('U012AB3CD')} and ${mention('S012AB3CD')} are asked to decide.`),
    footnote('This is a sample.'),
  ],
  buttons: [
    { label: 'Approve', action: 'approve', value: 'sample', style: 'primary', ask: 'Delete sample_01.' },
    { label: 'Reject', action: 'reject', value: 'sample', style: 'danger' },
  ],
};

const TABLE = table(['sample_01', 'sample_02'], {
  Volume: (name) => name,
  Size: sizeColumn(() => GiB),
});

const CHART: DocumentPart = {
  kind: 'chart',
  title: 'Used',
  axis: 'Day',
  unit: 'TiB',
  labels: ['Yesterday', 'Today'],
  series: [{ name: 'Used', values: [1, 1.5] }],
};

/** One input of each kind that any command's form has. */
function sampleForm(): ModalView {
  const blank = { channel: CHANNEL, lacking: [], atOnce: false, args: {}, chosen: {}, advanced: true };
  const inputs = ALL_COMMANDS.filter(({ kind }) => kind !== 'read')
    .flatMap((command) => renderForm({ ...blank, command }, DEFAULT_SLASH_COMMAND).blocks)
    .filter((block): block is InputBlock => block.type === 'input');
  const byKind = new Map(inputs.map((input) => [input.element.type, input]));
  const blocks = [...byKind].map(([kind, input]) => ({ ...input, block_id: kind }));
  return modalView('Sample form', {
    submit: plainTextElement('Show plan', 24),
    close: plainTextElement('Cancel', 24),
    blocks,
  });
}

/** Each layout that the bot sends, drawn by the code that draws the real ones, and holding nothing from HID. */
export function layoutSamples(): LayoutSample[] {
  const message = (name: string, content: MessageContent): LayoutSample => ({
    name,
    usual: { message: { blocks: renderMessage(content, DEFAULT_SLASH_COMMAND).blocks } },
    plain: { message: { blocks: renderPlainMessage(content, DEFAULT_SLASH_COMMAND).blocks } },
  });
  const view = (name: string, usual: ModalView | HomeView): LayoutSample => ({
    name,
    usual: { view: usual },
    plain: { view: viewInPlainLayout(usual) },
  });
  const step = { label: 'Show', line: 'volume list' };
  const panel = { title: 'Volumes', lines: [{ text: 'sample_01', step }], empty: 'There are none.', more: step };
  return [
    message('cards', CARD),
    message('tables', { title: 'Volumes', parts: [TABLE] }),
    message('charts', { title: 'Forecast', parts: [CHART] }),
    view('forms', sampleForm()),
    view('plans', noticeModal('Sample plan', { ...CARD, parts: [...CARD.parts, TABLE] }, DEFAULT_SLASH_COMMAND)),
    view(
      'Home',
      homeView({ title: 'Hitachi storage', parts: [footnote('This is a sample.')] }, [panel], {
        channel: CHANNEL,
        slashCommand: DEFAULT_SLASH_COMMAND,
      }),
    ),
  ];
}
