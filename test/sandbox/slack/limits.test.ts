import { describe, expect, it } from 'vitest';
import { checkMessage, checkView } from '../../../src/sandbox/slack/limits.ts';
import { buttons, input, modal, option, plain, section } from './connected-app.ts';

const x = (length: number) => 'x'.repeat(length);
const many = <T>(count: number, make: (name: string) => T) =>
  Array.from({ length: count }, (_, index) => make(`${index}`));
const actions = (element: object) => ({ type: 'actions', elements: [element] });
const cell = (text: string) => ({ type: 'raw_text', text });
const table = (rows: object[][]) => ({ type: 'table', rows });
const check = (...blocks: object[]) => checkMessage({ text: 'Fallback', blocks });

describe('a message', () => {
  it.each<[string, number, (size: number) => object[]]>([
    ['blocks', 50, (size) => many(size, section)],
    ['section text', 3000, (size) => [section(x(size))]],
    ['fields', 10, (size) => [{ type: 'section', fields: many(size, plain) }]],
    ['field text', 2000, (size) => [{ type: 'section', fields: [plain(x(size))] }]],
    ['header text', 150, (size) => [{ type: 'header', text: plain(x(size)) }]],
    ['context elements', 10, (size) => [{ type: 'context', elements: many(size, plain) }]],
    ['buttons', 25, (size) => [buttons(...many(size, String))]],
    ['button text', 75, (size) => [buttons(x(size))]],
    ['button value', 2000, (size) => [actions({ type: 'button', text: plain('Go'), value: x(size) })]],
    ['action_id', 255, (size) => [actions({ type: 'button', text: plain('Go'), action_id: x(size) })]],
    ['options', 100, (size) => [actions({ type: 'static_select', options: many(size, option) })]],
    [
      'option value',
      75,
      (size) => [actions({ type: 'static_select', options: [{ text: plain('a'), value: x(size) }] })],
    ],
    ['checkboxes', 10, (size) => [actions({ type: 'checkboxes', options: many(size, option) })]],
    ['overflow options', 5, (size) => [actions({ type: 'overflow', options: many(size, option) })]],
    ['tables', 1, (size) => many(size, (name) => table([[cell(name)]]))],
    ['table rows', 100, (size) => [table(many(size, (name) => [cell(name)]))]],
    ['table columns', 20, (size) => [table([many(size, cell)])]],
    ['table text', 10_000, (size) => [table([[cell(x(5000)), cell(x(size - 5000))]])]],
  ])('limits %s to %i', (_, limit, build) => {
    expect(check(...build(limit))).toEqual([]);
    expect(check(...build(limit + 1))).toEqual([expect.stringMatching(/^invalid_blocks/)]);
  });

  it.each<[string, object[]]>([
    ['Unrecognized key', [{ ...section('a'), colour: 'red' }]],
    ['needs text or fields', [{ type: 'section' }]],
    ['more than 0 characters', [table([[cell('')]])]],
    [
      'more than 0 characters',
      [{ type: 'rich_text', elements: [{ type: 'rich_text_section', elements: [{ type: 'text', text: '' }] }] }],
    ],
    ['already exists', many(2, () => ({ type: 'divider', block_id: 'same' }))],
    ['unique in its block', [buttons('Go', 'Go')]],
    ['must exactly match', [actions({ type: 'static_select', options: [option('a')], initial_option: option('b') })]],
    ['either options or option_groups', [actions({ type: 'static_select' })]],
    ['msg_blocks_too_long', many(5, () => section(x(2600)))],
  ])('is refused with "%s"', (problem, blocks) => {
    expect(check(...blocks)).toEqual([expect.stringContaining(problem)]);
  });

  it('needs some text, and no more than 4,000 characters of it', () => {
    expect(checkMessage({ text: x(4000) })).toEqual([]);
    expect(checkMessage({ text: x(4001) })).toEqual([expect.stringMatching(/^msg_too_long/)]);
    expect(checkMessage({})).toEqual([expect.stringMatching(/^no_text/)]);
  });
});

describe('a modal', () => {
  it.each<[string, number, (size: number) => object]>([
    ['blocks', 100, (size) => modal(many(size, section))],
    ['its title', 24, (size) => modal([], x(size))],
    ['private_metadata', 3000, (size) => ({ ...modal([]), private_metadata: x(size) })],
  ])('limits %s to %i', (_, limit, build) => {
    expect(checkView(build(limit))).toEqual([]);
    expect(checkView(build(limit + 1))).toHaveLength(1);
  });

  it('holds no table, and no input without a submit button', () => {
    expect(checkView({ ...modal([]), blocks: [table([[cell('a')]])] })).toEqual([
      expect.stringContaining('/view/blocks/0'),
    ]);
    expect(checkView({ ...modal([input('Label', { type: 'plain_text_input' })]), submit: undefined })).toEqual([
      expect.stringContaining('must define submit'),
    ]);
  });
});
