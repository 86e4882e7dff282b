import { describe, expect, test } from 'vitest';
import { GiB } from '../../../../src/text/sizes.ts';
import { buttonsOf, startWorld, TRANSPORTS, textOf } from '../../../support/world.ts';

describe.each(TRANSPORTS)('over %s', (transport) => {
  test('a stranger is refused and told whom to ask, and once linked can list the pools', async () => {
    const { ask, first, security, hid } = await startWorld({ transport, linked: false });
    const calls = hid.requests.length;

    expect(await ask(first, '/hid pool list')).toMatch(/not linked to a HID role.*link you: @security-admin/);
    expect(hid.requests.slice(calls)).toEqual([]);

    await ask(security, '/hid access link @storage-admin-1 san-ops');
    const pools = await ask(first, '/hid pool list');
    expect(pools).toMatch(/gold-1 +55% +9 TiB +20 TiB +Gold +118% +0 +prod-g400/);
    expect(pools).toContain('7 pools');
    expect(hid.writes()).toEqual([]);
  });

  test('two volumes are planned, confirmed, created and attached, with progress and LUNs in the thread', async () => {
    const { type, click, pass, cards, card, threadOf, first, hid } = await startWorld({ transport });

    const plan = await type(
      first,
      '/hid volume create ora_data --size 500GiB --count 2 --tier Gold --attach db-1,db-2',
    );
    expect(textOf(plan)).toContain('2 × 500 GiB = 1000 GiB');
    expect(buttonsOf(plan)).toEqual(['Confirm', 'Cancel']);
    expect([hid.writes(), cards()]).toEqual([[], []]);

    await click(first, plan, 'Confirm');
    expect(buttonsOf(plan)).toEqual([]);
    expect(textOf(card())).toContain('Running: Create and attach ora_data1 and ora_data2');
    expect(hid.writes()).toEqual([
      {
        method: 'POST',
        path: '/v1/volume-manager/create-attach',
        status: 202,
        body: {
          storageSystemId: '410395',
          volumes: [
            {
              poolType: 'Gold',
              poolId: '0',
              numberOfVolumes: 2,
              label: 'ora_data',
              suffix: 1,
              capacity: `${500 * GiB}`,
            },
          ],
          ports: [{ serverId: 1 }, { serverId: 2 }],
          enableZoning: false,
          enableLunUnification: false,
        },
      },
    ]);

    await pass();
    expect(cards()).toHaveLength(1);
    expect(textOf(card())).toContain('Succeeded: Create and attach');
    const [started, progress, result, ...rest] = threadOf(card());
    expect(started).toMatch(/HID has started job [\da-f-]{36}/);
    expect(progress).toBe('1 of 4 steps done.');
    expect(result).toMatch(/ora_data1 +176 +00:00:B0 +500 GiB +db-1 +CL1-B, CL2-B +4/);
    expect(result).toMatch(/ora_data2 +177 +00:00:B1 +500 GiB +db-2 +CL1-B, CL2-B +5/);
    expect(rest).toEqual([]);
    expect(hid.volume('ora_data2')).toMatchObject({ id: 177, size: 500 * GiB });
  });

  test('the create form suggests pools with their free space, marks a bad field, and leads to the plan', async () => {
    const { form, pass, card, threadOf, first, hid } = await startWorld({ transport });

    const modal = await form(first, '/hid volume create');
    expect(modal.inputs).toEqual(['Name', 'Size', 'Count', 'Pool or tier', 'Attach to']);
    expect(await modal.search('Pool or tier', 'gol')).toEqual(['gold-1 (9 TiB free)', 'Any Gold pool']);
    await modal.fill('Name', 'web:logs');
    await modal.fill('Size', '50');
    await modal.choose('Pool or tier', 'gold-1');
    await modal.choose('Attach to', 'db-3');
    await modal.submit();
    expect(first.modal?.errors).toEqual({
      Name: 'It cannot hold any of : , ; * ? " < > and this has :',
      Size: '"50" needs a unit, as in 50GiB or 50TiB.',
    });

    await modal.fill('Name', 'web_logs');
    await modal.fill('Size', '50 GiB');
    await modal.submit();
    expect(textOf(first.modal)).toContain('Plan: Create and attach web_logs');
    expect(hid.writes()).toEqual([]);

    await first.modal?.submit();
    await pass();
    expect(first.modal).toBeUndefined();
    expect(threadOf(card()).at(-1)).toMatch(/web_logs +176 +00:00:B0 +50 GiB +db-3 +CL1-\w, CL2-\w +0/);
  });

  test('a delete waits for a second administrator, and the requester cannot be that one', async () => {
    const { type, click, pass, card, threadOf, first, second, hid } = await startWorld({ transport });

    await click(first, await type(first, '/hid volume delete ora_old --reason "migrated"'), 'Confirm');
    expect(textOf(card())).toMatch(/Awaiting approval: Delete ora_old.*Reason: migrated/s);

    expect(textOf(await click(first, card(), 'Approve'))).toContain('You cannot approve your own request');
    await pass();
    expect(hid.writes()).toEqual([]);
    expect(buttonsOf(card())).toEqual(['Approve', 'Reject', 'Withdraw']);

    await click(second, card(), 'Approve');
    await pass();
    expect(hid.writes()).toMatchObject([{ method: 'DELETE', path: '/v1/storage-systems/410395/volumes/16' }]);
    expect(hid.volume('ora_old')).toBeUndefined();
    expect(textOf(card())).toMatch(/Succeeded: Delete ora_old.*Approved by: storage-admin-2, 2026-03-02 09:00 UTC/s);
    expect(buttonsOf(card())).toEqual([]);
    expect(threadOf(card()).at(-1)).toMatch(/^@storage-admin-1 Done in/);
  });

  test('a pool alert and a fan alert are posted once, and their cards change when they clear', async () => {
    const { type, pass, cards, first, hid } = await startWorld({ transport });
    await type(first, '/hid alert subscribe');

    hid.fillPool('gold-1', 75);
    hid.failPart('410395', 'fan');
    await pass(120);
    const titles = () => cards().map((card) => textOf(card).split('\n')[0]);
    expect(titles()).toEqual([
      '🔴 Critical: fan on prod-g400 (410395)',
      '🟠 Warning: pool gold-1 on prod-g400 (410395)',
    ]);

    hid.fillPool('gold-1', 50);
    hid.repairParts('410395', 'fan');
    await pass(30);
    expect(titles()).toEqual([
      '✅ Resolved: fan on prod-g400 (410395)',
      '✅ Resolved: pool gold-1 on prod-g400 (410395)',
    ]);
  });

  test('a request and a running job both carry on after a restart', async () => {
    const { request, click, restart, pass, cards, threadOf, first, second, hid } = await startWorld({ transport });
    const deletion = await request(first, '/hid volume delete ora_old');
    const creation = await request(first, '/hid volume create logs --size 10G --count 5 --pool gold-1');

    await restart();
    await pass();
    await click(second, deletion, 'Approve');
    await pass();

    expect(cards().map((card) => card.text)).toEqual(['Succeeded: Delete ora_old', 'Succeeded: Create logs1 to logs5']);
    expect(threadOf(creation).at(-1)).toMatch(/logs5 +180 +00:00:B4 +10 GiB/);
    expect(hid.writes()).toHaveLength(2);
  });

  test('the bot signs out of HID when it stops', async () => {
    const { stop, hid } = await startWorld({ linkedByCommand: true, transport });
    await stop();
    expect(hid.requests.at(-1)).toMatchObject({ method: 'DELETE', path: '/v1/security/tokens', status: 204 });
  });
});
