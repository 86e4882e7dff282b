import { expect, test } from 'vitest';
import { buttonsOf, textOf } from '../support/world.ts';
import { upgrade } from './restore.ts';
import { IN_USE } from './site.ts';

/** The release stopped at 10:16 on 2026-03-10, in a freeze that lasts until 10:30. */
const upgradeSiteInUse = () => upgrade(IN_USE);

test('all that the first release stored is still shown', async () => {
  const { ask, pass, first, engineer, operator, expectAuditIntact } = await upgradeSiteInUse();
  await pass();
  const shown = {
    status: [/frozen until 2026-03-10 10:30 UTC.*Quarter close/],
    'access list': [
      /@oncall +user group +san-platform/,
      /engineer .*requester/,
      /admin-1 .*san-ops/,
      /admin-2 .*san-ops/,
    ],
    'volume show ora_redo1': [/Locked: by storage-admin-1.*Production database/],
    'alert list': [/battery .*acknowledged/, /fan .*firing/, /cache .*silenced/],
    'alert silences': [/440712 .*storage-admin-1 +Firmware upgrade/],
    'alert subscriptions': [/#storage-ops: all alerts.*@oncall/, /#reports: .*critical capacity/, /Wednesday at 09:00/],
    'capacity forecast gold-1': [/Growth: 10\d[\d.]* GiB a day, over 8 days/],
    'audit list --match Link': [/security-admin .*Link @oncall to san-platform/],
    'audit list --match migrated': [/planned +Delete ora_old/, /confirmed +Delete ora_old/],
    'audit list --match batch3': [/confirmed +Create batch1 to batch4/],
    'audit list --match path': [/^No audit entries/],
    'change list --match migrated': [/Delete ora_old.*\n1 change/],
    'change list --match batch3': [/Create batch1 to batch4.*\n1 change/],
    'change list --match path': [/^No changes/],
    'change list': [
      /16 changes/,
      /Create finished +Succeeded/,
      /Delete build_cache1 +Cancelled/,
      /Delete build_cache2 +Expired/,
      /Create unheard +Outcome unknown/,
      /Rename build_cache5 to confirmed +Planned/,
      /Delete ora_old +Stale +\w{7} +storage-admin-1/,
      /Attach ora_tmp1 to db-3 +Stale +\w{7} +engineer/,
      /Delete ora_tmp2 +Stale/,
      /Freeze storage changes +Scheduled/,
      /Expand ora_tmp3 to 150 GiB +Stale/,
      /Create batch1 to batch4 +Running/,
    ],
  };
  for (const [line, patterns] of Object.entries(shown)) {
    const answer = await ask(first, `/hid ${line}`);
    for (const pattern of patterns) expect.soft(answer, line).toMatch(pattern);
  }

  const changes = [...(await ask(first, '/hid change list')).matchAll(/^(.+?) {2,}.+? {2,}([a-z\d]{7}) {2}/gm)];
  expect(changes).toHaveLength(16);
  for (const [, title, id] of changes) expect(await ask(first, `/hid change show ${id}`)).toContain(title);

  const idOf = (title: string) => changes.find((change) => change[1] === title)?.[2];
  expect(await ask(first, `/hid change show ${idOf('Delete ora_old')}`)).toContain(
    '/hid volume delete --reason Migrated --volumes ora_old',
  );
  expect(await ask(first, `/hid change show ${idOf('Lock ora_redo1')}`)).toContain('--reason "Production database"');

  expect(await ask(engineer, '/hid whoami')).toContain('requester');
  expect(await ask(operator, '/hid whoami')).toContain('System Administrator');
  expect(await ask(first, '/hid volume detach ora_redo1 --from db-1 --at 11:00')).toMatch(/locked/i);
  await expectAuditIntact();
});

test("the first release's changes run once or go stale, and the buttons on its cards work", async () => {
  const world = await upgradeSiteInUse();
  const { ask, click, pass, skipTo, stateOf, released, threadOf, writesSinceUpgrade, first, second, hid } = world;

  await click(first, released('outcome unknown'), 'Check again');
  await pass(5);
  await skipTo('10T10:25');
  expect(['outcome unknown', 'running'].map(stateOf)).toEqual(['Succeeded', 'Succeeded']);
  expect(threadOf(released('running')).at(-1)).toContain('batch4');
  for (const name of ['to approve', 'to reject', 'self-service', 'scheduled', 'to withdraw', 'held']) {
    expect([stateOf(name), buttonsOf(released(name))], name).toEqual(['Stale', ['Plan again']]);
    expect(world.slack.thread(released(name)).at(-1), name).toMatchObject({
      text: expect.stringMatching(/hidbot has been upgraded.*nothing was sent to HID/),
      pings: [(name === 'self-service' ? world.engineer : first).id],
    });
  }
  expect(await ask(first, '/hid audit list --match ora_tmp2')).toMatch(/hidbot +stale +Delete ora_tmp2/);

  await skipTo('10T10:30');
  await click(first, released('planned'), 'Confirm');
  await pass(5);
  expect([world.card().text, buttonsOf(world.card())]).toEqual([
    'Stale: Rename build_cache5 to confirmed',
    ['Plan again'],
  ]);
  expect(textOf(await click(first, released('expired'), 'Plan again'))).toContain('Plan: Delete build_cache2');
  expect(writesSinceUpgrade()).toEqual([]);

  await click(first, await click(first, released('scheduled'), 'Plan again'), 'Confirm');
  await pass(5);
  const deletion = world.card();
  await click(second, deletion, 'Approve');
  await pass(5);
  expect(deletion.text).toBe('Scheduled: Delete ora_tmp2');

  await skipTo('10T12:00');
  await skipTo('10T13:00');
  expect([deletion.text, stateOf('scheduled freeze')]).toEqual(['Succeeded: Delete ora_tmp2', 'Succeeded']);
  expect(await ask(first, '/hid status')).toMatch(/frozen until 2026-03-10 15:00 UTC.*Power work/);

  const labels = hid.estate.volumes.map(({ label }) => label);
  const among = (pattern: RegExp) => labels.filter((label) => pattern.test(label)).sort();
  expect(among(/^(unheard|batch|confirmed)/)).toEqual(['batch1', 'batch2', 'batch3', 'batch4', 'unheard']);
  expect(among(/^ora_(old|tmp)/)).toEqual(['ora_old', 'ora_tmp1', 'ora_tmp3']);
  expect(writesSinceUpgrade()).toHaveLength(1);
  await world.expectAuditIntact();
});

test("the first release's unsent messages go out once, and its alerts and report carry on", async () => {
  const { click, pass, skipTo, stateOf, released, cards, first, channel, reports, oncall, hid } =
    await upgradeSiteInUse();
  const postedByRelease = new Set(cards());
  const news = (where = channel) => cards(where).filter((card) => !postedByRelease.has(card));
  const titles = (where = channel) => news(where).map(({ text }) => text);

  await skipTo('10T10:25');
  expect(titles()).toEqual(['Stale: Delete build_cache6']);
  expect(titles(reports)).toEqual([expect.stringContaining('Test alert')]);

  await click(first, released('firing alert'), 'Acknowledge');
  hid.repairParts('410395', 'battery');
  await pass(5);
  await skipTo('10T10:31');
  expect(['firing alert', 'acknowledged alert'].map(stateOf)).toEqual(['Acknowledged', 'Resolved']);
  expect(titles()).toHaveLength(1);

  await skipTo('10T14:05');
  expect(news().at(-1)).toMatchObject({ text: expect.stringContaining('cache on dr-g600'), pings: [oncall.id] });

  await skipTo('11T09:00');
  expect(titles(reports).slice(1)).toEqual([expect.stringMatching(/capacity/i)]);
});
