import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buttonsOf, startWorld, textOf } from '../../support/world.ts';

/** Sentences, each with the commands to offer for it. They are model-written, and the commands model-labelled. */
const CASES = readFileSync(new URL('../../inputs/sentences.tsv', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((row) => row.split('\t'));

const start = (dialect: '2015' | 'current' = '2015') =>
  startWorld({ hid: { dialect }, linked: 'to every role', settings: { HIDBOT_RATE_LIMIT: '1000' } });

const offeredIn = (message) =>
  message.blocks.flatMap((block) => (block.type === 'actions' ? block.elements : [])).map(({ value }) => value);

test('a sentence runs nothing, and gets a button for what it meant', async () => {
  const { type, cards, first, hid } = await start();
  for (const [line, ...commands] of CASES)
    expect.soft(offeredIn(await type(first, `/hid ${line}`)), line).toEqual(commands);
  expect([hid.writes(), cards(), first.modal]).toEqual([[], [], undefined]);
});

test('on a successor, names are looked up without reading every volume, and the button leads to a plan', async () => {
  const { type, click, first, hid } = await start('current');
  const answer = await type(first, '/hid can you give db-3 access to ora_old');
  expect(hid.requests.filter(({ path }) => /\/volumes(\?|$)/.test(path) && !/[?&]q=/.test(path))).toEqual([]);
  expect(textOf(await click(first, answer, buttonsOf(answer)[0]))).toMatch(/^Plan: Attach ora_old to db-3/);
});

test('someone who is not linked learns nothing of which names exist', async () => {
  const { ask, slack } = await start();
  const stranger = slack.addPerson({ name: 'stranger' });
  const [real, unreal] = [await ask(stranger, '/hid how big is db-1'), await ask(stranger, '/hid how big is db-9')];
  expect(real.replaceAll('db-1', 'db-9')).toBe(unreal);
});

test('a guess is made even while HID cannot be read', async () => {
  const { ask, first, hid } = await start();
  hid.inject({ path: 'storage-systems', times: Infinity, fault: { status: 500 } });
  expect(await ask(first, '/hid anything alerting on prod-g400?')).toContain('[ Alert list ]');
});

test.each(['please add array 192.0.2.9 hunter2', 'sytem add 192.0.2.9 hunter2', 'the password is hunter2'])(
  '%s gets no guess that repeats the secret',
  async (line) => {
    const { ask, first } = await start();
    expect(await ask(first, `/hid ${line}`)).not.toContain('hunter2');
  },
);
