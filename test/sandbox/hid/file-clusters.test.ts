import { describe, expect, it } from 'vitest';
import { GiB, refusalOf } from './client.ts';
import { CLUSTERS, conflict, connectToFile, NAS, PROD, SPARE, WAITING } from './file-client.ts';

const EVS = {
  name: 'evs-lab',
  preferredClusterNodeId: '1',
  ipAddress: '192.0.2.71',
  subnetMask: '255.255.255.0',
  port: 'ag1',
};

describe('clusters', () => {
  it('takes an empty cluster all the way to an export', async () => {
    const { send, get } = await connectToFile();
    const nas = `${CLUSTERS}/nas-2`;
    expect(await send('POST', CLUSTERS, WAITING)).toEqual({
      status: 201,
      body: { clusterId: 'nas-2', ipAddress: '192.0.2.70' },
    });
    for (const list of ['evs', 'pools', 'file-systems']) expect(await get(`${nas}/${list}`)).toEqual([]);

    const evs = (await send('POST', `${nas}/evs`, EVS)).body;
    await send('POST', `${nas}/system-drives/allow-access`, { listOfSystemDrives: [0, 1] });
    await send('POST', `${nas}/pools`, { label: 'fp-lab', chunkSizeInGB: 18, listOfSystemDrives: [0, 1] });
    const [{ poolId }] = await get(`${nas}/system-drives/0`);
    const { body: fileSystem } = await send('POST', `${nas}/file-systems`, {
      label: 'lab',
      storagePoolId: poolId,
      capacityInBytes: 10 * GiB,
      enterpriseVirtualServerId: String(evs.id),
      format: true,
    });
    await send('POST', `${fileSystem.links.self}/mount`);
    const reply = await send('POST', `${evs.links.self}/exports`, {
      exportName: '/lab',
      fileSystemId: fileSystem.id,
      ensureExportPathExists: true,
      overlapOtherExports: false,
    });

    expect(reply).toMatchObject({ status: 201, body: { label: '/lab' } });
    expect(await get(`${evs.links.self}/exports`)).toMatchObject([
      { name: '/lab', path: '/', fileSystemId: fileSystem.id },
    ]);
  });

  it('refuses a wrong password, and quotes it', async () => {
    const { send, get } = await connectToFile();
    expect(await send('POST', CLUSTERS, { ...WAITING, password: 'not-it' })).toMatchObject({
      status: 400,
      body: { message: expect.stringContaining('not-it') },
    });
    expect(await get(CLUSTERS)).toEqual([{ clusterId: 'nas-1', ipAddress: '192.0.2.60' }]);
  });

  it('updates only what is given, and needs something', async () => {
    const { hid, send } = await connectToFile();
    expect(await send('POST', NAS, {})).toMatchObject(refusalOf('body'));
    expect((await send('POST', NAS, { password: 'rotated' })).status).toBe(201);
    expect(hid.estate.file.clusters).toMatchObject([
      { address: '192.0.2.60', username: 'supervisor', password: 'rotated' },
    ]);
  });

  it('adds a cluster once, and again after it is deleted', async () => {
    const { send } = await connectToFile();
    await send('POST', CLUSTERS, WAITING);
    expect(await send('POST', CLUSTERS, WAITING)).toMatchObject(conflict('Cluster nas-2 is already at 192.0.2.70.'));
    expect((await send('DELETE', `${CLUSTERS}/nas-2`)).status).toBe(204);
    expect((await send('GET', `${CLUSTERS}/nas-2/evs`)).status).toBe(404);
    expect((await send('POST', CLUSTERS, WAITING)).status).toBe(201);
  });

  it('gives clusters and EVSs to the system role, and their contents to the storage role', async () => {
    const { hid, signIn, send, fileSystem } = await connectToFile();
    const statuses = async () => [
      (await send('POST', `${SPARE}/disable`)).status,
      (await send('POST', `${fileSystem('archive')}/mount`)).status,
    ];
    await signIn(hid.accounts.storage);
    expect(await statuses()).toEqual([403, 204]);
    await signIn(hid.accounts.system);
    expect(await statuses()).toEqual([204, 403]);
  });
});

describe('EVSs', () => {
  it('creates one on the node that is asked for', async () => {
    const { send } = await connectToFile();
    expect(await send('POST', `${NAS}/evs`, { ...EVS, preferredClusterNodeId: '2' })).toMatchObject({
      status: 201,
      body: { id: 3, preferredClusterNodeId: 2, status: 'Online' },
    });
  });

  it.each([
    [{ name: 'sixteen-letters-' }, refusalOf('name')],
    [{ port: undefined }, refusalOf('port')],
    [{ preferredClusterNodeId: 1 }, refusalOf('preferredClusterNodeId')],
    [{ preferredClusterNodeId: '9' }, { status: 404 }],
    [{ name: 'EVS-PROD' }, conflict('EVS EVS-PROD already exists.')],
    [{ ipAddress: '192.0.2.61' }, conflict('Address 192.0.2.61 is in use.')],
  ])('refuses to create one with %o', async (fields, refusal) => {
    const { send } = await connectToFile();
    expect(await send('POST', `${NAS}/evs`, { ...EVS, ...fields })).toMatchObject(refusal);
  });

  it('deletes only one without file systems', async () => {
    const { send, get } = await connectToFile();
    expect(await send('DELETE', PROD)).toMatchObject(
      conflict('EVS evs-prod still has file systems: projects, home, archive.'),
    );
    await send('DELETE', SPARE);
    expect(await get(`${NAS}/evs`)).toMatchObject([{ name: 'evs-prod' }]);
  });

  it('mounts nothing while disabled', async () => {
    const { send, fileSystem } = await connectToFile();
    await send('POST', `${PROD}/disable`);
    expect(await send('POST', `${PROD}/disable`)).toMatchObject(conflict('EVS evs-prod is already disabled.'));
    expect(await send('POST', `${fileSystem('archive')}/mount`)).toMatchObject(conflict('EVS evs-prod is disabled.'));
    await send('POST', `${PROD}/enable`);
    expect((await send('POST', `${fileSystem('archive')}/mount`)).status).toBe(204);
  });

  it('renames in a job', async () => {
    const { run, get } = await connectToFile();
    expect((await run('POST', `${SPARE}/rename`, { newName: 'evs-prod' })).causes).toEqual([
      'EVS evs-prod already exists.',
    ]);
    await run('POST', `${SPARE}/rename`, { newName: 'evs-dr' });
    expect(await get(SPARE)).toMatchObject({ name: 'evs-dr' });
  });
});
