import { expect, test } from 'vitest';
import { startWorld } from '../../support/world.ts';

test.for(['2015', 'current'] as const)('the main job runs from start to end on %s', async (dialect) => {
  const world = await startWorld({ hid: { dialect } });
  const { ask, request, carryOut, click, untilSettled, pass, card, threadOf, first, second, hid } = world;
  const lunsOf = (label: string) =>
    hid.estate.attachments
      .filter(({ systemId, volumeId }) => systemId === '410395' && volumeId === hid.volume(label)?.id)
      .map(({ serverId, lun }) => [serverId, lun]);

  expect(await ask(first, '/hid volume list --match ora_tmp')).toMatch(/ora_tmp1.*ora_tmp2.*ora_tmp3/s);

  const created = await carryOut('/hid volume create pay --size 20G --count 3 --pool gold-1 --attach db-1,db-2');
  expect(threadOf(created).at(-1)).toMatch(/pay1 .*pay2 .*pay3 /s);
  expect(lunsOf('pay3')).toEqual([
    [1, 6],
    [2, 6],
  ]);
  await carryOut('/hid volume create journal --size 5G --pool silver-1');
  await carryOut('/hid volume attach journal --to db-3 --lun 9');
  expect(lunsOf('journal')).toEqual([[3, 9]]);

  const deletion = await request(first, '/hid volume delete ora_old');
  await pass();
  expect([deletion.text, hid.volume('ora_old')?.label]).toEqual([
    expect.stringMatching(/^Awaiting approval/),
    'ora_old',
  ]);
  await click(second, deletion, 'Approve');
  await untilSettled(deletion);
  expect([deletion.text, hid.volume('ora_old')]).toEqual(['Succeeded: Delete ora_old', undefined]);

  const retirement = await request(first, '/hid volume retire pay1 pay2 --for 1h');
  await click(second, retirement, 'Approve');
  await untilSettled(retirement);
  expect([lunsOf('pay1'), lunsOf('pay2')]).toEqual([[], []]);
  await carryOut('/hid volume recover pay1');
  expect(lunsOf('pay1')).toEqual([
    [1, 4],
    [2, 4],
  ]);

  await pass(3700);
  expect([hid.volume('pay1')?.label, hid.volume('pay2')]).toEqual(['pay1', undefined]);

  await ask(first, '/hid alert subscribe');
  hid.failPart('410395', 'disk');
  await pass(35);
  const alert = card();
  expect(alert.text).toMatch(/^Critical: disk HDD00-01/);
  hid.repairParts('410395', 'disk');
  await pass(35);
  expect(alert.text).toMatch(/^Resolved: disk HDD00-01/);

  expect(hid.requests.filter(({ method, status = 0 }) => method !== 'GET' && status >= 400)).toEqual([]);
});
