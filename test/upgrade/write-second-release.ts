// Writes the fixtures in `second-release`. It runs only in a copy of that release, as record.ts explains.
import { expect, test } from 'vitest';
import type { Message } from '../../src/sandbox/slack/stand-in.ts';
import { buttonsOf } from '../support/world.ts';
import { postedWithButtons, recordedControls, save } from './record.ts';
import { SECOND_RELEASE_SITES } from './second-release-sites.ts';
import { type Happening, startSite } from './site.ts';

const SCHEDULED = {
  'scheduled retirement': 'volume retire sql_log4 --for 1h',
  'scheduled delete': 'volume delete ora_tmp2',
  'scheduled expand': 'volume expand ora_tmp3 --size +50G',
  'scheduled rename': 'volume rename build_cache5 renamed_later',
  'scheduled detach': 'volume detach mail_db1 --from win-1',
  'scheduled attach': 'volume attach ora_tmp1 --to backup-1',
  'scheduled attach to a peer': 'volume attach web_content1 --to app-2',
  'scheduled create': 'volume create batch --size 10G --count 3 --pool gold-1',
  'scheduled create with a LUN': 'volume create later --size 10G --pool gold-1 --attach db-3 --lun 30',
  'scheduled server': 'server create db-4 --ip 192.0.2.14 --wwpns 10000090FA000401,10000090FA000402 --like db-2',
};

const AWAITING_APPROVAL = {
  'retirement to approve': 'volume retire build_cache6 --for 1h',
  'delete to approve': 'volume delete ora_old',
  'detach to approve': 'volume detach mail_db2 --from win-1',
};

test.for(SECOND_RELEASE_SITES)('$name', async (site) => {
  const world = await startSite(site);
  const { type, click, request, pass, untilSettled, clock, slack, security, first, second } = world;
  const happenings: Happening[] = [];
  const control = recordedControls(world, happenings);
  const messages: Record<string, Message> = {};

  async function agree(name: string, line: string, expected: string) {
    const card = await request(first, `/hid ${line}`);
    messages[name] = card;
    if (card.text.startsWith('Awaiting approval')) await click(second, card, 'Approve');
    await pass(3);
    await untilSettled(card);
    await pass(3);
    expect(card.text.split(':')[0], slack.textOf(card)).toBe(expected);
  }
  function keepReplyWith(button: string, cardName: string, name = button) {
    messages[name] = slack.thread(messages[cardName]).findLast((reply) => buttonsOf(reply).includes(button));
    expect(messages[name], button).toBeDefined();
  }

  for (const { name } of [first, second]) {
    for (const group of ['san-ops', 'san-platform']) await type(security, `/hid access link @${name} ${group}`);
  }

  await agree('reminded retirement', 'volume retire build_cache1 --for 25h', 'Waiting');
  await world.skip(61 * 60_000);
  expect(world.threadOf(messages['reminded retirement']).at(-1)).toContain('Reminder');
  keepReplyWith('Recover', 'reminded retirement', 'reminder');
  await world.skip(Date.parse('2026-03-03T08:00Z') - clock.now());

  await agree('long retirement', 'volume retire sql_log1 build_cache2 --for 26h', 'Waiting');
  keepReplyWith('Recover', 'long retirement');
  await agree('short retirement', 'volume retire sql_log2 --for 2h', 'Waiting');
  await agree('partly recovered retirement', 'volume retire sql_data1 sql_data2 --for 3h', 'Waiting');
  await agree('recovery', 'volume recover sql_data2', 'Succeeded');
  await agree('server retirement', 'server retire old-1 --volumes --for 3h', 'Waiting');
  await agree('detach', 'volume detach sql_log3 --from win-1', 'Succeeded');
  keepReplyWith('Attach again', 'detach');
  await agree('rename', 'volume rename build_cache3 renamed', 'Succeeded');
  keepReplyWith('Rename back', 'rename');
  await agree('lock', 'volume lock build_cache4 sql_log8 --reason "Legal hold"', 'Succeeded');

  messages.halfway = await request(first, '/hid volume create halfway --size 10G --pool gold-1 --attach db-3 --lun 10');
  await pass(1);
  control('failNextJob', { cause: 'The port is busy.' });
  await untilSettled(messages.halfway);
  await pass(3);
  expect(buttonsOf(messages.halfway)).toContain('Go on');

  for (const [name, line] of Object.entries(SCHEDULED)) await agree(name, `${line} --at 09:30`, 'Scheduled');
  for (const [name, line] of Object.entries(AWAITING_APPROVAL)) {
    messages[name] = await request(first, `/hid ${line}`);
    expect(messages[name].text).toMatch(/^Awaiting approval/);
  }

  await pass(10);
  messages['between stages'] = await request(
    first,
    '/hid volume create between --size 10G --pool gold-1 --attach db-3 --lun 20',
  );
  await agree('freeze', 'freeze on --until 08:45 --reason "Quarter close"', 'Succeeded');
  await pass();
  expect(messages['between stages'].text).toMatch(/^Waiting/);
  expect(world.hid.volume('between')).toBeDefined();

  slack.inject({ method: 'chat.postMessage', times: Infinity, fault: { retryAfter: 60 } });
  await type(first, '/hid volume delete build_cache7 --at 12:00 --yes');
  await pass(2);

  await save(site, world, [...happenings, ...postedWithButtons(messages)]);
});
