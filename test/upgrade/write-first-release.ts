// Writes the fixtures in `first-release`. It runs only in a copy of that release, as record.ts explains.
import { expect, test } from 'vitest';
import type { Message } from '../../src/sandbox/slack/stand-in.ts';
import { textOf } from '../support/world.ts';
import { posted, postedWithButtons, recordedControls, save } from './record.ts';
import { RUN_AT, SCHEDULED_SITES } from './scheduled-commands.ts';
import { type Happening, IN_USE, startSite } from './site.ts';

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

test(IN_USE.name, async () => {
  const world = await startSite(IN_USE);
  const { ask, type, click, request, pass, card, clock, hid, slack } = world;
  const { security, first, second, engineer, reports } = world;
  const happenings: Happening[] = [];
  const messages: Record<string, Message> = {};
  const control = recordedControls(world, happenings);
  async function skip(ms: number) {
    clock.jump(ms);
    await pass();
  }

  for (const link of [
    '@storage-admin-1 san-ops',
    '@storage-admin-2 san-ops',
    '@oncall san-platform',
    '@engineer --requester',
  ])
    expect(await ask(security, `/hid access link ${link}`)).toContain('Done');

  for (let day = 1; day <= 8; day++) {
    control('fillPool', 'gold-1', 55 + day / 2);
    await skip(DAY);
  }
  clock.jump(Date.parse('2026-03-10T10:00Z') - clock.now());

  await type(first, '/hid alert subscribe --mention @oncall');
  await type(first, '/hid alert subscribe --kind capacity --level critical', reports);
  await type(first, '/hid capacity schedule wednesday 09:00', reports);
  await type(first, '/hid alert silence 440712 --for 4h --reason "Firmware upgrade"');
  control('failPart', '410395', 'battery');
  await skip(5 * MINUTE);
  messages['acknowledged alert'] = card();
  await click(second, card(), 'Acknowledge');
  control('failPart', '410395', 'fan');
  control('failPart', '440712', 'cache');
  await skip(5 * MINUTE);
  messages['firing alert'] = card();

  messages.succeeded = await request(first, '/hid volume create finished --size 10G --pool gold-1');
  messages.lock = await request(first, '/hid volume lock ora_redo1 --reason "Production database"');
  messages.cancelled = await request(first, '/hid volume delete build_cache1');
  await click(first, messages.cancelled, 'Withdraw');
  messages.expired = await request(first, '/hid volume delete build_cache2 --at 1m');
  await skip(2 * MINUTE);

  hid.inject({ method: 'POST', path: '/volume', fault: 'lose-reply' });
  const recover = hid.inject({ path: '/jobs', times: Infinity, fault: { status: 503 } });
  messages['outcome unknown'] = await request(first, '/hid volume create unheard --size 10G --pool gold-1');
  await pass();
  recover();
  await skip(2 * MINUTE);

  messages['to approve'] = await request(first, '/hid volume delete ora_old --reason Migrated');
  messages['to reject'] = await request(first, '/hid volume delete build_cache3');
  messages['self-service'] = await request(engineer, '/hid volume attach ora_tmp1 --to db-3');
  messages.scheduled = await request(first, '/hid volume delete ora_tmp2 --at 12:00');
  await click(second, messages.scheduled, 'Approve');
  messages['to withdraw'] = await request(first, '/hid volume rename build_cache4 withdrawn --at 12:00');
  messages.planned = await type(first, '/hid volume rename build_cache5 confirmed');
  messages.held = await request(first, '/hid volume expand ora_tmp3 --size +50G --at 1m');
  messages.running = await request(first, '/hid volume create batch --size 10G --count 4 --pool gold-1');
  messages.freeze = await request(first, '/hid freeze on --until 10:30 --reason "Quarter close"');
  messages['scheduled freeze'] = await request(first, '/hid freeze on --at 13:00 --until 15:00 --reason "Power work"');
  await skip(MINUTE);
  await pass();

  slack.inject({ method: 'chat.postMessage', times: Infinity, fault: { retryAfter: 60 } });
  await type(first, '/hid volume delete build_cache6 --at 12:00 --yes');
  await type(first, '/hid alert test', reports);
  await pass(2);

  expect(textOf(messages.held)).toContain('frozen');
  expect(messages.running.text).toMatch(/^Running/);
  expect(messages['outcome unknown'].text).toMatch(/^Outcome unknown/);
  await save(IN_USE, world, [...happenings, ...postedWithButtons(messages)]);
});

test.for(SCHEDULED_SITES)('$name', async (site) => {
  const world = await startSite(site);
  const { type, click, request, carryOut, pass, security, first, second } = world;
  for (const { name } of [first, second]) {
    for (const group of ['san-ops', 'san-platform', 'san-security'])
      await type(security, `/hid access link @${name} ${group}`);
  }
  const cards = new Map<string, Message>();
  for (const line of site.before ?? []) cards.set(line, await carryOut(`/hid ${line}`));

  for (const line of Object.keys(site.commands)) {
    const card = await request(first, line.includes('--at ') ? `/hid ${line}` : `/hid ${line} --at ${RUN_AT}`);
    if (card.text.startsWith('Awaiting approval')) await click(second, card, 'Approve');
    await pass(5);
    expect(card.text).toMatch(/^Scheduled/);
    cards.set(line, card);
  }
  await save(
    site,
    world,
    [...cards].map(([line, card]) => posted(line, card, false)),
  );
});
