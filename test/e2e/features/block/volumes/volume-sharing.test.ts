import { describe, expect, test } from 'vitest';
import { attachmentsOf } from '../../../../support/attachments.ts';
import { growSite } from '../../../../support/large-site.ts';
import { reuseId } from '../../../../support/retirements.ts';
import { startWorld, textOf } from '../../../../support/world.ts';

const NEEDS_APPROVAL = 'Needs: 1 approval';

describe.for(['2015', 'current'] as const)('on %s', (dialect) => {
  test("giving a server another's volume needs approval, unless they already share one", async () => {
    const { request, click, pass, ask, first, second, hid } = await startWorld({
      hid: { dialect },
      linked: 'to every role',
    });
    for (const line of [
      'volume attach --like db-1 --to db-3',
      'volume attach ora_tmp1 sql_data1 --to db-3',
      'volume attach ora_redo1 --to db-3',
      'server create db-4 --ip 192.0.2.9 --wwpns 10000090fa000401 --like db-1',
    ])
      expect(await ask(first, `/hid ${line}`), line).toContain(NEEDS_APPROVAL);
    for (const line of ['ora_tmp1 --to db-3,app-1', 'web_content20 --to app-2', 'home1 --to app-2'])
      expect(await ask(first, `/hid volume attach ${line}`), line).toMatch(/^Plan(?!.*Needs:)/s);
    expect(await ask(first, '/hid volume attach web_content20 --to app-2,db-3')).toContain(
      'db-3 would reach the data of app-1',
    );

    const card = await request(first, '/hid volume attach sql_data1 --to db-3');
    await pass();
    expect([card.text, hid.writes()]).toEqual(['Awaiting approval: Attach sql_data1 to db-3', []]);
    await click(second, card, 'Approve');
    await pass();
    expect(attachmentsOf(hid, 'db-3')).toHaveProperty(['410395 sql_data1']);
  });

  test('a server gets back what it had without approval, but not what has since been given the id', async () => {
    const { carryOut, ask, first, hid } = await startWorld({ hid: { dialect } });
    await carryOut('/hid volume detach --all --from db-2');
    for (const verb of ['attach ora_redo1 --to db-2', 'attach --like db-1 --to db-2', 'recover ora_redo1'])
      expect(await ask(first, `/hid volume ${verb}`), verb).toMatch(/^Plan(?!.*Needs:)/s);
    reuseId(hid, 'ora_redo1', { label: 'payroll' });
    hid.attach('payroll', 'win-1');
    expect(await ask(first, '/hid volume attach payroll --to db-2')).toContain(NEEDS_APPROVAL);
  });

  test('an attachment made at the console is found before sending, on a large site too', async () => {
    const { type, ask, click, pass, card, first, hid } = await startWorld({ hid: { dialect } });
    growSite(hid.estate, { servers: 30, volumes: 30 });
    await ask(first, '/hid volume show ora_old');
    const plan = await type(first, '/hid volume attach ora_old --to db-3');
    hid.attach('ora_old', 'host-7');
    await click(first, plan, 'Confirm');
    await pass();
    expect([textOf(card()), hid.writes()]).toEqual([expect.stringMatching(/Stale.*is now host-7/s), []]);
    expect(textOf(await click(first, card(), 'Plan again'))).toContain(NEEDS_APPROVAL);
  });
});

test('a volume that a host outside HID has needs approval', async () => {
  const { ask, first, hid } = await startWorld({ hid: { dialect: 'current' } });
  hid.markVolume('ora_old', 'unmanaged');
  expect(await ask(first, '/hid volume attach ora_old --to db-3')).toContain(NEEDS_APPROVAL);
});

test("a requester's guarded attach needs as many approvals as an administrator's", async () => {
  const { ask, linkedPerson } = await startWorld({ settings: { HIDBOT_APPROVALS: '2' } });
  const engineer = await linkedPerson('engineer', '--requester');
  expect(await ask(engineer, '/hid volume attach sql_data1 --to db-3')).toContain('Needs: 2 approvals');
  expect(await ask(engineer, '/hid volume attach ora_old --to db-3')).toContain(NEEDS_APPROVAL);
});

test('a new WWPN needs approval if its server has volumes', async () => {
  const { ask, first } = await startWorld({ linked: 'to every role' });
  expect(await ask(first, '/hid server add-wwpn win-1 10000090fa000909')).toContain(NEEDS_APPROVAL);
  expect(await ask(first, '/hid server add-wwpn db-3 10000090fa000909')).toMatch(/^Plan(?!.*Needs:)/s);
});
