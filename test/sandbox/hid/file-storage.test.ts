import { describe, expect, it } from 'vitest';
import { GiB, refusalOf, TiB } from './client.ts';
import { conflict, connectToFile, NAS } from './file-client.ts';

describe('file pools', () => {
  it('sends ids as bare numbers that a double cannot hold', async () => {
    const { raw, send, poolId } = await connectToFile();
    const id = poolId('fp-main');
    expect(id).toMatch(/^\d{19}$/);
    expect(await (await raw(`${NAS}/pools`)).text()).toContain(`"id":${id},`);
    expect((await send('GET', `${NAS}/pools/${Number(id)}`)).status).toBe(404);
  });

  it.each([
    [[6, 12], conflict('Access to system drive 12 is denied.')],
    [[6, 0], conflict('System drive 0 already belongs to a pool.')],
    [[6, 99], { status: 404 }],
    [[6, 6], refusalOf('listOfSystemDrives')],
    ['[6]', refusalOf('listOfSystemDrives')],
    [['6'], refusalOf('listOfSystemDrives.0')],
  ])('takes none of the drives %j', async (listOfSystemDrives, refusal) => {
    const { send, get } = await connectToFile();
    expect(
      await send('POST', `${NAS}/pools`, { label: 'fp-new', chunkSizeInGB: 18, listOfSystemDrives }),
    ).toMatchObject(refusal);
    expect(await get(`${NAS}/system-drives/6`)).toMatchObject([{ poolId: '' }]);
  });

  it('grows by drives that have been allowed, which can then no longer be denied', async () => {
    const { send, pool } = await connectToFile();
    await send('POST', `${NAS}/system-drives/allow-access`, { listOfSystemDrives: [12] });
    expect(await send('POST', `${pool('fp-empty')}/expand`, { listOfSystemDrives: [6, 12] })).toMatchObject({
      status: 201,
      body: { capacityInBytes: 8 * TiB },
    });
    expect(await send('POST', `${NAS}/system-drives/deny-access`, { listOfSystemDrives: [12] })).toMatchObject(
      conflict('System drive 12 belongs to a pool.'),
    );
  });

  it('deletes only an empty pool, and frees its drives', async () => {
    const { send, get, pool } = await connectToFile();
    expect(await send('DELETE', pool('fp-main'))).toMatchObject(
      conflict('Pool fp-main still has file systems: projects, home, archive.'),
    );
    await send('DELETE', pool('fp-empty'));
    expect(await get(`${NAS}/system-drives/4`)).toMatchObject([{ poolId: '' }]);
  });

  it('denies access only while nothing is mounted', async () => {
    const { send, get, pool } = await connectToFile();
    expect(await send('POST', `${pool('fp-main')}/deny-access`)).toMatchObject(
      conflict('Pool fp-main has mounted file systems: projects, home.'),
    );
    await send('POST', `${pool('fp-empty')}/deny-access`);
    expect(await get(`${NAS}/system-drives/4`)).toMatchObject([{ accessAllowed: false }]);
    await send('POST', `${pool('fp-empty')}/allow-access`);
    expect(await get(pool('fp-empty'))).toMatchObject([{ status: 'Healthy' }]);
  });
});

describe('file systems', () => {
  async function connectToCreate() {
    const client = await connectToFile();
    const body = {
      label: 'scratch',
      storagePoolId: client.poolId('fp-empty'),
      capacityInBytes: TiB,
      enterpriseVirtualServerId: '1',
    };
    return {
      ...client,
      create: (fields: object = {}) => client.send('POST', `${NAS}/file-systems`, { ...body, ...fields }),
    };
  }

  it('must be formatted to mount, and unmounted to format or delete', async () => {
    const { send, get, create } = await connectToCreate();
    const path = (await create()).body.links.self;
    expect(await send('POST', `${path}/mount`)).toMatchObject(conflict('File system scratch is not formatted.'));
    await send('POST', `${path}/format`, { blockSizeInKiloBytes: 4 });
    await send('POST', `${path}/mount`);
    expect(await get(path)).toMatchObject([{ status: 'Mounted', configuration: { blockSizeInKiloBytes: 4 } }]);
    expect(await send('POST', `${path}/format`, {})).toMatchObject(conflict('File system scratch is mounted.'));
    expect(await send('DELETE', path)).toMatchObject(conflict('File system scratch is mounted.'));
    await send('POST', `${path}/unmount`);
    await send('DELETE', path);
    expect((await send('GET', path)).status).toBe(404);
  });

  it('cannot be deleted from under its shares and exports', async () => {
    const { send, fileSystem } = await connectToFile();
    await send('POST', `${fileSystem('projects')}/unmount`);
    expect(await send('DELETE', fileSystem('projects'))).toMatchObject(
      conflict('File system projects still has shares or exports: engineering, /builds.'),
    );
  });

  it('must fit in its pool', async () => {
    const { create } = await connectToCreate();
    for (const label of ['a', 'b', 'c', 'd']) await create({ label });
    expect(await create({ capacityInBytes: GiB })).toMatchObject(conflict('Pool fp-empty has only 0 bytes free.'));
  });

  it.each([
    ['capacityInBytes', TiB + 1],
    ['capacityInBytes', '1024'],
    ['storagePoolId', 1],
    ['enterpriseVirtualServerId', 1],
    ['blockSizeInKiloBytes', 8],
  ])('refuses %s of %j', async (field, value) => {
    const { create } = await connectToCreate();
    expect(await create({ [field]: value })).toMatchObject(refusalOf(field));
  });
});
