import { expect, test } from 'vitest';
import { buttonsOf, startWorld, textOf } from '../../../support/world.ts';

const titlesIn = (list: string) => [...list.matchAll(/^(\w+ \w+).* {2}[a-z\d]{7} {2}/gm)].map(([, title]) => title);

test('changes are listed with those awaiting approval first, then pending ones, then the newest', async () => {
  const { request, ask, pass, first, second } = await startWorld();
  expect(await ask(first, '/hid change list')).toMatch(/^No changes/);
  const lines = ['delete ora_old', 'rename ora_tmp1 a --at 2h', 'rename ora_tmp2 b', 'rename ora_tmp3 c'];
  for (const line of lines) {
    await request(first, `/hid volume ${line}`);
    await pass();
  }
  await ask(second, '/hid volume expand ora_redo1 --size +1G');

  const list = await ask(first, '/hid change list');
  expect(titlesIn(list)).toEqual(['Delete ora_old', 'Rename ora_tmp1', 'Rename ora_tmp3', 'Rename ora_tmp2']);
  expect(list).toMatch(/Awaiting approval +\w{7} +storage-admin-1 +1 minute ago.*Scheduled.*Succeeded/s);

  const filters = {
    '--mine': ['Expand ora_redo1'],
    '--state awaiting approval': ['Delete ora_old'],
    '--state scheduled': ['Rename ora_tmp1'],
    '--state pending': ['Delete ora_old', 'Expand ora_redo1', 'Rename ora_tmp1'],
    '--match TMP2': ['Rename ora_tmp2'],
  };
  for (const [filter, titles] of Object.entries(filters))
    expect(titlesIn(await ask(second, `/hid change list ${filter}`)), filter).toEqual(titles);
});

test('a request made in a DM is found in the list, and approved from there by the right person only', async () => {
  const { request, type, click, pass, slack, first, second, security, hid } = await startWorld();
  const card = await request(first, '/hid volume delete ora_old --reason migrated', slack.dmWith(first));
  const id = /Change (\w{7})/.exec(textOf(card))?.[1] ?? '';

  const refusals = [
    [first, 'your own request'],
    [security, 'Only a Storage Administrator'],
  ] as const;
  for (const [person, reason] of refusals) {
    const shown = await type(person, `/hid change show ${id.toUpperCase()}`);
    expect(textOf(await click(person, shown, 'Approve'))).toContain(reason);
  }

  const review = await click(second, await type(second, '/hid change list'), `Review ${id}`);
  expect(textOf(review)).toMatch(/Awaiting approval: Delete ora_old.*200 GiB.*Reason: migrated/s);
  await click(second, review, 'Approve');
  await pass();
  expect(textOf(review)).toContain('Approved by: storage-admin-2');
  expect(buttonsOf(review)).not.toContain('Approve');
  expect([card.text, hid.writes().length]).toEqual(['Succeeded: Delete ora_old', 1]);

  const trail = await click(second, await type(second, `/hid change show ${id}`), 'Audit trail');
  expect(textOf(trail)).toMatch(/storage-admin-2 +approved/);
});

test('an unknown id is refused', async () => {
  const { ask, first } = await startWorld();
  expect(await ask(first, '/hid change show nothing')).toContain('There is no change "nothing"');
});
