import { expect, test } from 'vitest';
import { textOf } from '../support/world.ts';
import { upgrade } from './restore.ts';
import { SECOND_RELEASE_SITES } from './second-release-sites.ts';
import { IN_USE } from './site.ts';

test("the first release's subscriptions and report are listed with their owner", async () => {
  const { ask, second } = await upgrade(IN_USE);
  const list = await ask(second, '/hid alert subscriptions');
  expect(list.match(/^#\S+: .*\. Set by storage-admin-1\.$/gm)).toHaveLength(3);
});

test.for([IN_USE, SECOND_RELEASE_SITES[0]])('the freeze in $name still belongs to whoever set it', async (site) => {
  const { ask, request, click, pass, cards, slack, first, second } = await upgrade(site);
  expect(await ask(first, '/hid freeze off --dry-run')).not.toMatch(/approval/i);
  const card = await request(second, '/hid freeze off', slack.addChannel({ name: 'urgent' }));
  expect(card.text).toBe('Awaiting approval: End the freeze');
  await click(first, card, 'Approve');
  await pass();
  expect(cards(slack.dmWith(first)).map(textOf).join()).toMatch(/has ended your freeze.*Quarter close/s);
});
