import { expect, test } from 'vitest';
import { commandLineFromThreadReply } from '../../../src/dispatch/language/thread-replies.ts';

test.each([
  ['change', 'show', 'change show --change abc'],
  ['change', 'Cancel it.', 'change cancel --change abc'],
  ['change', 'change items --csv', 'change items --change abc --csv'],
  ['alert', 'ack', 'alert acknowledge --alert abc'],
  ['alert', 'show this alert', 'alert show --alert abc'],
  ['alert', 'silence 2h —reason fan', 'alert silence --alert abc --for 2h —reason fan'],
  ['alert', 'silence --reason "see --system"', 'alert silence --alert abc --reason "see --system"'],
  ['alert', 'silence --system 410395', 'alert silence --system 410395'],
])('under a card of kind %s, "%s" is %s', (kind, line, meant) => {
  expect(commandLineFromThreadReply(line, { kind, id: 'abc' })).toBe(meant);
});

test.each([
  ['change', ''],
  ['change', 'list'],
  ['change', 'show pools'],
  ['change', 'change cancel xyz'],
  ['change', 'cancel - or maybe not'],
  ['change', 'cancel?'],
  ['change', 'acknowledge'],
  ['notice', 'show'],
])('under a card of kind %s, "%s" is not about the card', (kind, line) => {
  expect(commandLineFromThreadReply(line, { kind, id: 'abc' })).toBeUndefined();
});
