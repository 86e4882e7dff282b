import { expect, test } from 'vitest';
import { startWorld, textOf, type World } from '../../support/world.ts';

const CLIENTS = '# build farm\n192.0.2.0/24(rw)\n198.51.100.7(ro)';

async function withClients(clients: string) {
  const world = await startWorld();
  for (const each of world.hid.estate.file.clusters.flatMap(({ exports }) => exports))
    each.accessConfiguration = clients;
  return world;
}

const relabel = ({ hid }: World, from: string, label: string) => Object.assign(hid.volume(from) ?? {}, { label });

test("an export's clients keep their lines through the form, the plan and Edit", async () => {
  const { form, click, pass, card, clock, first, second, hid } = await withClients(CLIENTS);
  const modal = await form(first, '/hid export update builds');
  const edited = `${modal.value('Clients')}\n203.0.113.9(ro)`;
  await modal.fill('Clients', edited);
  await modal.submit();
  expect(textOf(modal)).toContain(`Clients, before:\n${CLIENTS}\nClients, after:\n${CLIENTS}\n203.0.113.9(ro)`);

  await modal.click('Edit');
  await clock.settle();
  expect(modal.value('Clients')).toBe(edited);
  await modal.submit();
  await modal.submit();
  await pass(1);
  await click(second, card(), 'Approve');
  await pass();
  expect(JSON.stringify(hid.writes())).toContain(JSON.stringify(edited));
});

test('a new line break alone is an edit, and a value too long for the form is never cut short', async () => {
  const { form, ask, first } = await withClients('192.0.2.1(rw) 192.0.2.2(ro)');
  const modal = await form(first, '/hid export update builds');
  await modal.fill('Clients', '192.0.2.1(rw)\n192.0.2.2(ro)');
  await modal.submit();
  expect(textOf(modal)).toContain('Plan: ');
  expect(await ask(first, `/hid export update builds --form --clients ${'a'.repeat(3001)}`)).toContain('at most 3,000');
});

test('a label is found however its quotes, dashes, spaces and accents are typed', async () => {
  const world = await startWorld();
  const labels = [
    ['ora_old', 'Bob’s', "bob's"],
    ['ora_tmp1', 'q1–q2', 'q1–q2'],
    ['ora_tmp2', 'cafe\u0301\u00A0data', '"café data"'],
  ] as const;
  for (const [from, label] of labels) relabel(world, from, label);
  for (const [, label, typed] of labels) {
    expect(await world.ask(world.first, `/hid volume expand ${typed} --size +1G --dry-run`)).toContain(label);
    expect(await world.ask(world.first, `/hid volume list --match ${typed}`)).toContain(label);
  }
});

test('a curly label can be typed to confirm, and two labels that read alike are listed', async () => {
  const world = await startWorld({ settings: { HIDBOT_APPROVALS: '0' } });
  const { first, hid } = world;
  relabel(world, 'ora_old', 'Bob’s');
  relabel(world, 'ora_tmp1', 'Ann’s');
  relabel(world, 'ora_tmp2', "Ann's");
  expect(await world.ask(first, '/hid volume delete Ann’s')).toContain('matches 2 volumes');

  await world.click(first, await world.type(first, '/hid volume delete Bob’s'), 'Confirm');
  await first.modal?.fill('To confirm, type Bob’s', 'Bob’s');
  await first.modal?.submit();
  await world.pass();
  expect(hid.volume('Bob’s')).toBeUndefined();
});
