import { expect, test } from 'vitest';
import { onCallWorld } from '../../support/alerts.ts';

test('a requester sees that an alert is silenced, but not by whom or why', async () => {
  const { ask, poll, linkedPerson, first, hid } = await onCallWorld();
  const requester = await linkedPerson('developer', '--requester');
  hid.failPart('410395', 'fan');
  await poll();
  await ask(first, '/hid alert silence --alert fan --for 1d --reason ordered');
  expect(await ask(first, '/hid alert show fan')).toMatch(/Silenced by: storage-admin-1.*ordered/);
  const shown = await ask(requester, '/hid alert show fan');
  expect(shown).toMatch(/^Silenced: fan/);
  expect(shown).not.toMatch(/storage-admin-1|ordered/);
});

test.each([
  { start: 'alert subscribe', end: 'alert unsubscribe', flag: '', done: 'Unsubscribed' },
  { start: 'capacity schedule daily 17:30', end: 'capacity schedule off', flag: '--channel', done: 'no longer' },
])('someone who is now a requester can run $end for their own DM alone', async ({ start, end, flag, done }) => {
  const { ask, slack, first, second, security, unlinked } = await onCallWorld();
  const [own, other] = [slack.dmWith(second), slack.dmWith(first)];
  await ask(first, `/hid ${start}`);
  await ask(first, `/hid ${start}`, other);
  await ask(second, `/hid ${start}`, own);
  await ask(security, '/hid access unlink @storage-admin-2');
  await ask(security, '/hid access link @storage-admin-2 --requester');

  expect(await ask(unlinked, `/hid ${end}`, slack.dmWith(unlinked))).toContain('not linked');
  expect(await ask(second, `/hid ${end}`)).toMatch(/Only a .*Administrator/);
  expect(await ask(second, `/hid ${end} ${flag} ${other.id}`, own)).toMatch(/Only a .*Administrator/);
  expect(await ask(second, `/hid ${start}`, own)).toMatch(/Only a .*Administrator/);
  expect(await ask(second, `/hid ${end}`, own)).toContain(done);
});
