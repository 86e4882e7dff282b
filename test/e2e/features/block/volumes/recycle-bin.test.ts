import { expect, test } from 'vitest';
import { DAY, HOUR } from '../../../../../src/runtime/clock.ts';
import { GiB } from '../../../../../src/text/sizes.ts';
import { attachmentsOf } from '../../../../support/attachments.ts';
import { holdNextRequest } from '../../../../support/held-request.ts';
import { retired } from '../../../../support/retirements.ts';
import { buttonsOf, startWorld, textOf } from '../../../../support/world.ts';

test('a volume is detached now and deleted in a week, through a restart and after one reminder', async () => {
  const { retirement, deletes, reminders, skip, pass, restart, ask, first, hid } = await retired('ora_redo1');
  expect(attachmentsOf(hid, 'db-1')).not.toHaveProperty(['410395 ora_redo1']);
  expect(await ask(first, '/hid volume retire ora_redo1')).toContain('is retired already');
  expect(await ask(first, '/hid volume show ora_redo1')).toMatch(/Pending: Retire ora_redo1.*\[ Recover \]/s);
  expect(await ask(first, '/hid capacity reclaim --match redo')).toMatch(/ora_redo1 +retired/);

  await skip(6 * DAY - HOUR);
  expect(reminders()).toEqual([]);
  await restart();
  await skip(HOUR);
  expect(reminders()).toEqual([expect.stringMatching(/@storage-admin-1 Reminder.*Delete ora_redo1.*\[ Recover \]/s)]);
  await skip(DAY - HOUR);
  expect(deletes()).toEqual([]);
  await skip(HOUR);
  await pass();
  expect([textOf(retirement), deletes().length, reminders().length]).toEqual([
    expect.stringMatching(/Succeeded.*ora_redo1 +deleted/s),
    1,
    1,
  ]);
  expect(await ask(first, '/hid volume list --retired')).toContain('No retired volumes');
});

test('after a long outage the requester still gets a day of notice', async () => {
  const { deletes, reminders, skip, pass } = await retired('ora_old');
  await skip(30 * DAY);
  expect([reminders().length, deletes().length]).toEqual([1, 0]);
  await skip(DAY);
  await pass();
  expect(deletes()).toHaveLength(1);
});

test.for(['2015', 'current'] as const)(
  'on %s, whatever was touched meanwhile is kept, and the rest is deleted',
  async (dialect) => {
    const { retirement, carryOut, skip, pass, threadOf, hid } = await retired('build_cache1..8 --for 1h', {
      hid: { dialect },
    });
    hid.attach('build_cache1', 'db-3');
    hid.volume('build_cache2').label = 'wanted';
    await carryOut('/hid volume lock build_cache3');
    await carryOut('/hid volume attach build_cache4 --to db-3');
    await carryOut('/hid volume detach build_cache4 --from db-3');
    hid.removeVolume('build_cache5');
    const { id } = hid.addVolume({ label: 'build_cache5', pool: 'silver-1', size: 250 * GiB });
    hid.removeVolume('build_cache6');
    await skip(HOUR);
    await pass();

    expect(
      hid.estate.volumes
        .map(({ label }) => label)
        .filter((label) => /^(build_cache[1-8]|wanted)$/.test(label))
        .sort(),
    ).toEqual(['build_cache1', 'build_cache3', 'build_cache4', 'build_cache5', 'wanted']);
    expect(retirement.text).toMatch(/^Partly succeeded/);
    const said = threadOf(retirement).at(-1);
    for (const reason of [
      'is attached to db-3',
      'is now called wanted',
      'is locked',
      'has acted on',
      'another size, pool or content',
      'no longer exists',
    ])
      expect(said).toContain(reason);
    expect([hid.volume('build_cache5').id, buttonsOf(retirement)]).toEqual([id, []]);
  },
);

test('recover needs no approval, and takes back only its own volumes', async () => {
  const { retirement, before, request, skip, pass, ask, threadOf, second, hid } =
    await retired('ora_redo1..2 --for 1h');
  const card = await request(second, '/hid volume recover ora_redo2');
  await pass();
  expect(card.text).toBe('Succeeded: Recover ora_redo2');
  expect(attachmentsOf(hid, 'db-1')['410395 ora_redo2']).toEqual(before['410395 ora_redo2']);
  expect(threadOf(retirement).at(-1)).toMatch(/@storage-admin-1 storage-admin-2 took back "Delete ora_redo2"/);
  expect(await ask(second, '/hid volume show ora_redo2')).not.toContain('Pending');

  await skip(HOUR);
  await pass();
  expect(textOf(retirement)).toMatch(/Succeeded.*ora_redo1 +deleted.*ora_redo2 +recovered/s);
  expect(await ask(second, '/hid volume recover ora_old')).toContain('no record of retiring or detaching ora_old');
});

test('recover stops the delete even in a freeze, and says when its LUN has been taken', async () => {
  const { retirement, deletes, type, click, skip, pass, card, first, hid } = await retired('ora_redo1 --for 1h');
  hid.attach('ora_old', 'db-1');
  await type(first, '/hid freeze on --until 2h --reason audit --yes');
  const plan = await type(first, '/hid volume recover ora_redo1');
  expect(textOf(plan)).toMatch(/ora_redo1 should be LUN 0, which on db-1 is ora_old.*would wait until then/s);
  await click(first, plan, 'Confirm');
  await pass();
  expect([retirement.text, card().text]).toEqual(['Cancelled: Retire ora_redo1', 'Waiting: Recover ora_redo1']);
  await skip(2 * HOUR);
  await pass();
  expect([card().text, deletes(), attachmentsOf(hid, 'db-2')['410395 ora_redo1'].lun]).toEqual([
    'Succeeded: Recover ora_redo1',
    [],
    4,
  ]);
});

test('a withdrawn retirement deletes nothing, and can still be recovered', async () => {
  const { retirement, before, deletes, click, carryOut, skip, second, hid } = await retired('ora_redo1 --for 1h');
  await click(second, retirement, 'Withdraw');
  await skip(2 * HOUR);
  expect([textOf(retirement), deletes()]).toEqual([expect.stringContaining('Nothing more was sent to HID'), []]);
  await carryOut('/hid volume recover ora_redo1');
  expect(attachmentsOf(hid, 'db-1')).toEqual(before);
});

test("a delete's plan, in a message or a form, and capacity reclaim offer retiring first", async () => {
  const { type, click, form, ask, clock, first } = await startWorld();
  const plan = await type(first, '/hid volume delete ora_old --reason migrated');
  await click(first, plan, 'Retire instead');
  expect(textOf(plan)).toMatch(/^Plan: Retire ora_old\nDelete ora_old, after 7 days.*Reason: migrated/s);
  await (await form(first, '/hid volume delete ora_tmp1 --form')).submit();
  await first.modal.click('Retire instead');
  await clock.settle();
  expect(textOf(first.modal)).toContain('Plan: Retire ora_tmp1');
  expect(await ask(first, '/hid change list')).not.toContain('Delete');
  expect(await ask(first, '/hid capacity reclaim --pool gold-1')).toMatch(
    /\[ Retire on prod-g400 \].*\[ Plan a delete/s,
  );
});

test('of two retirements of one volume, only the later deletes it', async () => {
  const { retirement, request, click, carryOut, skip, pass, first, second, hid } = await retired(
    'ora_old ora_tmp1 ora_tmp2 --for 1h',
    { linked: 'to every role' },
  );
  hid.attach('ora_old', 'db-3');
  await carryOut('/hid volume recover ora_tmp1');
  const later = [
    await request(first, '/hid server retire db-3 --volumes --for 5h'),
    await request(first, '/hid volume retire ora_tmp1 --for 5h'),
  ];
  for (const card of later) await click(second, card, 'Approve');
  await pass();
  await skip(HOUR);
  await pass();
  const left = () => ['ora_old', 'ora_tmp1', 'ora_tmp2'].filter((label) => hid.volume(label));
  expect([retirement.text, left()]).toEqual([expect.stringMatching(/^Partly/), ['ora_old', 'ora_tmp1']]);
  await skip(4 * HOUR);
  await pass();
  expect([later.map(({ text }) => text.split(':')[0]), left()]).toEqual([['Succeeded', 'Succeeded'], []]);
});

test('a volume that is renamed or written to while the servers are being asked is kept', async () => {
  const { deletes, clock, pass, hid } = await retired('ora_old ora_tmp1 --for 1h');
  const held = holdNextRequest(hid, 'GET', /servers\/1\/.*volumes$/);
  clock.jump(HOUR);
  await held.arrived;
  hid.volume('ora_old').label = 'wanted';
  hid.volume('ora_tmp1').used += GiB;
  held.release();
  await pass();
  expect(deletes()).toEqual([]);
});

test('recover never attaches another volume that has been given the id', async () => {
  const { carryOut, ask, first, hid } = await startWorld();
  await carryOut('/hid volume detach ora_redo1..2 --from db-1,db-2');
  Object.assign(hid.volume('ora_redo2'), { label: 'payroll', size: 900 * GiB });
  const doomed = { ...hid.volume('ora_redo1') };
  await carryOut('/hid volume delete ora_redo1');
  hid.estate.volumes.push(doomed);
  for (const name of ['payroll', 'ora_redo1'])
    expect(await ask(first, `/hid volume recover ${name}`)).toContain('no record');
});

test('a volume is recovered between the batches of its detach, and the rest go on', async () => {
  const { request, click, type, pass, untilSettled, ask, first, second, hid } = await startWorld();
  const card = await request(first, '/hid volume retire erp_data* ora_redo* --system 410395');
  await click(second, card, 'Approve');
  await type(first, '/hid freeze on --until 1h --reason audit --yes');
  await pass();
  await request(first, '/hid volume recover ora_redo4');
  await type(first, '/hid freeze off --yes');
  await pass();
  await untilSettled(card);
  expect(Object.keys(attachmentsOf(hid, 'db-1'))).toEqual(['410395 ora_redo4']);
  expect(await ask(first, '/hid volume list --retired')).toContain('of 27 retired volumes');
});

test('a retirement whose checks keep failing does not hold up a recovery', async () => {
  const { request, skip, pass, first, hid } = await retired('ora_redo1..2 --for 1h');
  const mend = hid.inject({ path: '/file/clusters', times: Infinity, fault: { status: 503 } });
  await skip(HOUR);
  mend();
  const card = await request(first, '/hid volume recover ora_redo1');
  await pass();
  expect(card.text).toBe('Succeeded: Recover ora_redo1');
});
