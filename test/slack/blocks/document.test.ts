import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkMessage, checkView, parseMessage } from '../../../src/sandbox/slack/limits.ts';
import { mentionsIn } from '../../../src/sandbox/slack/workspace/mentions.ts';
import type { Button } from '../../../src/slack/blocks/buttons.ts';
import {
  type MessageContent,
  renderMessage,
  renderPlainMessage,
  renderViewBlocks,
} from '../../../src/slack/blocks/document.ts';
import { type DocumentPart, factList, footnote, paragraph, warning } from '../../../src/text/document.ts';
import {
  boldText,
  channelLink,
  inlineCode,
  mention,
  richText,
  type TextSpan,
  timeInReadersZone,
} from '../../../src/text/rich-text.ts';

const SEED = 20150120;
const MARKUP = [
  '<!here>',
  '@channel',
  '<@U012AB3CD>',
  '<!subteam^S1>',
  '<https://example.com|a>',
  '*a* _b_ `c`',
  '```',
];
const ODD = [...'"\\&\n\t\0 \u202E\u2028', '\uD800', '\uDC00', '💾', '', 'a'];

const piece = fc.constantFrom(...MARKUP, ...ODD);
const short = fc.array(fc.oneof(piece, fc.string({ unit: 'binary' })), { maxLength: 3 }).map((all) => all.join(''));
const long = fc.tuple(piece, fc.constantFrom(33, 300, 3001, 12_000)).map(([unit, length]) => ''.padEnd(length, unit));
const words = fc.oneof({ arbitrary: short, weight: 4 }, long);

/** A few items, or a few repeated many times: large, yet cheap to make and to shrink. */
const lots = <T>(item: fc.Arbitrary<T>, most: number) =>
  fc
    .tuple(fc.array(item, { maxLength: 3 }), fc.constantFrom(1, 1, 1, 2, Math.ceil(most / 3)))
    .map(([items, times]) => Array.from({ length: times }, () => items).flat());

function contents(more: fc.Arbitrary<TextSpan>[]): fc.Arbitrary<MessageContent> {
  const moment = fc.integer({ min: 0, max: Date.UTC(9999, 0) }).map(timeInReadersZone);
  const text = fc.oneof(words, lots(fc.oneof(words, words.map(boldText), words.map(inlineCode), moment, ...more), 90));
  const part: fc.Arbitrary<DocumentPart> = fc.oneof(
    fc.record({ kind: fc.constantFrom('paragraph', 'warning', 'footnote'), text }),
    fc.record({ kind: fc.constant('facts'), facts: lots(fc.tuple(short, text), 12) }),
    fc.record({
      kind: fc.constant('table'),
      columns: lots(fc.record({ title: words, numeric: fc.boolean() }), 24),
      rows: lots(lots(words, 24), 150),
    }),
    fc.record({
      kind: fc.constant('chart'),
      title: words,
      axis: words,
      unit: words,
      labels: lots(words, 21),
      series: lots(fc.record({ name: words, values: lots(fc.double(), 21) }), 13),
    }),
  );
  const button = fc.record({ label: words, action: fc.constant('run'), value: words, ask: words });
  return fc.record({ title: text, parts: lots(part, 60), buttons: lots(button, 30) });
}

const messageFor = (content: MessageContent) => renderMessage(content, '/hid');
const plainMessageFor = (content: MessageContent) => renderPlainMessage(content, '/hid');
const modalFor = (content: MessageContent) => ({
  type: 'modal',
  title: { type: 'plain_text', text: 'Plan' },
  blocks: renderViewBlocks(content, '/hid'),
});

const RENDERINGS = { message: messageFor, 'plain message': plainMessageFor, modal: modalFor };

function stringsIn(value: unknown, key: string): string[] {
  if (!(value instanceof Object)) return [];
  return Object.entries(value).flatMap(([name, inner]) =>
    name === key && typeof inner === 'string' ? [inner] : stringsIn(inner, key),
  );
}

function expectWithinLimits(content: MessageContent) {
  const [message, plain, modal] = [messageFor(content), plainMessageFor(content), modalFor(content)];
  expect([...checkMessage(message), ...checkMessage(plain), ...checkView(modal)]).toEqual([]);
  for (const rendered of [message, plain, modal]) expect(JSON.stringify(rendered).length).toBeLessThan(10_000);
  return { message, plain, modal };
}

test("any document renders within Slack's limits", () => {
  const id = fc.oneof(fc.constantFrom('U012AB3CD', 'S012AB3CD'), words);
  fc.assert(
    fc.property(contents([id.map(mention), id.map(channelLink)]), (content) => void expectWithinLimits(content)),
    { seed: SEED, numRuns: 100 },
  );
});

test('so does the worst of everything at once', () => {
  const quotes = '"'.repeat(300);
  const wide: DocumentPart = {
    kind: 'table',
    columns: Array(20).fill({ title: quotes }),
    rows: Array(101).fill(Array(20).fill(quotes)),
  };
  const buttons: Button[] = Array(25).fill({ label: quotes, action: 'run', value: 'a'.repeat(300), ask: quotes });
  const { message } = expectWithinLimits({ title: '&'.repeat(5000), parts: Array(10).fill(wide), buttons });
  expect(JSON.stringify(message)).toContain('The rest does not fit');
});

test.each([Number.NaN, Infinity])('a chart with the value %d becomes a table', (value) => {
  const series = [{ name: 'Used', values: [1, value] }];
  const chart: DocumentPart = { kind: 'chart', title: 'gold-1', axis: 'Date', unit: 'TiB', labels: ['a', 'b'], series };
  const { message } = expectWithinLimits({ title: 'Forecast', parts: [chart] });
  expect(stringsIn(message, 'type')).not.toContain('data_visualization');
  expect(stringsIn(message, 'text').join()).toContain('Used (TiB)');
});

test('text that is mostly spaces costs few characters, and still keeps to the limit on blocks', () => {
  const { plain } = expectWithinLimits({ title: 'a', parts: Array(40).fill(paragraph(`a${' '.repeat(5000)}b`)) });
  expect(plain.blocks.length).toBeLessThanOrEqual(50);
});

test('outside text never pings, links or formats, and holds no control character', () => {
  fc.assert(
    fc.property(contents([]), (content) => {
      const { message, plain, modal } = expectWithinLimits(content);
      for (const rendered of [message, plain]) {
        expect(mentionsIn(parseMessage(rendered), true)).toEqual([]);
        expect(rendered.text).not.toMatch(/[<>]/);
      }
      const all = [message, plain, modal];
      expect(stringsIn(all, 'type').filter((type) => /^(mrkdwn|link|broadcast|user|emoji)/.test(type))).toEqual([]);
      expect(stringsIn(all, 'text').join('')).not.toMatch(/[^\P{Cc}\n]|[\p{Cs}\u202E\u2028]/u);
    }),
    { seed: SEED, numRuns: 60 },
  );
});

test('only a mention that the bot means notifies anyone', () => {
  const text = richText`${mention('U012AB3CD')} ${mention('S012AB3CD')} <@U999> @here`;
  const message = parseMessage(messageFor({ title: 'Approval needed', parts: [paragraph(text)] }));
  expect(mentionsIn(message, true)).toEqual(['U012AB3CD', 'S012AB3CD']);
});

describe.each(Object.entries(RENDERINGS))('a %s', (_, render) => {
  const names = (count: number) => Array.from({ length: count }, (_, index) => `${index}_`.padStart(32, 'ora_data_'));
  const tableOf = (rows: string[][]): DocumentPart => ({
    kind: 'table',
    columns: rows[0].map((_, index) => ({ title: `Column ${index}` })),
    rows,
  });
  const shown = (parts: DocumentPart[]) => {
    const buttons: Button[] = [{ label: 'Confirm', action: 'confirm', value: 'a', ask: 'It cannot be undone.' }];
    const content = { title: 'Delete volumes', parts, buttons };
    expectWithinLimits(content);
    return stringsIn(render(content).blocks, 'text').join('\n');
  };

  test.each([1, 2, 4, 6, 8])('keeps all 50 names of 32 characters in %i such columns, and what follows', (columns) => {
    const text = shown([
      factList({ Reason: 'r'.repeat(500), System: '410395' }),
      tableOf(names(50).map((name) => [name, ...Array(columns - 1).fill('x'.repeat(32))])),
      warning('Their data will be destroyed.'),
      footnote('Needs one approval.'),
    ]);
    expect(names(50).filter((name) => !text.includes(name))).toEqual([]);
    expect(text).toMatch(/Their data will be destroyed\.\nNeeds one approval\.\nConfirm/);
  });

  test('keeps all of the 100 volumes that one command can create', () => {
    const text = shown([tableOf(names(100).map((name) => [name]))]);
    expect(names(100).filter((name) => !text.includes(name))).toEqual([]);
  });

  test('counts the rows that it leaves out', () => {
    const text = shown([tableOf(names(5000).map((name) => [name, '1 GiB']))]);
    const left = Number(/…and (\d+) more/.exec(text)?.[1]);
    expect(text.split('1 GiB').length - 1 + left).toBe(5000);
  });

  test('shows markup as it was typed, and keeps a cell on its own row', () => {
    expect(shown([paragraph(MARKUP.join(' '))])).toContain(MARKUP.join(' '));
    expect(shown([tableOf([['a\nb\u2028c']])])).toContain('a b c');
  });
});
