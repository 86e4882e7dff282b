import { expect, test } from 'vitest';
import { GiB } from '../../../../../src/text/sizes.ts';
import { attachmentsOf } from '../../../../support/attachments.ts';
import { growSite } from '../../../../support/large-site.ts';
import { buttonsOf, startWorld, textOf } from '../../../../support/world.ts';

test.for(['2015', 'current'] as const)('on %s, patterns and ranges name volumes and servers', async (dialect) => {
  const { ask, first, hid } = await startWorld({ hid: { dialect }, settings: { HIDBOT_RATE_LIMIT: '100' } });
  for (const label of ['ORA_Tmp10', 'ds08', 'ds09', 'ds10', 'v1..2'])
    hid.addVolume({ label, pool: 'gold-1', size: GiB });
  const titles = {
    'volume lock ora_tmp*': 'Lock 4 volumes',
    'volume lock ora_tmp?': 'Lock ora_tmp1, ora_tmp2 and ora_tmp3',
    'volume lock ora_tmp1..3 ora_tmp2': 'Lock ora_tmp1, ora_tmp2 and ora_tmp3',
    'volume lock ora_tmp2..ora_tmp3,ora_old': 'Lock ora_tmp2, ora_tmp3 and ora_old',
    'volume lock ds08..10': 'Lock ds08, ds09 and ds10',
    'volume lock v1..2': 'Lock v1..2',
    'volume lock 00:00:11-00:00:13 --system 410395': 'Lock ora_tmp1, ora_tmp2 and ora_tmp3',
    'volume lock web_content1..30': 'Lock 30 volumes',
    'volume attach ora_old --to esx-*': 'Attach ora_old to 4 servers',
    'volume create x --size 1G --pool gold-1 --attach db-1..2': 'Attach to: db-1 and db-2',
    'volume lock ora_tmp1..4': 'There is no volume "ora_tmp4"',
    'volume lock web_content1..31': 'There is no volume "web_content31"',
    'volume lock ora_tmp3..1': 'runs backwards',
    'volume lock ora_tmp1..9999': 'at most 500',
    'volume lock nothing*': 'No volume matches "nothing*"',
    'volume lock vmfs_*': 'matches volumes on 410395 and 440712. Add `--system`',
    'volume lock 00:00:11-00:00:13': 'Add `--system`',
  };
  for (const [line, shown] of Object.entries(titles))
    expect
      .soft((await ask(first, `/hid ${line} --dry-run`)).replaceAll('`', ''), line)
      .toContain(shown.replaceAll('`', ''));
});

test('a set is bound when it is planned, so what matches later is not touched', async () => {
  const { request, click, pass, first, second, hid } = await startWorld();
  const cards = [
    await request(first, '/hid volume delete ora_tmp*'),
    await request(first, '/hid volume detach --all --from db-2'),
  ];
  hid.addVolume({ label: 'ora_tmp4', pool: 'gold-1', size: GiB });
  hid.attach('ora_old', 'db-2');
  for (const card of cards) await click(second, card, 'Approve');
  await pass();
  expect(cards.map(({ text }) => text)).toEqual([
    'Succeeded: Delete ora_tmp1, ora_tmp2 and ora_tmp3',
    'Succeeded: Detach 4 volumes from db-2',
  ]);
  expect([hid.volume('ora_tmp4')?.label, Object.keys(attachmentsOf(hid, 'db-2'))]).toEqual([
    'ora_tmp4',
    ['410395 ora_old'],
  ]);
});

test('500 volumes are planned in few calls, listed in a file, and checked afresh batch by batch', async () => {
  const { request, ask, click, pass, untilSettled, slack, first, second, hid } = await startWorld({
    hid: { dialect: 'current' },
  });
  growSite(hid.estate, { servers: 0, volumes: 501 });
  expect(await ask(first, '/hid volume delete site_*')).toContain('matches 501 volumes, and at most 500');
  const reads = hid.requests.length;
  const card = await request(first, '/hid volume delete site_1..500');
  expect(hid.requests.length - reads).toBeLessThan(50);
  expect([textOf(card), buttonsOf(card)]).toEqual([
    expect.stringContaining('in 10 batches'),
    expect.arrayContaining(['Get the full list']),
  ]);
  await click(second, card, 'Get the full list');
  expect(
    Buffer.from(slack.messages(slack.dmWith(second)).at(-1).files[0].content)
      .toString()
      .match(/site_\d+/g),
  ).toHaveLength(500);

  await click(second, card, 'Approve');
  expect(hid.writes()).toHaveLength(50);
  hid.attach('site_101', 'db-3');
  await untilSettled(card);
  await pass();
  expect(textOf(card)).toMatch(/Partly succeeded.*site_101 is attached to db-3.*100 of 500 done/s);
  expect([hid.writes().length, hid.volume('site_100'), hid.volume('site_102')?.label]).toEqual([
    100,
    undefined,
    'site_102',
  ]);
  expect(textOf(await click(first, card, 'Go on'))).toContain('site_101 is attached to db-3');
});

test('several volumes are expanded, locked and unlocked at once', async () => {
  const { carryOut, ask, first, hid } = await startWorld();
  const card = await carryOut('/hid volume expand ora_tmp* ora_old --size +10G');
  expect([card.text, hid.volume('ora_tmp3').size / GiB, hid.volume('ora_old').size / GiB]).toEqual([
    'Succeeded: Expand 4 volumes by 10 GiB',
    110,
    210,
  ]);
  expect(await ask(first, '/hid volume expand ora_tmp* ora_old --size 150G')).toContain('ora_old is 210 GiB now');
  await carryOut('/hid volume lock ora_tmp*');
  expect(await ask(first, '/hid volume retire ora_tmp2')).toContain('is locked');
  expect(await ask(first, '/hid volume unlock ora_tmp*')).toContain('ora_tmp1, ora_tmp2 and ora_tmp3 were locked');
});

test('a form takes a pattern, and a detach form offers only what its server has', async () => {
  const { form, first, hid } = await startWorld();
  growSite(hid.estate, { servers: 0, volumes: 120 });
  const lock = await form(first, '/hid volume lock site_* --form');
  expect((await lock.search('Volumes', 'ora_tmp*')).slice(0, 2)).toEqual(['ora_tmp*', 'ora_tmp1']);
  await lock.submit();
  expect(textOf(first.modal)).toContain('Plan: Lock 120 volumes');
  await first.modal.close();

  const servers = await form(first, '/hid volume detach');
  await servers.choose('Servers', 'db-2');
  await servers.submit();
  expect(await first.modal.search('Volumes', '')).toEqual(['ora_redo1', 'ora_redo2', 'ora_redo3', 'ora_redo4']);
  await first.modal.choose('Volumes', 'ora_redo3');
  await first.modal.submit();
  expect(textOf(first.modal)).toMatch(/Plan: Detach ora_redo3 from db-2.*LUN +Ports.* 2 +CL1-/s);
});

test.for(['2015', 'current'] as const)(
  'on %s, volume list filters by server, tier and use, and totals what is used',
  async (dialect) => {
    const { ask, first } = await startWorld({ hid: { dialect } });
    expect(await ask(first, '/hid volume list --server db-1')).toMatch(
      /Volumes of db-1.*ora_redo4.*4 volumes · 200 GiB in all, [\d.]+ GiB used/s,
    );
    expect(await ask(first, '/hid volume list --tier platinum --server app-2')).toContain('16 volumes');
    expect(await ask(first, '/hid volume list --unattached --pool gold-1')).toMatch(/ora_old.*4 unattached volumes/s);
    expect(await ask(first, '/hid volume list --unattached --match legacy')).toContain('No unattached volumes');
  },
);
