import { expect, test } from 'vitest';
import { buttonsOf, startWorld, textOf } from '../../support/world.ts';

test('a mention after a greeting, before a question mark, with no space or in bold is answered', async () => {
  const { say, first, slack, channel } = await startWorld();
  for (const text of ['hey @hidbot pool list', 'Hi, @hidbot: pool list', 'pool list @hidbot?', '*@hidbot pool list*'])
    expect([text, textOf(await say(first, text))]).toEqual([text, expect.stringContaining('7 pools')]);
  expect(textOf(await say(first, '@hidbot?'))).toContain('What would you like to do?');
  expect(buttonsOf(await say(first, 'how full is gold-1 @hidbot?'))).toContain('Pool show gold-1');
  expect(textOf(await say(first, `<@${slack.botUserId}>pool list`, channel, { raw: true }))).toContain('7 pools');
});

test('a mention that is plainly not a request gets nothing', async () => {
  const { say, first, unlinked } = await startWorld();
  for (const text of [
    'thanks @hidbot',
    'Thank you @hidbot!',
    'have you tried @hidbot?',
    'I love @hidbot!',
    'remember @hidbot?',
    'thanks @hidbot for that',
  ])
    for (const person of [first, unlinked]) expect([text, await say(person, text)]).toEqual([text, undefined]);
});

test('a loose mention changes nothing until a button is pressed', async () => {
  const { say, click, first, cards, pass } = await startWorld();
  const plan = await say(first, 'volume expand ora_old --size +1G --yes @hidbot?');
  expect(buttonsOf(plan)).toContain('Confirm');
  expect(buttonsOf(await say(first, 'hey @hidbot alert subscribe'))).toEqual(['Run it now']);
  await pass();
  expect(cards().filter(({ author }) => !author)).toEqual([]);
  expect(textOf(await click(first, plan, 'Confirm'))).toMatch(/^Confirmed/);
});

test.each([
  '\n• ora_old\n• ora_redo1',
  '\n1. ora_old\n2. ora_redo1',
  '\n- ora_old\n- ora_redo1',
  '\n* ora_old\n    ◦ ora_redo1',
  '\n```ora_old\nora_redo1```',
  ' ```\nora_old\nora_redo1\n```',
])('the names in %j are the targets, and need no interpreting', async (names) => {
  const { say, first, slack } = await startWorld();
  const answer = textOf(await say(first, `volume lock${names}\n--reason keep --yes`, slack.dmWith(first)));
  expect(answer).toMatch(/^✅ Succeeded: Lock ora_old and ora_redo1/);
});

test('a list that is indented with tabs is no spreadsheet', async () => {
  const { say, first, slack } = await startWorld();
  const plan = await say(first, 'lock\n\tora_old\n\tora_redo1 --reason keep', slack.dmWith(first));
  expect(textOf(plan)).toMatch(/^Plan: Lock ora_old and ora_redo1/);
});

test.each([
  '```volume expand ora_old --reason CHG1```\n```volume expand ora_tmp1 --by 1T --yes```',
  '• volume lock ora_old --yes --reason audit\n• volume lock ora_tmp1 --yes',
  'volume expand ora_old --reason CHG1\n/hid grow lun ora_tmp1 --by 1T --yes',
  'volume lock ora_old --yes --reason audit\nlock ora_tmp1',
])('the two commands in %j are not run as one', async (text) => {
  const { say, first, slack } = await startWorld();
  expect(textOf(await say(first, text, slack.dmWith(first)))).toContain('more than one command, so nothing was run');
});

test.each([
  '```volume create zz --size 1G --pool gold-1 --yes --reason CHG1```\nis what I would run, is that right?',
  'volume expand ora_old --reason CHG1\nvolme expnd ora_tmp1 --by 1T --yes',
])('a reason that runs on to a later line, as in %j, is shown in a plan first', async (text) => {
  const { say, first, slack } = await startWorld();
  const plan = await say(first, text, slack.dmWith(first));
  expect([textOf(plan), buttonsOf(plan)]).toEqual([expect.stringContaining('more of --reason'), ['Confirm', 'Cancel']]);
});

test("a minus before an entry of a setting's list removes it, and a bullet there is refused", async () => {
  const { ask, carryOut, first } = await startWorld({ linked: 'to every role' });
  await carryOut('/hid export update builds --clients "192.0.2.5(rw),192.0.2.6(rw)"');
  const edit = (mark: string) => ask(first, `/hid export update builds --clients\n${mark} 192.0.2.6`);
  expect(await edit('-')).toBe(await ask(first, '/hid export update builds --clients -192.0.2.6'));
  for (const mark of ['•', '*']) expect(await edit(mark)).toContain('could be read two ways');
});

test('a change can be set for a time in words, or in another zone', async () => {
  const { ask, first } = await startWorld();
  const plan = (at: string) => ask(first, `/hid volume expand ora_old --size +1G --at ${at}`);
  expect(await plan('22:00 GMT')).toMatch(/Runs: .*22:00/);
  expect(await plan('in 2 hours')).toMatch(/^Plan: .*Runs: /s);
  expect(await plan('22:00 America/New_York')).toMatch(/Runs: .*0[23]:00/);
  expect(await plan('22:00 CST')).toContain('CST has several meanings');
});

test("a server is found by its initiator's name as the host prints it", async () => {
  const { ask, carryOut, first } = await startWorld({ linked: 'to every role', hid: { dialect: 'current' } });
  const iqn = 'iqn.1994-05.com.example:k8s-9';
  await carryOut(`/hid server create k8s-9 --os linux --ip 192.0.2.99 --iqns ${iqn}`);
  for (const text of [`InitiatorName=${iqn}`, `"## DO NOT EDIT\nInitiatorName=${iqn}"`, `NodeAddress : ${iqn}`])
    expect(await ask(first, `/hid find ${text}`)).toMatch(/^Matches for .*\n.*\bk8s-9 /s);
});

test.each([
  ['"+10.0.0.3 (ro)"', 'would apply to every client'],
  ['"10.0.0.3 (ro), 10.0.0.4(rw)"', 'would apply to every client'],
  ['"+10.0.0.3, (ro)"', 'would apply to every client'],
  ['"+10.0.0.3;(ro)"', 'would apply to every client'],
  ['"+10.0.0.3\n(ro)"', 'would apply to every client'],
  ['"+10.0.0.3 ro"', 'one pair of brackets'],
  ['+10.0.0.3:ro', 'one pair of brackets'],
  ['+10.0.0.3[ro]', 'one pair of brackets'],
  ['"+10.0.0.0 /24(ro)"', '"/24" is not an address'],
  ['"+10.0.0.0 255.255.255.0(ro)"', '"255.255.255.0" is not an address'],
  ['"+10.0.0.3(ro"', 'one pair of brackets'],
  ['"+10.0.0.3(ro)(rw)"', 'would apply to every client'],
  ['+10.0.0.300(ro)', '"10.0.0.300" is not an address'],
  ['+10.0.0.0/33', '"10.0.0.0/33" is not an address'],
])('the clients %s are refused', async (clients, reason) => {
  const { ask, first } = await startWorld({ linked: 'to every role' });
  expect(await ask(first, `/hid export update builds --clients ${clients}`)).toContain(reason);
  expect(
    await ask(first, `/hid export create more --fs projects --path /more --clients ${clients.replace('+', '')}`),
  ).toContain(reason);
});

test("when a pool's own tier is not on offer, the smallest size that is enough is a button", async () => {
  const { type, click, first } = await startWorld();
  const refusal = await type(first, '/hid pool expand silver-1 --size 1T');
  expect(textOf(refusal)).toContain('HID offers no Silver of that size');
  expect(buttonsOf(refusal)).toEqual(['Use Gold 3.75 TiB']);
  expect(textOf(await click(first, refusal, 'Use Gold 3.75 TiB'))).toMatch(
    /^Plan: Expand pool silver-1 by 3.75 TiB.*tiered/s,
  );
});
