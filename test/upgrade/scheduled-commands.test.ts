import { expect, test } from 'vitest';
import { SECOND } from '../../src/runtime/clock.ts';
import { textOf } from '../support/world.ts';
import { upgrade } from './restore.ts';
import { DURING_FREEZE, RUN_AT, SCHEDULED_SITES } from './scheduled-commands.ts';

test.for(SCHEDULED_SITES)('every change that the first release left in $name succeeds', async (site) => {
  const { released, writesSinceUpgrade, pass, clock, hid } = await upgrade(site);
  const lines = Object.keys(site.commands);
  const done = () => lines.filter((line) => site.commands[line]?.(hid));
  clock.jump(Date.parse(DURING_FREEZE) - clock.now());
  await pass(1);
  expect([done(), writesSinceUpgrade()]).toEqual([[], []]);

  clock.jump(Date.parse(RUN_AT) - clock.now());
  await clock.settle();
  const isPending = (line: string) => /^(Scheduled|Waiting|Starting|Running)/.test(released(line).text);
  for (let rounds = 0; rounds < 40 && lines.some(isPending); rounds++) {
    clock.jump(10 * SECOND);
    await clock.settle();
  }

  for (const line of lines) expect.soft(textOf(released(line)), line).toMatch(/^✅ Succeeded/);
  expect(done()).toEqual(lines.filter((line) => site.commands[line]));
});
