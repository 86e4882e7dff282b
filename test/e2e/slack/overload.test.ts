import { expect, test, vi } from 'vitest';
import { MAX_COMMANDS_IN_PROGRESS } from '../../../src/slack/overload-guard.ts';
import { releasableHold } from '../../support/releasable-hold.ts';
import { startWorld, textOf } from '../../support/world.ts';

test('past its bound the bot says that it is busy, and still takes a withdrawal and a freeze', async () => {
  const world = await startWorld({ settings: { HIDBOT_RATE_LIMIT: '10000' } });
  const { first, second, channel, hid } = world;
  const card = await world.request(first, '/hid volume delete build_cache1');
  const { hold, release } = releasableHold();
  hid.inject({ method: 'GET', path: 'storage-ports', times: Infinity, fault: { hold } });
  const before = second.ephemerals.length;
  const answers = () => second.ephemerals.slice(before).map(textOf);

  try {
    for (let sent = 0; sent <= MAX_COMMANDS_IN_PROGRESS; sent++)
      await second.type(channel, '/hid port list --system 410395');
    await vi.waitFor(() => expect(answers()).toEqual([expect.stringContaining('hidbot is busy')]), 20_000);
    await first.click(card, 'Withdraw');
    await first.type(channel, '/hid freeze on --until 1h --reason overload --yes');
    await vi.waitFor(() => expect(first.ephemerals.at(-1)?.text).toContain('Freeze storage changes'), 20_000);
    expect(answers()).toHaveLength(1);
  } finally {
    release();
  }

  await world.pass(3);
  expect(card.text).toMatch(/^(Cancelled|Withdrawn)/);
  expect(answers().filter((text) => text.includes('Ports'))).toHaveLength(MAX_COMMANDS_IN_PROGRESS);
  expect(await (await fetch(`${world.bot().url}/metrics`)).text()).toContain(
    'hidbot_busy_refusals_total{reason="full"} 1',
  );
});
