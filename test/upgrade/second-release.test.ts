import { describe, expect, test } from 'vitest';
import { DAY, MINUTE } from '../../src/runtime/clock.ts';
import { GiB } from '../../src/text/sizes.ts';
import { attachmentsOf } from '../support/attachments.ts';
import { textOf } from '../support/world.ts';
import { upgrade } from './restore.ts';
import { SECOND_RELEASE_SITES } from './second-release-sites.ts';

type Upgraded = Awaited<ReturnType<typeof upgrade>>;

/** A delete that is found late waits again, so no test can name the time at which one is sent. */
async function passUntil({ clock, pass }: Upgraded, isDone: () => boolean) {
  for (const end = clock.now() + 3 * DAY; !isDone() && clock.now() < end; await pass(1)) clock.jump(10 * MINUTE);
}

const lunOf = ({ hid }: Upgraded, label: string, server: string) =>
  attachmentsOf(hid, server)[`${hid.volume(label)?.systemId} ${label}`]?.lun;

const RETIRED = ['build_cache1', 'build_cache2', 'old_data', 'sql_data1', 'sql_log1', 'sql_log2'];

// The release stopped soon after 08:00 on 2026-03-03, in a freeze that lasts until 08:45.
describe.for(SECOND_RELEASE_SITES)('the second release left $name', (site) => {
  test("its retirements' reminders name the slash command that the site has now", async () => {
    const upgraded = await upgrade(site);
    await upgraded.restart({ HIDBOT_COMMAND: '/hid-dr' });
    const earlier = upgraded.slack.calls.length;
    const said = () => JSON.stringify(upgraded.slack.calls.slice(earlier));
    await passUntil(upgraded, () => said().includes(' volume recover'));
    expect(said()).toContain('/hid-dr volume recover');
    expect(said()).not.toContain('/hid volume');
  });

  test('all that it stored is still shown, and its unsent card goes out once', async () => {
    const { ask, cards, skipTo, expectAuditIntact, first } = await upgrade(site);
    const shown = {
      status: [/frozen until 2026-03-03 08:45 UTC.*Quarter close/, /4 awaiting approval/],
      'volume list --retired': RETIRED.map((label) => new RegExp(`^${label} `, 'm')),
      'volume show sql_log1': [/Pending: Retire/],
      'volume show build_cache4': [/Locked: by storage-admin-1.*Legal hold/],
      'volume show ora_tmp2': [/Pending: Delete ora_tmp2/],
      'volume delete build_cache4 --at 11:00': [/is locked/],
      'volume detach sql_log8 --from win-1 --at 11:00': [/is locked/],
      'change list --match halfway': [/halfway +Partly succeeded/],
      'change list --match between': [/between +Waiting/],
      'change list --match db-4': [/db-4.* Scheduled/],
      'audit list --match old_data': [/approved +Retire server old-1/],
    };
    for (const [line, patterns] of Object.entries(shown)) {
      const answer = await ask(first, `/hid ${line}`);
      for (const pattern of patterns) expect.soft(answer, line).toMatch(pattern);
    }
    expect(await ask(first, '/hid volume list --retired')).not.toContain('sql_data2');

    await skipTo('03T08:30');
    expect(cards().filter(({ text }) => text.includes('build_cache7'))).toMatchObject([
      { text: 'Awaiting approval: Delete build_cache7' },
    ]);
    const ids = cards().flatMap((card) => textOf(card).match(/^Change (\w{7})\b/m)?.[1] ?? []);
    expect(ids.length).toBeGreaterThan(20);
    for (const id of ids) expect(await ask(first, `/hid change show ${id}`)).toContain('storage-admin-1');
    await expectAuditIntact();
  });

  test('the buttons on its cards and in their threads work', async () => {
    const world = await upgrade(site);
    const { click, pass, card, skipTo, untilSettled, released, stateOf, first, second, hid } = world;
    async function press(message: string, button: string) {
      const plan = await click(first, released(message), button);
      expect(textOf(plan)).toContain('Plan: ');
      await click(first, plan, 'Confirm');
      await pass(3);
      await untilSettled(card());
      expect(textOf(card())).toMatch(/^✅ Succeeded/);
    }

    await click(second, released('short retirement'), 'Withdraw');
    await skipTo('03T08:46');
    await press('Attach again', 'Attach again');
    await press('Rename back', 'Rename back');
    await press('halfway', 'Go on');
    await press('reminder', 'Recover');
    await press('Recover', 'Recover');

    expect([lunOf(world, 'sql_log1', 'win-1'), lunOf(world, 'sql_log3', 'win-1')]).toEqual([8, 10]);
    expect(lunOf(world, 'halfway', 'db-3')).toBe(10);
    expect([hid.volume('renamed'), hid.volume('build_cache3')?.label]).toEqual([undefined, 'build_cache3']);
    for (const name of ['short retirement', 'reminded retirement', 'long retirement'])
      expect(stateOf(name), name).toBe('Cancelled');
  });

  test('each pending change runs once, and only what was retired or agreed is deleted', async () => {
    const world = await upgrade(site);
    const { click, pass, skipTo, released, stateOf, threadOf, writesSinceUpgrade, second, hid } = world;
    const labels = () => hid.estate.volumes.map(({ label }) => label);
    const before = labels();
    await skipTo('03T08:40');
    expect(writesSinceUpgrade()).toEqual([]);

    await skipTo('03T08:45');
    for (const name of ['retirement', 'delete', 'detach'])
      await click(second, released(`${name} to approve`), 'Approve');
    await pass(20);
    const atOnce = ['between stages', 'delete to approve', 'detach to approve'];
    expect(atOnce.map(stateOf)).toEqual(atOnce.map(() => 'Succeeded'));
    expect(lunOf(world, 'between', 'db-3')).toBe(20);

    const scheduled = [
      'delete',
      'expand',
      'rename',
      'detach',
      'attach',
      'attach to a peer',
      'create',
      'create with a LUN',
      'server',
    ].map((name) => `scheduled ${name}`);
    const retirements = ['reminded', 'long', 'short', 'partly recovered', 'server', 'scheduled'].map(
      (name) => `${name} retirement`,
    );
    const pending = [...scheduled, ...retirements, 'retirement to approve'];
    await passUntil(world, () => pending.every((name) => !/^(Scheduled|Waiting|Starting|Running)/.test(stateOf(name))));
    for (const name of pending) expect.soft(textOf(released(name)), name).toMatch(/^✅ Succeeded/);

    const deleted = [...RETIRED, 'build_cache6', 'sql_log4', 'ora_old', 'ora_tmp2'];
    expect(before.filter((label) => !labels().includes(label)).sort()).toEqual([...deleted, 'build_cache5'].sort());
    expect(
      labels()
        .filter((label) => !before.includes(label))
        .sort(),
    ).toEqual(['batch1', 'batch2', 'batch3', 'later', 'renamed_later']);
    expect(hid.volume('ora_tmp3')?.size).toBe(150 * GiB);
    expect([lunOf(world, 'mail_db1', 'win-1'), lunOf(world, 'mail_db2', 'win-1')]).toEqual([undefined, undefined]);
    expect([lunOf(world, 'ora_tmp1', 'backup-1'), lunOf(world, 'web_content1', 'app-2')]).not.toContain(undefined);
    expect(lunOf(world, 'later', 'db-3')).toBe(30);
    expect(attachmentsOf(hid, 'db-4')).toEqual(attachmentsOf(hid, 'db-2'));
    expect(threadOf(released('long retirement')).join()).toContain('Reminder');

    const calls = writesSinceUpgrade().map(({ method, path, body }) => JSON.stringify([method, path, body]));
    expect(calls).toEqual([...new Set(calls)]);
    expect(writesSinceUpgrade().filter(({ method }) => method === 'DELETE')).toHaveLength(deleted.length);
    await world.expectAuditIntact();
  });
});
