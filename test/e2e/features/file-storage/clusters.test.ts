import { expect, test } from 'vitest';
import { attachmentsOf } from '../../../support/attachments.ts';
import { buttonsOf, startWorld, textOf } from '../../../support/world.ts';

const lunsOf = (attachments) =>
  Object.fromEntries(Object.entries<{ lun: number }>(attachments).map(([key, { lun }]) => [key.split(' ')[1], lun]));

test.for(['2015', 'current'] as const)(
  'on %s, a shared volume keeps its LUN on a new server, or the plan says why not',
  async (dialect) => {
    const { carryOut, ask, first, hid } = await startWorld({ hid: { dialect } });
    await carryOut('/hid volume attach ora_old ora_redo1 ora_redo3 --to db-3');
    expect(lunsOf(attachmentsOf(hid, 'db-3'))).toEqual({ ora_old: 1, ora_redo1: 0, ora_redo3: 2 });

    const clash = 'ora_redo2 should be LUN 1, which on db-3 is ora_old';
    expect(await ask(first, '/hid volume attach ora_redo2 --to db-3')).toMatch(new RegExp(`Plan: .*${clash}`, 's'));
    expect(await ask(first, '/hid volume attach ora_redo2 --to db-3 --unify-luns')).toMatch(
      new RegExp(`cannot be the same on every server. ${clash}`),
    );
    expect(await ask(first, '/hid volume attach ora_redo2 --to db-3 --any-lun')).not.toContain('should be LUN');
    expect(await ask(first, '/hid volume attach ora_redo4 --to win-1')).toContain(
      'attaches as WIN_EX, unlike db-1 (LINUX) and db-2 (LINUX)',
    );

    const card = await carryOut('/hid volume attach --like db-1 --to db-3');
    expect(card.text).toBe('Succeeded: Attach ora_redo2 and ora_redo4 to db-3, like db-1');
    expect(lunsOf(attachmentsOf(hid, 'db-3'))).toMatchObject({ ora_redo2: 4, ora_redo4: 3 });
    expect(await ask(first, '/hid volume attach --like db-1 --to db-3')).toContain(
      'no volume to share that db-3 lacks',
    );
    expect(await ask(first, '/hid volume attach --like db-1 --to app-1 --lun 3')).toContain('This comes from db-1');
    expect(await ask(first, '/hid volume attach --like db-1 --to win-1')).toContain(
      'db-1 runs LINUX, and win-1 runs WIN_EX',
    );
  },
);

test('the LUNs are checked after the job', async () => {
  const { carryOut, threadOf, hid } = await startWorld();
  const { attachments } = hid.estate;
  const push = attachments.push.bind(attachments);
  attachments.push = (attachment) => push({ ...attachment, lun: 40 });
  const card = await carryOut('/hid volume attach ora_redo3 --to db-3');
  for (const text of [textOf(card), threadOf(card).at(-1)])
    expect(text).toContain('ora_redo3 is LUN 40 on db-3, and not 2');
});

test.for(['2015', 'current'] as const)(
  'on %s, new volumes get the LUNs that were asked for, and the end of a WWID',
  async (dialect) => {
    const { carryOut, ask, threadOf, first, hid } = await startWorld({ hid: { dialect } });
    const create = '/hid volume create pay --size 1G --count 3 --tier Gold --attach db-1,db-2 --host-mode-options 2';
    expect(await ask(first, `${create} --lun 2`)).toContain('On db-1, LUN 2 is ora_redo3');
    expect(await ask(first, '/hid volume create pay --size 1G --tier Gold --lun 2')).toContain('needs servers');
    const card = await carryOut(`${create} --lun 10`);
    for (const server of ['db-1', 'db-2'])
      expect(lunsOf(attachmentsOf(hid, server))).toMatchObject({ pay1: 10, pay2: 11, pay3: 12 });
    expect(attachmentsOf(hid, 'db-1')['410395 pay3'].hostModeOptions).toEqual([2]);
    expect(threadOf(card).at(-1)).toContain(hid.volume('pay1').id.toString(16).padStart(8, '0'));
  },
);

const SWAP = '/hid server replace-wwpn db-1 10:00:00:90:FA:53:21:00 10:00:00:90:FA:00:01:09';

test.for(['2.2', 'current'] as const)('on %s, an HBA is swapped with its paths kept', async (dialect) => {
  const { carryOut, ask, first, hid } = await startWorld({ linked: 'to every role', hid: { dialect } });
  const before = attachmentsOf(hid, 'db-1');
  expect(await ask(first, SWAP.replace('00:01:09', '53:22:00'))).toContain('belongs to db-2');
  await carryOut(SWAP);
  expect([hid.estate.servers[0].wwpns, attachmentsOf(hid, 'db-1')]).toEqual([
    ['10000090FA000109', '10000090FA532101'],
    before,
  ]);
});

test.for(['2015', 'later'] as const)(
  '%s cannot swap an HBA that is in use, and says so before anyone approves; its way round keeps the LUNs',
  async (dialect) => {
    const { carryOut, ask, click, pass, slack, first, hid } = await startWorld({
      linked: 'to every role',
      hid: { dialect },
    });
    const before = lunsOf(attachmentsOf(hid, 'db-1'));
    for (const line of [SWAP, '/hid server remove-wwpn db-1 10000090FA532100'])
      expect(await ask(first, line)).toMatch(
        /cannot take 10:00:00:90:FA:53:21:00 from db-1 while 4 volumes.*volume detach --all --from db-1/,
      );
    const detached = await carryOut('/hid volume detach --all --from db-1');
    await carryOut(SWAP);
    await click(first, await click(first, slack.thread(detached).at(-1), 'Attach again'), 'Confirm');
    await pass();
    expect(lunsOf(attachmentsOf(hid, 'db-1'))).toEqual(before);
    expect(hid.estate.attachments.at(-1).paths[0].wwpns).toContain('10000090FA000109');
  },
);

test('a rename is taken back, and any change is repeated, by a new plan', async () => {
  const { carryOut, type, click, pass, slack, card, first, unlinked, hid } = await startWorld({
    linked: 'to every role',
  });
  const renamed = slack.thread(await carryOut('/hid volume rename ora_old "ora keep" --reason "CHG 12"')).at(-1);
  const id = /Change (\w+)/.exec(textOf(card()))[1];
  expect(textOf(await click(unlinked, renamed, 'Rename back'))).toContain('not linked');
  await click(first, await click(first, renamed, 'Rename back'), 'Confirm');
  await pass();
  expect([card().text, hid.volume('ora_old')?.id]).toEqual(['Succeeded: Rename ora keep to ora_old', 16]);

  const shown = await type(first, `/hid change show ${id}`);
  expect(textOf(shown)).toContain('/hid volume rename ora_old "ora keep" --reason "CHG 12"');
  expect(textOf(await click(first, shown, 'Do it again'))).toContain('Plan: Rename ora_old to ora keep');

  const server = slack.thread(await carryOut('/hid server update db-3 --name db-9')).at(-1);
  expect(buttonsOf(server)).toEqual(['Rename back']);
  expect(textOf(await click(first, server, 'Rename back'))).toMatch(/Name +db-9 +db-3/);
});
