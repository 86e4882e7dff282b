import { describe, expect, test } from 'vitest';
import { HOUR } from '../../../src/runtime/clock.ts';
import { GiB } from '../../../src/text/sizes.ts';
import { buttonsOf, startWorld, textOf } from '../../support/world.ts';

const DELETE = '/hid volume delete ora_old';
const RENAME = '/hid volume rename ora_tmp1 stage';
const FREEZE = '/hid freeze on --until 2h --reason "Year-end close"';

describe('a lock', () => {
  test('refuses delete and detach, through a rename and a restart, and allows the rest', async () => {
    const { request, ask, type, pass, restart, first, hid } = await startWorld();
    await request(first, '/hid volume lock ora_old ora_redo1 --reason "legal hold"');
    await request(first, '/hid volume rename ora_old kept');
    await pass();
    await restart();

    expect(await ask(first, '/hid volume delete ora_tmp1 kept --yes')).toContain(
      'kept is locked (by storage-admin-1, 2026-03-02 09:00 UTC: legal hold). Unlock it first: /hid volume unlock 410395:16',
    );
    expect(await ask(first, '/hid volume detach ora_redo1 --from db-1 --yes')).toContain('ora_redo1 is locked');
    expect(await ask(first, '/hid volume expand kept --size +1G')).toMatch(/^Plan: /);
    expect(await ask(first, '/hid volume lock kept')).toContain('kept is already locked');
    expect(await ask(first, '/hid volume unlock ora_tmp1')).toContain('ora_tmp1 is not locked');
    const shown = await type(first, '/hid volume show kept');
    expect(textOf(shown)).toMatch(/Locked: by storage-admin-1, .*legal hold/);
    expect(buttonsOf(shown)).toEqual(['Attach', 'Expand', 'Unlock', 'Refresh', 'Share']);
    expect(hid.writes()).toHaveLength(1);
  });

  test('holds until someone else approves the unlock, which shows why it was set', async () => {
    const { request, ask, click, first, second } = await startWorld();
    await request(first, '/hid volume lock ora_old --reason "legal hold"');
    const card = await request(first, '/hid volume unlock ora_old');

    expect(textOf(card)).toMatch(/ora_old was locked: by storage-admin-1.*legal hold/);
    expect(await ask(first, DELETE)).toContain('is locked');
    await click(second, card, 'Approve');
    expect(await ask(first, DELETE)).toMatch(/^Plan: Delete ora_old/);
  });

  test.each([DELETE, '/hid volume detach ora_redo1 --from db-1'])(
    'set while "%s" awaits approval stops it',
    async (line) => {
      const { request, click, pass, first, second, hid } = await startWorld();
      const card = await request(first, line);
      await request(second, '/hid volume lock ora_old ora_redo1 --reason "still needed"');
      await click(second, card, 'Approve');
      await pass();

      expect(textOf(card)).toMatch(/Stale: .*has been locked, so nothing was sent.*by storage-admin-2.*still needed/s);
      expect(hid.writes()).toEqual([]);
    },
  );
});

describe('a freeze', () => {
  test('refuses new changes and old plans until it runs out, through a restart', async () => {
    const { request, ask, type, click, pass, restart, clock, first, second, security, hid } = await startWorld();
    const plan = await type(first, RENAME);
    await request(second, FREEZE);
    await restart();

    const frozen = 'Storage changes are frozen until 2026-03-02 11:00 UTC, by storage-admin-2: Year-end close';
    expect(await ask(first, `${RENAME} --yes`)).toContain(frozen);
    expect(await ask(first, `${RENAME} --at 10:30`)).toContain(frozen);
    expect(textOf(await click(first, plan, 'Confirm'))).toContain(frozen);
    expect(await ask(first, '/hid status')).toContain(frozen);
    expect(await ask(first, `${RENAME} --at 11:00`)).toMatch(/^Plan: /);
    expect(await ask(first, '/hid volume lock ora_old')).toMatch(/^Plan: /);
    expect(await ask(security, '/hid access link @unlinked --requester')).toMatch(/^Done/);

    clock.jump(2 * HOUR);
    await pass();
    expect(await ask(first, RENAME)).toMatch(/^Plan: /);
    expect(await ask(first, '/hid freeze off')).toContain('There is no freeze');
    expect(hid.writes()).toEqual([]);
  });

  test.each(['is ended', 'runs out'])('holds approved changes, and checks them when it %s', async (how) => {
    const { request, ask, click, pass, restart, clock, first, second, hid } = await startWorld();
    const [sound, spoilt] = [await request(first, DELETE), await request(first, '/hid volume delete ora_tmp1')];
    await request(second, FREEZE);
    for (const card of [sound, spoilt]) await click(second, card, 'Approve');
    await restart();
    await pass();
    expect(textOf(sound)).toMatch(/Waiting: Delete ora_old\n.*frozen until/);
    expect([buttonsOf(sound), hid.writes()]).toEqual([['Withdraw'], []]);

    hid.resizeVolume('ora_tmp1', 150 * GiB);
    expect(await ask(first, '/hid freeze off')).toContain('2 agreed changes will then run');
    if (how === 'is ended') await request(second, '/hid freeze off');
    else clock.jump(2 * HOUR);
    await pass(30);
    expect([sound.text, spoilt.text]).toEqual(['Succeeded: Delete ora_old', 'Stale: Delete ora_tmp1']);
    expect(hid.writes()).toHaveLength(1);
  });

  test('names the scheduled changes that it would catch, which expire rather than run outside their window', async () => {
    const { request, ask, pass, clock, first, hid } = await startWorld();
    const card = await request(first, `${RENAME} --at 09:30`);
    await request(first, '/hid volume lock ora_old --at 09:30');
    await request(first, '/hid volume rename ora_tmp2 later --at 15:00');

    expect(await ask(first, FREEZE)).toContain('Scheduled during it: Rename ora_tmp1 to stage. A change');
    await request(first, FREEZE);
    clock.jump(3 * HOUR);
    await pass();
    expect(textOf(card)).toMatch(/Expired: .*could not start within an hour of 2026-03-02 09:30/s);
    expect(hid.writes()).toEqual([]);
  });

  test('can be scheduled, even while an earlier one is in force, but not to end before it starts', async () => {
    const { request, ask, pass, clock, first } = await startWorld();
    expect(await ask(first, `${FREEZE} --at 18:00`)).toContain('The freeze would end before it starts');
    await request(first, FREEZE);
    expect(await ask(first, '/hid freeze off --at 12:00')).toContain('There will be no freeze by then');
    expect(await ask(first, '/hid freeze on --until 3h --reason longer')).toContain('This overlaps another freeze');

    await request(first, '/hid freeze on --at 12:00 --until 18:00 --reason "Firmware upgrade"');
    clock.jump(3 * HOUR);
    await pass();
    expect(await ask(first, RENAME)).toContain('frozen until 2026-03-02 18:00 UTC, by storage-admin-1: Firmware');
  });
});
