import { expect, test } from 'vitest';
import { SECOND } from '../../src/runtime/clock.ts';
import { textOf } from '../support/world.ts';
import { upgrade } from './restore.ts';
import { DURING_FREEZE, RUN_AT, SCHEDULED_SITES } from './scheduled-commands.ts';

/** Today's last checks of these compare facts that the first release did not store. */
const LACKS_FACTS =
  /^(volume (attach|detach|expand|rename|delete)|server add-wwpn|(parity-group|pool|share|export) create|file-pool (create|expand|allow)|drive allow|evs enable|filesystem mount) /;

test.for(SCHEDULED_SITES)(
  'each change that the first release left in $name succeeds, or is stale at once',
  async (site) => {
    const { released, threadOf, writesSinceUpgrade, expectAuditIntact, pass, clock, hid } = await upgrade(site);
    const lines = Object.keys(site.commands);
    const stale = lines.filter((line) => LACKS_FACTS.test(line));
    const sound = lines.filter((line) => !stale.includes(line));
    const done = () => lines.filter((line) => site.commands[line]?.(hid));
    await pass(60);
    expect(lines.filter((line) => released(line).text.startsWith('Stale'))).toEqual(stale);
    for (const line of stale) expect(threadOf(released(line)).join(), line).toContain('hidbot has been upgraded');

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

    for (const line of sound) expect.soft(textOf(released(line)), line).toMatch(/^✅ Succeeded/);
    expect(done()).toEqual(sound.filter((line) => site.commands[line]));
    await expectAuditIntact();
  },
);

test.for(SCHEDULED_SITES)('each stale change in $name can be planned again, for the same time', async (site) => {
  const { released, click, pass, first } = await upgrade(site);
  await pass(60);
  for (const line of Object.keys(site.commands).filter((each) => LACKS_FACTS.test(each)))
    expect
      .soft(textOf(await click(first, released(line), 'Plan again')), line)
      .toMatch(/^Plan: .*Runs: 2026-03-02 10:00/s);
});
