import { expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../../src/runtime/clock.ts';
import { GiB } from '../../../src/text/sizes.ts';
import { releasableHold } from '../../support/releasable-hold.ts';
import { buttonsOf, startWorld, textOf, type World } from '../../support/world.ts';

const DELETE = '/hid volume delete ora_old';
const RENAME = '/hid volume rename ora_old stage';

test("a change runs at the time typed, in the person's zone, across a change of clocks and a restart", async () => {
  const { ask, pass, card, restart, clock, slack, first, hid } = await startWorld({ linkedByCommand: true });
  first.profile.tz = 'America/New_York';
  await pass(31);
  const runs = 'Runs: 2026-03-09 02:00 UTC (2026-03-08 22:00 in America/New_York)';

  expect(await ask(first, `${RENAME} --at sunday 02:30`)).toContain('does not happen in America/New_York');
  expect(await ask(first, `${RENAME} --at sunday 10pm`)).toContain(runs);
  expect(await ask(first, `${RENAME} --at sunday 10pm --yes`)).toContain(runs);
  await pass();
  await restart();
  clock.jump(Date.parse('2026-03-09T01:59Z') - clock.now());
  await pass(59);
  expect([card().text, hid.writes()]).toEqual(['Scheduled: Rename ora_old to stage', []]);

  await pass();
  expect([card().text, hid.writes().length]).toEqual(['Succeeded: Rename ora_old to stage', 1]);
  expect(slack.thread(card()).at(-1)?.pings).toEqual([first.id]);
});

test('a time that is past, too far off or unclear is refused, and so is a plan confirmed after its time', async () => {
  const { ask, type, click, pass, cards, first } = await startWorld();
  const refusals = {
    'today 08:00': '2026-03-02 08:00 UTC has passed',
    '91d': 'at most 90 days',
    '03/04': 'not a time',
  };
  for (const [at, reason] of Object.entries(refusals))
    expect(await ask(first, `${RENAME} --yes --at ${at}`)).toMatch(new RegExp(`Run at \\(--at\\): .*${reason}`));

  const plan = await type(first, `${RENAME} --at 1m`);
  await pass(60);
  expect(textOf(await click(first, plan, 'Confirm'))).toContain('Its time, 2026-03-02 09:01 UTC, has passed');
  expect(cards()).toEqual([]);
});

test('an approved change waits for its time, and the requester can withdraw it until then', async () => {
  const { request, click, pass, clock, first, second, hid } = await startWorld();
  const [kept, dropped] = [
    await request(first, `${DELETE} --at 1h`),
    await request(first, '/hid volume delete ora_tmp1 --at 1h'),
  ];
  for (const card of [kept, dropped]) await click(second, card, 'Approve');
  await pass();
  expect([kept.text, buttonsOf(kept), hid.writes()]).toEqual(['Scheduled: Delete ora_old', ['Withdraw'], []]);

  await click(first, dropped, 'Withdraw');
  clock.jump(HOUR + MINUTE);
  await pass();
  expect([kept.text, dropped.text]).toEqual(['Succeeded: Delete ora_old', 'Cancelled: Delete ora_tmp1']);
  expect(textOf(await click(first, kept, 'Withdraw', { stale: true }))).toContain('already done');
  expect(hid.writes()).toHaveLength(1);
});

test('an approval after the chosen time is too late, and planning again drops that time', async () => {
  const { request, click, pass, clock, first, second, hid } = await startWorld();
  const card = await request(first, `${DELETE} --at 09:30`);
  expect(textOf(card)).toContain('Storage Administrator, by 2026-03-02 09:30 UTC');

  clock.jump(31 * MINUTE);
  await pass();
  expect(textOf(await click(second, card, 'Approve', { stale: true }))).toContain('already expired');
  expect(textOf(await click(first, card, 'Plan again'))).toMatch(/^Plan: Delete ora_old(?!.*Runs:)/s);
  expect(hid.writes()).toEqual([]);
});

test.each<[string, (world: World) => unknown]>([
  ['The size of volume 16 was 200 GiB', ({ hid }) => hid.resizeVolume('ora_old', 300 * GiB)],
  ['ora_old is attached to db-3', ({ hid }) => hid.attach('ora_old', 'db-3')],
  ['ora_old has been locked', ({ request, second }) => request(second, '/hid volume lock ora_old')],
  [
    'storage-admin-2, who approved this, is no longer',
    ({ ask, security }) => ask(security, '/hid access unlink @storage-admin-2'),
  ],
  [
    'storage-admin-1, who asked for this, is deactivated',
    ({ first }) => Object.assign(first.profile, { deactivated: true }),
  ],
])('the checks are made at the chosen time: %s', async (difference, meanwhile) => {
  const world = await startWorld();
  const card = await world.request(world.first, `${DELETE} --at 10m`);
  await world.click(world.second, card, 'Approve');
  await world.pass();
  await meanwhile(world);
  world.clock.jump(11 * MINUTE);
  await world.pass();

  expect([card.text, world.hid.writes()]).toEqual(['Stale: Delete ora_old', []]);
  expect(textOf(card)).toContain(difference);
});

test.each([
  { late: 59, ending: 'Succeeded', writes: 1 },
  { late: 61, ending: 'Expired', writes: 0 },
])(
  'a change whose time passed $late minutes before the bot came back has $ending',
  async ({ late, ending, writes }) => {
    const { request, stop, start, pass, clock, first, hid } = await startWorld();
    const card = await request(first, `${RENAME} --at 1h`);
    await stop();
    clock.jump(HOUR + late * MINUTE);
    await start();
    await pass();
    expect([card.text, hid.writes().length]).toEqual([`${ending}: Rename ora_old to stage`, writes]);
  },
);

test('of many changes that fall due together, eight go at once and the rest follow', async () => {
  const { ask, pass, clock, first, channel, hid } = await startWorld();
  for (let n = 0; n < 12; n++) {
    hid.addVolume({ label: `batch${n}`, pool: 'gold-1', size: GiB });
    await ask(first, `/hid volume expand batch${n} --size +1G --at 1h --yes`);
  }
  const { hold, release } = releasableHold();
  hid.inject({ method: 'POST', path: '/volumes/', times: 12, fault: { hold } });
  clock.jump(HOUR);
  await expect.poll(() => hid.writes(), { timeout: 10_000 }).toHaveLength(8);
  await first.type(channel, '/hid change list');
  const list = () => textOf(first.ephemerals.at(-1));
  await expect.poll(list).toContain('12 changes');
  expect(list().match(/Scheduled/g)).toHaveLength(4);

  release();
  await pass();
  expect(hid.writes()).toHaveLength(12);
});
