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
