import { describe, expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../../../../src/runtime/clock.ts';
import { GiB } from '../../../../../src/text/sizes.ts';
import { attachmentsOf } from '../../../../support/attachments.ts';
import { growSite } from '../../../../support/large-site.ts';
import { retired, reuseId } from '../../../../support/retirements.ts';
import { startWorld, textOf, type World } from '../../../../support/world.ts';

function detachAtConsole({ estate, volume }: World['hid'], label: string) {
  const { systemId, id } = volume(label);
  estate.attachments = estate.attachments.filter((each) => each.systemId !== systemId || each.volumeId !== id);
}

describe.for(['2015', 'current'] as const)('on %s', (dialect) => {
  test('a volume whose used space moves after the detach is kept, and one written to before it is not', async () => {
    const { request, click, pass, skip, threadOf, first, second, hid } = await startWorld({ hid: { dialect } });
    const card = await request(first, '/hid volume retire ora_redo1 ora_redo2 ora_redo3 --for 1h');
    for (const label of ['ora_redo1', 'ora_redo2', 'ora_redo3']) hid.volume(label).used = 20 * GiB;
    await click(second, card, 'Approve');
    await pass();
    hid.volume('ora_redo1').used = 49 * GiB;
    hid.volume('ora_redo2').used = 19 * GiB;
    await skip(HOUR);
    await pass();
    expect([1, 2, 3].map((number) => Boolean(hid.volume(`ora_redo${number}`)))).toEqual([true, true, false]);
    expect(threadOf(card).at(-1)).toContain('it held 20 GiB, and now holds 49 GiB');
  });

  test.for(['the watch', 'a read', 'a refused plan'])('a volume that %s saw attached is kept for good', async (by) => {
    const { retirement, deletes, ask, skip, pass, first, hid } = await retired('ora_old --for 2h', {
      hid: { dialect },
    });
    if (by === 'the watch') growSite(hid.estate, { servers: 20, volumes: 20 });
    hid.attach('ora_old', 'db-3');
    if (by === 'the watch') await skip(15 * MINUTE);
    else await ask(first, by === 'a read' ? '/hid server volumes db-3' : '/hid volume delete ora_old');
    detachAtConsole(hid, 'ora_old');
    await pass();
    expect(textOf(retirement)).toContain('ora_old: It is attached to db-3.');
    await skip(2 * HOUR);
    expect(deletes()).toEqual([]);
  });
});

test.for(['mapped to a host outside HID', 'written to'])(
  'a volume that a read saw %s is kept for good',
  async (how) => {
    const { retirement, ask, pass, first, hid } = await retired('ora_old', { hid: { dialect: 'current' } });
    const before = { ...hid.volume('ora_old'), foreignHost: undefined };
    await pass(60);
    if (how === 'written to') hid.volume('ora_old').used += GiB;
    else hid.markVolume('ora_old', 'unmanaged');
    await ask(first, how === 'written to' ? '/hid volume list --retired' : '/hid volume show ora_old');
    Object.assign(hid.volume('ora_old'), before);
    await pass();
    expect(textOf(retirement)).toMatch(new RegExp(`No volume is left to delete.*${how}`, 's'));
  },
);

test('a volume whose attach HID refused is kept', async () => {
  const { retirement, request, pass, first, hid } = await retired('ora_old');
  hid.inject({ method: 'POST', path: '/attach', fault: { status: 400 } });
  await request(first, '/hid volume attach ora_old --to db-3');
  await pass();
  expect(textOf(retirement)).toContain('No volume is left to delete');
});

test("recovering one volume of a server's scheduled retirement leaves the rest of it as it was", async () => {
  const { request, click, carryOut, skip, untilSettled, first, second, hid } = await startWorld({
    linked: 'to every role',
  });
  await carryOut('/hid volume attach ora_tmp1 ora_tmp2 --to db-3');
  const card = await request(first, '/hid server retire db-3 --volumes --for 1h --at 10:00');
  await click(second, card, 'Approve');
  await carryOut('/hid volume recover ora_tmp1');
  for (const _ of [1, 2]) await skip(HOUR).then(() => untilSettled(card));
  expect([card.text, hid.volume('ora_tmp1')?.label, hid.volume('ora_tmp2')]).toEqual([
    'Succeeded: Retire server db-3',
    'ora_tmp1',
    undefined,
  ]);
});

test('a volume that could not be measured after its detach is held to the figure in its plan', async () => {
  const { request, click, pass, skip, stop, start, clock, first, second, hid } = await startWorld();
  await click(second, await request(first, '/hid volume retire ora_redo1 ora_redo2 --for 1h'), 'Approve');
  await stop();
  clock.jump(HOUR);
  hid.volume('ora_redo1').used += GiB;
  await start();
  await pass();
  await skip(HOUR);
  await pass();
  expect([hid.volume('ora_redo1')?.label, hid.volume('ora_redo2')]).toEqual(['ora_redo1', undefined]);
});

test('the bin, the card and the reminder name only what will be deleted', async () => {
  const { retirement, reminders, carryOut, ask, skip, first, hid } = await retired('build_cache1..6');
  await carryOut('/hid volume recover build_cache1');
  await carryOut('/hid volume attach build_cache2 --to db-3');
  await carryOut('/hid volume delete build_cache3');
  await carryOut('/hid volume lock build_cache4');
  expect(textOf(retirement)).toMatch(
    /Next, at .*: Delete build_cache5 and build_cache6\..*Recovered: build_cache1\nLeft out: build_cache2, build_cache3 and build_cache4/s,
  );

  reuseId(hid, 'build_cache5', { label: 'payroll' });
  await skip(MINUTE);
  expect((await ask(first, '/hid volume list --retired')).match(/^(build_cache\d|payroll)/gm)).toEqual([
    'build_cache6',
  ]);
  expect(await ask(first, '/hid volume show payroll')).not.toMatch(/Pending|Recover/);
  expect(await ask(first, '/hid capacity reclaim --match payroll')).not.toMatch(/payroll +retired/);
  expect(await ask(first, '/hid volume retire payroll')).toMatch(/^Plan/);
  await skip(DAY);
  await skip(5 * DAY);
  expect(reminders()).toEqual([expect.stringContaining(': Delete build_cache6.')]);
});

describe('a retirement that is only scheduled', () => {
  async function scheduled() {
    const world = await startWorld();
    const card = await world.request(world.first, '/hid volume retire ora_redo1 ora_redo2 --at 12:00 --for 2h');
    await world.click(world.second, card, 'Approve');
    await world.pass();
    return { ...world, retirement: card };
  }

  test('is in the bin, and one of its volumes can be recovered while the other goes on', async () => {
    const { retirement, ask, carryOut, skip, pass, first, hid } = await scheduled();
    expect(await ask(first, '/hid volume list --retired')).toMatch(/ora_redo1 +2026-03-02 14:00 \(scheduled\)/);
    expect(await ask(first, '/hid volume recover ora_redo1')).toContain('This only stops the delete of ora_redo1');
    await carryOut('/hid volume recover ora_redo1');
    expect(textOf(retirement)).toContain('To be deleted: ora_redo2, from 2026-03-02 14:00 UTC\nRecovered: ora_redo1');
    for (const wait of [3 * HOUR, 2 * HOUR]) await skip(wait).then(() => pass());
    expect([retirement.text, hid.volume('ora_redo2')]).toEqual([expect.stringMatching(/^Succeeded/), undefined]);
    expect(attachmentsOf(hid, 'db-1')).toHaveProperty(['410395 ora_redo1']);
  });

  test('ends, and leaves the bin, when one of its volumes is locked', async () => {
    const { retirement, ask, carryOut, first } = await scheduled();
    await carryOut('/hid volume lock ora_redo1');
    expect([retirement.text, await ask(first, '/hid volume list --retired')]).toEqual([
      expect.stringMatching(/^Stale/),
      expect.stringContaining('No retired volumes'),
    ]);
  });
});

test('a recovery takes back every request to retire its volume', async () => {
  const { request, carryOut, first } = await startWorld();
  const cards = [
    await request(first, '/hid volume retire ora_old'),
    await request(first, '/hid volume retire ora_old'),
  ];
  await carryOut('/hid volume recover ora_old');
  expect(cards.map(({ text }) => text)).toEqual(['Cancelled: Retire ora_old', 'Cancelled: Retire ora_old']);
});

test("a plan warns when it takes a retired volume's LUN or its server", async () => {
  const { request, click, carryOut, pass, ask, first, second } = await startWorld({ linked: 'to every role' });
  await carryOut('/hid volume attach ora_old --to db-3 --lun 7');
  await click(second, await request(first, '/hid volume retire ora_old'), 'Approve');
  await pass();
  const warned = {
    'volume attach ora_tmp1 --to db-3 --lun 7': 'This takes the LUN of the retired ora_old (LUN 7 on db-3).',
    'volume create logs --size 1G --pool gold-1 --attach db-3 --lun 7': 'This takes the LUN of the retired ora_old',
    'volume create logs --size 1G --pool gold-1 --attach db-3': 'may take that of the retired ora_old',
    'server delete db-3': 'Retired from this server: ora_old.',
    'server retire db-3': 'Retired from this server: ora_old.',
  };
  for (const [line, words] of Object.entries(warned)) expect(await ask(first, `/hid ${line}`), line).toContain(words);
  for (const line of ['attach ora_tmp1 --to db-3 --lun 8', 'attach ora_tmp1 --to db-1', 'recover ora_old'])
    expect(await ask(first, `/hid volume ${line}`), line).not.toContain('the retired');

  await carryOut('/hid server delete db-3');
  expect(textOf(await carryOut('/hid volume recover ora_old'))).toContain(
    'This only stops the delete of ora_old, and attaches nothing. HID no longer has db-3.',
  );
});

test('an import does not call a retired volume the same', async () => {
  const { form, first } = await retired('ora_old');
  const modal = await form(first, '/hid volume import');
  await modal.fill('Pasted rows', 'name,size,pool\nora_old,200G,gold-1\nlogs,1G,gold-1');
  await modal.submit();
  expect(textOf(first.modal)).toMatch(/ora_old +retired, and waiting to be deleted/);
});
