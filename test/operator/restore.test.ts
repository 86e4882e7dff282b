import { copyFile, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { backUpDatabase } from '../../src/operator/backup.ts';
import { markLiveDatabaseRestored, restoreBackup } from '../../src/operator/restore.ts';
import { HOUR } from '../../src/runtime/clock.ts';
import { startWorld, temporaryFolder, textOf } from '../support/world.ts';

/** A delete that is approved and scheduled in the backup, and that was withdrawn afterwards. */
async function withdrawnAfterBackup() {
  const world = await startWorld();
  const { request, click, pass, first, second, environment } = world;
  const card = await request(first, '/hid volume delete ora_old --at 10:00');
  await click(second, card, 'Approve');
  await pass();
  const backup = join(await temporaryFolder(), 'backup.db');
  await backUpDatabase(backup, environment);
  await click(first, card, 'Withdraw');
  await pass();
  return { ...world, card, backup };
}

test('after a restore, a pending change is sent only once an approver has confirmed it again', async () => {
  const { card, backup, environment, folder, stop, start, click, pass, clock, first, second, hid } =
    await withdrawnAfterBackup();
  await expect(restoreBackup(backup, environment)).rejects.toThrow('hidbot is running');
  await stop();
  expect(await restoreBackup(backup, environment)).toMatch(
    /Restored .*The database that it replaces is in .*replaced-/s,
  );
  expect((await readdir(folder)).filter((name) => name.startsWith('replaced-'))).toHaveLength(1);
  await start();
  clock.jump(HOUR);
  await pass();
  expect([textOf(card), hid.writes()]).toEqual([expect.stringContaining('restored from a backup'), []]);

  expect(textOf(await click(first, card, 'Confirm again'))).toContain('You cannot approve your own request');
  await click(second, card, 'Confirm again');
  await pass();
  expect(card.text).toBe('Succeeded: Delete ora_old');
});

test('a backup that is put back by hand is held too, and what nobody confirms expires', async () => {
  const { card, backup, environment, stop, start, pass, clock, hid } = await withdrawnAfterBackup();
  await stop();
  for (const ending of ['', '-wal', '-shm']) await rm(environment.DATABASE_URL + ending, { force: true });
  await copyFile(backup, environment.DATABASE_URL);
  await start();
  clock.jump(2 * HOUR);
  await pass();
  expect([textOf(card), hid.writes()]).toEqual([expect.stringContaining('not confirmed again after the restore'), []]);
});

test.for(['expires', 'is withdrawn', 'is confirmed again'])(
  'a restored change that ran after the backup never says that nothing was sent, when it %s',
  async (how) => {
    const { request, click, ask, stop, start, skip, pass, threadOf, environment, first, second } = await startWorld();
    const card = await request(first, '/hid volume delete ora_old --at 09:10');
    await click(second, card, 'Approve');
    const backup = join(await temporaryFolder(), 'backup.db');
    await backUpDatabase(backup, environment);
    await skip(HOUR / 6);
    await pass();
    expect(card.text).toBe('Succeeded: Delete ora_old');
    await stop();
    await restoreBackup(backup, environment);
    await start();
    await pass();

    const said = [];
    if (how === 'expires') await skip(2 * HOUR);
    else if (how === 'is confirmed again') await click(second, card, 'Confirm again');
    else said.push(await ask(first, `/hid change cancel ${textOf(card).match(/^Change (\w+)/m)[1]}`));
    await pass();
    expect(textOf(card)).toMatch(/(Expired|Cancelled|Stale).*so it may have run since that backup/s);
    expect([...said, textOf(card), ...threadOf(card)].join()).not.toMatch(/nothing (more )?(was|has been) sent/i);
  },
);

test('a database that was restored by other means can be marked', async () => {
  const { request, stop, start, pass, clock, environment, first, hid } = await startWorld();
  const card = await request(first, '/hid volume expand ora_old --size +1G --at 10:00');
  await stop();
  await markLiveDatabaseRestored(environment);
  await start();
  clock.jump(HOUR);
  await pass();
  expect([textOf(card), hid.writes()]).toEqual([expect.stringContaining('Confirm again'), []]);
});

test('a file that is no backup replaces nothing, and a damaged database can be replaced', async () => {
  const { backup, environment, folder, stop } = await withdrawnAfterBackup();
  await stop();
  const live = environment.DATABASE_URL;
  const before = await stat(live);
  const other = join(folder, 'other');
  await expect(restoreBackup(other, environment)).rejects.toThrow('There is no file');
  await expect(restoreBackup(live, environment)).rejects.toThrow('is the database itself');
  for (const content of ['', 'not a database', (await readFile(backup)).subarray(0, 20_000)]) {
    await writeFile(other, content);
    await expect(restoreBackup(other, environment)).rejects.toThrow('Nothing was restored');
  }
  expect((await stat(live)).ino).toBe(before.ino);
  expect((await readdir(folder)).filter((name) => /replaced|restore/.test(name))).toEqual([]);

  await writeFile(live, 'damaged');
  expect(await restoreBackup(backup, environment)).toContain('The copy is sound');
});

test('a retirement that was restored deletes nothing until it is confirmed again', async () => {
  const { request, click, stop, start, pass, skip, environment, first, second, hid } = await startWorld();
  const [waiting, detaching] = [
    await request(first, '/hid volume retire ora_old --for 1h'),
    await request(first, '/hid volume retire ora_redo1 --for 1h'),
  ];
  await click(second, waiting, 'Approve');
  await pass();
  await click(second, detaching, 'Approve');
  await stop();
  await markLiveDatabaseRestored(environment);
  await start();
  await pass();
  await skip(2 * HOUR);
  expect([hid.volume('ora_old')?.label, hid.volume('ora_redo1')?.label]).toEqual(['ora_old', 'ora_redo1']);
  for (const card of [waiting, detaching]) await click(second, card, 'Confirm again');
  await pass();
  expect(textOf(waiting)).toMatch(/Next, at .*: Delete ora_old/);
  await skip(HOUR);
  await pass();
  expect([hid.volume('ora_old'), hid.volume('ora_redo1')]).toEqual([undefined, undefined]);
});
