import { describe, expect, it } from 'vitest';
import { refusalOf } from './client.ts';
import { conflict, connectToFile, PROD, SPARE } from './file-client.ts';

describe('shares', () => {
  it('needs a new name, and a mounted file system on the same EVS', async () => {
    const { send, fileSystemId } = await connectToFile();
    const create = (evs: string, shareName: string, label: string) =>
      send('POST', `${evs}/shares`, { shareName, fileSystemId: fileSystemId(label) });
    expect(await create(PROD, 'docs', 'archive')).toMatchObject(conflict('File system archive is not mounted.'));
    expect(await create(SPARE, 'docs', 'home')).toMatchObject(conflict('File system home is not on EVS evs-spare.'));
    expect(await create(PROD, 'HOMES', 'home')).toMatchObject(conflict('Share HOMES already exists.'));
    expect(await create(PROD, 'docs', 'home')).toMatchObject({ status: 201, body: { label: 'docs' } });
  });

  it.each([
    ['snapshotOptions', { snapshotOptions: 2 }],
    ['cacheOptions', { cacheOptions: 1 }],
    ['transferToReplicationTarget', { transferToReplicationTarget: 3 }],
    ['userHomeDirectoryMode', { userHomeDirectoryMode: 6 }],
    ['userHomeDirectoryPath', { userHomeDirectoryMode: 1, userHomeDirectoryPath: 'users' }],
    ['cacheOptions', { cacheOptions: '4' }],
    ['comment', { comment: '' }],
  ])('refuses a bad %s', async (field, fields) => {
    const { send, fileSystemId } = await connectToFile();
    expect(
      await send('POST', `${PROD}/shares`, { shareName: 'docs', fileSystemId: fileSystemId('home'), ...fields }),
    ).toMatchObject(refusalOf(field));
  });

  it('modifies only what is given, and deletes', async () => {
    const { send, get, share, fileSystemId } = await connectToFile();
    const path = share('engineering');
    const before = await get(path);
    expect(await send('POST', `${path}/modify`, { cacheOptions: 12 })).toMatchObject(refusalOf('fileSystemId'));
    await send('POST', `${path}/modify`, { fileSystemId: fileSystemId('projects'), cacheOptions: 12 });
    expect(await get(path)).toEqual({ ...before, cacheOptions: 12 });
    await send('DELETE', path);
    expect(await get(`${PROD}/shares`)).toMatchObject([{ label: 'homes' }]);
  });
});

describe('share access', () => {
  const qa = { name: 'CORP\\qa', type: 4, permission: 44 };

  it('adds, modifies and deletes entries by name', async () => {
    const { send, get, share } = await connectToFile();
    const auth = `${share('engineering')}/auth`;
    expect(await send('POST', auth, { shareAccessAuthenticationList: [qa] })).toMatchObject({ status: 201, body: qa });
    await send('POST', `${auth}/modify`, { shareAccessAuthenticationName: qa.name, permission: 66 });
    await send('POST', `${auth}/delete`, { shareAccessAuthenticationNames: ['Everyone'] });
    expect(await get(auth)).toMatchObject([{ name: 'CORP\\engineering' }, { ...qa, permission: 66 }]);
  });

  it.each([
    [{ name: 'everyone' }, conflict('Access entry everyone already exists.')],
    [{ type: 10 }, refusalOf('shareAccessAuthenticationList.1.type')],
    [{ permission: 777 }, refusalOf('shareAccessAuthenticationList.1.permission')],
  ])('adds none when one has %o', async (fields, refusal) => {
    const { send, get, share } = await connectToFile();
    const auth = `${share('engineering')}/auth`;
    expect(await send('POST', auth, { shareAccessAuthenticationList: [qa, { ...qa, ...fields }] })).toMatchObject(
      refusal,
    );
    expect(await get(auth)).toHaveLength(2);
  });
});

describe('exports', () => {
  it('overlaps another only when told that it may', async () => {
    const { send, fileSystemId } = await connectToFile();
    const create = (fileSystemPath: string, overlapOtherExports?: boolean) =>
      send('POST', `${PROD}/exports`, {
        exportName: fileSystemPath,
        fileSystemId: fileSystemId('projects'),
        fileSystemPath,
        ensureExportPathExists: true,
        overlapOtherExports,
      });
    expect(await create('/builds/ci')).toMatchObject(refusalOf('overlapOtherExports'));
    expect(await create('/builds/ci', false)).toMatchObject(
      conflict('Path /builds/ci overlaps other exports: /builds.'),
    );
    expect((await create('/builds/ci', true)).status).toBe(201);
    expect((await create('/builds-old', false)).status).toBe(201);
  });

  it('needs the path again to modify, and deletes', async () => {
    const { send, get, exported, fileSystemId } = await connectToFile();
    const path = exported('/builds');
    const before = await get(path);
    const change = { fileSystemId: fileSystemId('projects'), snapshotOptions: 0 };
    expect(await send('POST', `${path}/modify`, change)).toMatchObject(refusalOf('fileSystemPath'));
    await send('POST', `${path}/modify`, { ...change, fileSystemPath: '/builds' });
    expect(await get(path)).toEqual({ ...before, snapshotOptions: 0 });
    await send('DELETE', path);
    expect(await get(`${PROD}/exports`)).toEqual([]);
  });
});
