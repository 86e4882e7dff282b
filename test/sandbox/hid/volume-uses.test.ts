import { expect, test } from 'vitest';
import { PRODUCTION } from './client.ts';
import { connectIn, DIALECT_NAMES, HID, OF_2016, SUCCESSORS } from './dialect-client.ts';

const protection = (type: string, side: string) => ({
  dataProtectionSummary: { replicationType: [type], volumeType: [side] },
});

test('the current release is seeded with a volume in each use', async () => {
  const { volume } = await connectIn('current');
  const foreignPath = { wwns: [expect.any(String)], hostMode: 'AIX' };
  const expected = {
    ora_old: {
      provisioningStatus: 'UNATTACHED',
      attachedVolumeServerSummary: [],
      dataProtectionSummary: { replicationType: [], volumeType: ['UNPROTECTED'] },
      gadSummary: { volumeType: 'NOT_AVAILABLE' },
      migrationSummary: { migrationType: 'NONE', ownerTaskId: null },
      commandDevice: { commandDeviceEnabled: false },
      dkcDataSavingType: 'NONE',
    },
    legacy_aix: {
      provisioningStatus: 'UNMANAGED',
      attachedVolumeServerSummary: [{ serverId: null, paths: [foreignPath, foreignPath] }],
    },
    crm_data: { provisioningStatus: 'UNATTACHED', ...protection('SNAP', 'P-VOL') },
    crm_data_snap: { type: 'HTI', ...protection('SNAP', 'S-VOL') },
    hr_data: protection('CLONE', 'P-VOL'),
    hr_data_clone: protection('CLONE', 'S-VOL'),
    gad_quorum_db: { provisioningStatus: 'UNATTACHED', gadSummary: { volumeType: 'ACTIVE_SECONDARY' } },
    moving_vol: { migrationSummary: { migrationType: 'MIGRATION' } },
    cmd_dev: { commandDevice: { commandDeviceEnabled: true } },
    shred_me: { status: 'SHREDDING' },
  };
  for (const [label, fields] of Object.entries(expected)) expect(await volume(label), label).toMatchObject(fields);
});

test('nothing keeps a client from deleting what only the web client leaves alone', async () => {
  const { hid, causes, volumePath } = await connectIn('current');
  Object.assign(hid.volume('hr_data_clone') ?? {}, { replicationGroupId: undefined });
  for (const label of ['gad_quorum_db', 'cmd_dev', 'moving_vol', 'shred_me', 'HSA-reserved-0001', 'hr_data_clone']) {
    expect(await causes('DELETE', volumePath(label)), label).toEqual([]);
    expect(hid.volume(label)).toBeUndefined();
  }
});

test.each(SUCCESSORS)('%s neither updates nor deletes a member of a replication group', async (dialect) => {
  const { hid, causes, volumePath } = await connectIn(dialect);
  hid.markVolume('ora_old', 'snapshot primary');
  const refused = [expect.stringContaining('belongs to replication group ora_old_snap')];
  expect(await causes('POST', volumePath('ora_old'), { label: 'renamed' })).toEqual(refused);
  expect(await causes('DELETE', volumePath('ora_old'))).toEqual(refused);
});

test.each(DIALECT_NAMES)('%s does not delete a volume that has paths to an unknown host', async (dialect) => {
  const { hid, causes, volumePath } = await connectIn(dialect);
  hid.markVolume('ora_old', 'unmanaged');
  expect(await causes('DELETE', volumePath('ora_old'))).toEqual([expect.stringContaining('has LUN paths')]);
});

test.each(OF_2016)('%s shows pairs, but none of the later fields', async (dialect) => {
  const { hid, volume } = await connectIn(dialect);
  expect(hid.volume('legacy_aix')).toBeUndefined();
  hid.markVolume('ora_old', 'unmanaged');
  hid.markVolume('ora_old', 'snapshot secondary');
  const shown = await volume('ora_old');
  expect(shown).toMatchObject(protection('SNAPSHOT', 'S-VOL'));
  for (const field of [
    'provisioningStatus',
    'attachedVolumeServerSummary',
    'gadSummary',
    'migrationSummary',
    'commandDevice',
    'dkcDataSavingType',
  ]) {
    expect(shown).not.toHaveProperty(field);
  }
});

test('version 2.2 shows that a volume is unmanaged, and not to which host', async () => {
  const { hid, volume } = await connectIn('2.2');
  hid.markVolume('ora_old', 'unmanaged');
  const shown = await volume('ora_old');
  expect(shown).toMatchObject({ provisioningStatus: 'UNMANAGED', dkcDataSavingType: 'NONE' });
  expect(shown).not.toHaveProperty('attachedVolumeServerSummary');
});

test.each(HID)('%s shows only replication', async (dialect) => {
  const { hid, volume } = await connectIn(dialect);
  const before = await volume('ora_old');
  for (const use of [
    'unmanaged',
    'active-active primary',
    'migrating',
    'command device',
    'shredding',
    'clone primary',
  ] as const) {
    hid.markVolume('ora_old', use);
  }
  expect(await volume('ora_old')).toEqual({ ...before, replicationGroupIdMap: [{ key: '1' }] });
});

test('an attached volume that gains an unknown host stays attached', async () => {
  const { hid, volume } = await connectIn('current');
  hid.markVolume('ora_redo1', 'unmanaged');
  expect(await volume('ora_redo1')).toMatchObject({
    provisioningStatus: 'ATTACHED',
    attachedVolumeServerSummary: [{ serverId: 1 }, { serverId: 2 }, { serverId: null }],
  });
});

test('a field can be left out of every volume', async () => {
  const { hid, rows, volume, one } = await connectIn('current');
  hid.omitVolumeField('status');
  expect(await volume('ora_old')).not.toHaveProperty('status');
  expect((await rows(`${PRODUCTION}/volumes`))[0]).not.toHaveProperty('status');
  expect(await one(`${PRODUCTION}/storage-pools/0`)).toHaveProperty('status');
});
