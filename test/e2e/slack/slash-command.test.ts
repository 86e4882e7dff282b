import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { manifestForTransport } from '../../../src/operator/manifest.ts';
import { READS } from '../../support/examples/index.ts';
import { buttonsOf, startWorld, textOf } from '../../support/world.ts';

const secondSite = () =>
  startWorld({
    linked: 'to every role',
    settings: { HIDBOT_COMMAND: '/hid-dr', HIDBOT_RATE_LIMIT: '1000' },
    manifest: JSON.parse(manifestForTransport('socket-mode', '/hid-dr')),
  });

test("a second site's bot names its own command in answers, refusals, forms and cards", async () => {
  const { ask, type, click, form, first, second, unlinked, card, threadOf, pass, slack } = await secondSite();

  expect(await ask(first, '/hid-dr help')).toContain('/hid-dr volume  list · show');
  expect(await ask(unlinked, '/hid-dr')).toContain('/hid-dr whoami');
  const slip = await type(first, '/hid-dr pool lsit');
  expect(textOf(slip)).toContain('Did you mean /hid-dr pool list?');
  expect(textOf(await click(first, slip, buttonsOf(slip)[0]))).toContain('7 pools');

  const deleting = await form(first, '/hid-dr volume delete ora_redo1 --form');
  await deleting.submit();
  expect(deleting.errors.Volumes).toContain('/hid-dr volume detach');

  await type(first, '/hid-dr volume retire ora_redo1 --yes');
  await pass(3);
  await click(second, card(), 'Approve');
  await pass(60);
  expect(threadOf(card()).join()).toContain('/hid-dr volume recover');

  for (const line of Object.keys(READS)) expect(await ask(first, `/hid-dr ${line}`)).not.toMatch(/\/hid(?!-dr)/);
  expect(JSON.stringify(slack.calls)).not.toMatch(/\/hid(?![-\w])/);
});

test("a line that was copied with the bot's own command runs, and one with another bot's does not", async () => {
  const { say, first } = await secondSite();
  expect(textOf(await say(first, '@hidbot `/hid-dr pool list`'))).toContain('7 pools');
  const refusal = await say(first, '@hidbot /hid volume delete ora_old --yes');
  expect(textOf(refusal)).toContain('This bot is /hid-dr');
  expect(buttonsOf(refusal)).toEqual([]);
  expect(textOf(await say(first, '@hidbot /hid please delete volume ora_old'))).toContain('This bot is /hid-dr');
});

test('no message of the bot has /hid written into it', () => {
  const source = new URL('../../../src/', import.meta.url);
  const writing = readdirSync(source, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.ts') && !/^(sandbox|store.migrations)/.test(path))
    .filter((path) =>
      /(?<![.\w])\/hid(?![\w/-])/.test(readFileSync(new URL(path, source), 'utf8').replace(/^\s*(\/\/|\/?\*).*/gm, '')),
    );
  expect(writing).toEqual(['text/rich-text.ts']);
});
