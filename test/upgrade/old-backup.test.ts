import { join } from 'node:path';
import { expect, test } from 'vitest';
import { restoreBackup } from '../../src/operator/restore.ts';
import { buttonsOf, temporaryFolder, textOf } from '../support/world.ts';
import { upgrade } from './restore.ts';
import { SCHEDULED_SITES } from './scheduled-commands.ts';

test('a backup from the first release is converted as it is restored, and nothing in it is sent unasked', async () => {
  const world = await upgrade(SCHEDULED_SITES[2], async (backup, { environment }) => {
    environment.DATABASE_URL = join(await temporaryFolder(), 'hidbot.db');
    expect(await restoreBackup(backup, environment)).toContain('The copy is sound');
  });
  const { released, click, pass, skipTo, writesSinceUpgrade, first, hid } = world;
  await pass(60);
  await skipTo('02T10:00');
  expect(textOf(released('volume delete ora_old'))).toMatch(/^🔄 Stale.*may have run since that backup/s);
  const update = released('server update esx-1 --ip 192.0.2.33');
  expect([buttonsOf(update), writesSinceUpgrade()]).toEqual([['Confirm again', 'Withdraw'], []]);

  await click(first, update, 'Confirm again');
  await pass(30);
  expect(hid.estate.servers.find(({ name }) => name === 'esx-1')?.address).toBe('192.0.2.33');
  expect(writesSinceUpgrade()).toHaveLength(1);
  await world.expectAuditIntact();
});
