import { describe, expect, test } from 'vitest';
import { batchOf, type Client, connect, refusalOf } from './client.ts';

const MANAGER = '/v1/volume-manager';

const portsFor = ({ serverId }: Client, names: string[]) => names.map((name) => ({ serverId: serverId(name) }));

const attach = (client: Client, label: string, servers: string[], { lun, ...settings }: Record<string, unknown> = {}) =>
  client.run('POST', `${MANAGER}/attach`, {
    storageSystemId: '410395',
    ports: portsFor(client, servers),
    volumes: [{ volumeId: client.volumeId(label), lun }],
    ...settings,
  });

async function pathsOf({ get, serverId }: Client, server: string, label: string) {
  const { attachedVolumes } = await get(`/v1/compute/0/servers/${serverId(server)}/storage-systems/410395/volumes`);
  return attachedVolumes.find((volume: { label: string }) => volume.label === label)?.paths;
}

const lunsOf = (client: Client, label: string, servers: string[]) =>
  Promise.all(servers.map(async (server) => (await pathsOf(client, server, label))?.[0].lun));

describe('attaching', () => {
  test('each server gets a port on each controller and its own lowest free LUN', async () => {
    const client = await connect();
    await attach(client, 'ora_old', ['db-1', 'db-3']);
    expect(await lunsOf(client, 'ora_old', ['db-1', 'db-3'])).toEqual([4, 0]);
    expect(await pathsOf(client, 'db-3', 'ora_old')).toMatchObject([
      { storagePortId: expect.stringMatching(/^CL1-/), hostMode: 'LINUX', wwns: { length: 2 } },
      { storagePortId: expect.stringMatching(/^CL2-/) },
    ]);
  });

  test('LUN unification gives every server the same LUN, including one that joins later', async () => {
    const client = await connect();
    await attach(client, 'ora_old', ['db-1', 'db-3'], { enableLunUnification: true });
    expect(await lunsOf(client, 'ora_old', ['db-1', 'db-3'])).toEqual([4, 4]);
    await attach(client, 'ora_redo3', ['db-3'], { enableLunUnification: true });
    expect(await lunsOf(client, 'ora_redo3', ['db-1', 'db-3'])).toEqual([2, 2]);
  });

  test('a chosen LUN, port, WWPN and host mode are kept', async () => {
    const client = await connect();
    await attach(client, 'ora_old', [], {
      lun: 17,
      intendedImageType: 'AIX',
      hostModeOptions: [2, 22],
      ports: [{ serverId: client.serverId('db-3'), portIds: ['CL2-D'], serverWwns: ['10000090fa532301'] }],
    });
    expect(await pathsOf(client, 'db-3', 'ora_old')).toMatchObject([
      { lun: 17, storagePortId: 'CL2-D', wwns: ['10000090FA532301'], hostMode: 'AIX', hostModeOptions: [2, 22] },
    ]);
  });

  test.each([
    ['LUN 0 is already in use on server db-1', 'ora_old', ['db-3', 'db-1'], { lun: 0 }],
    ['already attached to server db-1', 'ora_redo1', ['db-3', 'db-1'], {}],
    ['different operating systems', 'ora_old', ['db-3', 'win-1'], {}],
    ['does not belong', 'ora_old', [], { ports: [{ serverId: 3, serverWwns: ['10000090FA532100'] }] }],
  ])('"%s" fails the job and attaches to no server', async (cause, label, servers, settings) => {
    const client = await connect();
    expect((await attach(client, label, servers, settings)).causes).toEqual([expect.stringContaining(cause)]);
    expect(await pathsOf(client, 'db-3', label)).toBeUndefined();
  });

  test('servers with different systems can share a volume once the image type is given', async () => {
    const client = await connect();
    expect((await attach(client, 'ora_old', ['db-3', 'win-1'], { intendedImageType: 'WIN_EX' })).status).toBe(
      'SUCCESS',
    );
  });

  test('ids must be numbers and must exist', async () => {
    const { send } = await connect();
    const post = (serverId: unknown, volumeId: unknown) =>
      send('POST', `${MANAGER}/attach`, { storageSystemId: '410395', ports: [{ serverId }], volumes: [{ volumeId }] });
    expect(await post('3', 0)).toMatchObject(refusalOf('ports.0.serverId'));
    expect(await post(3, '0')).toMatchObject(refusalOf('volumes.0.volumeId'));
    expect((await post(99, 0)).status).toBe(404);
    expect((await post(3, 9999)).status).toBe(404);
  });

  test('detaching frees the LUN on that server only, and fails the second time', async () => {
    const client = await connect();
    const body = {
      storageSystemId: '410395',
      volumeId: client.volumeId('ora_redo2'),
      serverId: client.serverId('db-1'),
      removeConnection: false,
    };
    await client.run('POST', `${MANAGER}/detach`, body);
    expect(await lunsOf(client, 'ora_redo2', ['db-1', 'db-2'])).toEqual([undefined, 1]);
    expect((await client.run('POST', `${MANAGER}/detach`, body)).causes).toEqual([
      expect.stringContaining('not attached'),
    ]);
    await attach(client, 'ora_old', ['db-1']);
    expect(await lunsOf(client, 'ora_old', ['db-1'])).toEqual([1]);
  });
});

describe('creating, attaching and protecting together', () => {
  const PROTECT = `${MANAGER}/create-attach-protect`;
  const protectedBatch = (group: object = {}, rest: object = {}) => ({
    ...batchOf(),
    ports: [{ serverId: 3 }],
    skipProtection: false,
    replicationGroup: {
      replicationGroupId: null,
      replicationGroupName: 'nightly',
      replicationType: 'SNAPSHOT',
      consistencyGroupNeeded: true,
      numberOfBackups: 7,
      schedule: 'Daily at 02:00',
      ...group,
    },
    ...rest,
  });

  test('a volume that was not created is not attached, and the others are', async () => {
    const client = await connect();
    client.hid.failNextJob({ cause: 'The array is busy.', child: 0 });
    const job = await client.run('POST', `${MANAGER}/create-attach`, {
      ...batchOf(),
      ports: portsFor(client, ['db-3']),
    });
    expect(job.children.map(({ title, status }) => `${title}: ${status}`)).toEqual([
      'Create volume ora_data1: FAILED',
      'Create volume ora_data2: SUCCESS',
      'Attach volume ora_data1 to db-3: FAILED',
      'Attach volume ora_data2 to db-3: SUCCESS',
    ]);
    expect(await lunsOf(client, 'ora_data2', ['db-3'])).toEqual([0]);
  });

  test('a null id makes a new group, which later volumes join by id but not by name', async () => {
    const { hid, run } = await connect();
    expect(await run('POST', PROTECT, protectedBatch())).toMatchObject({ status: 'SUCCESS', children: { length: 5 } });
    await run('POST', PROTECT, protectedBatch({ replicationGroupId: 1 }));
    expect(hid.estate.volumes.filter(({ replicationGroupId }) => replicationGroupId === 1)).toHaveLength(4);
    expect((await run('POST', PROTECT, protectedBatch())).causes).toEqual([expect.stringContaining('named nightly')]);
  });

  test('snapshots need an HTI pool', async () => {
    const { run } = await connect();
    const job = await run('POST', PROTECT, protectedBatch({}, { storageSystemId: '440712' }));
    expect(job).toMatchObject({ status: 'SUCCESS_WITH_ERRORS', causes: [expect.stringContaining('HTI')] });
  });

  test('only a clone goes without a schedule, and only a skipped protection without a group', async () => {
    const { send, run } = await connect();
    expect(await send('POST', PROTECT, protectedBatch({ schedule: '' }))).toMatchObject(
      refusalOf('replicationGroup.schedule'),
    );
    expect(await send('POST', PROTECT, protectedBatch({}, { replicationGroup: undefined }))).toMatchObject(
      refusalOf('replicationGroup'),
    );
    const clone = protectedBatch({ schedule: '', replicationType: 'SHADOW_IMAGE_CLONE_NOW' });
    expect((await run('POST', PROTECT, clone)).status).toBe('SUCCESS');
    const skipped = protectedBatch({}, { replicationGroup: undefined, skipProtection: true });
    expect((await run('POST', PROTECT, skipped)).children).toHaveLength(4);
  });
});
