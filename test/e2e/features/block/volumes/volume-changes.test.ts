import { expect, test } from 'vitest';
import { GiB } from '../../../../../src/text/sizes.ts';
import { startWorld, textOf } from '../../../../support/world.ts';

test('volumes are attached at the LUNs asked for, and the thread gives their paths', async () => {
  const { request, pass, threadOf, first, hid } = await startWorld();
  const card = await request(
    first,
    '/hid volume attach ora_tmp1 ora_tmp2 --to db-3 --lun 0 --ports CL1-C,CL2-C --zoning',
  );
  await pass();

  expect(hid.writes()).toMatchObject([{ path: '/v1/volume-manager/attach' }]);
  expect(hid.writes()[0]?.body).toEqual({
    storageSystemId: '410395',
    volumes: [
      { volumeId: 17, lun: 0 },
      { volumeId: 18, lun: 1 },
    ],
    ports: [{ serverId: 3, portIds: ['CL1-C', 'CL2-C'] }],
    enableZoning: true,
    enableLunUnification: false,
  });
  expect(threadOf(card).at(-1)).toMatch(/ora_tmp2 +18 +00:00:12 +100 GiB +db-3 +CL1-C, CL2-C +1/);
});

test('a detach is approved, then sent for each volume and server', async () => {
  const { ask, request, click, pass, first, second, hid } = await startWorld();
  const card = await request(first, '/hid volume detach 410395:0 --from esx-1,esx-2 --remove-zone');
  expect(textOf(card)).toMatch(/esx-1 and esx-2 will lose access at once.*Removing the zone may cut off/s);
  expect(hid.writes()).toEqual([]);

  await click(second, card, 'Approve');
  await pass(30);
  expect(hid.writes().map(({ body }) => body)).toEqual(
    [4, 5].map((serverId) => ({ storageSystemId: '410395', volumeId: 0, serverId, removeConnection: true })),
  );
  expect(await ask(first, '/hid volume show vmfs_prod1')).toContain('Attached to: esx-3 and esx-4');
});

test.each(['150GiB', '+100GiB'])('an expand by --size %s sends the new size, and says how to rescan', async (size) => {
  const { request, pass, threadOf, first, hid } = await startWorld();
  const card = await request(first, `/hid volume expand ora_redo1 --size ${size}`);
  expect(textOf(card)).toContain('Size: 50 GiB → 150 GiB (+100 GiB)');
  await pass();

  expect(textOf(card)).toMatch(/ora_redo1 +12 +00:00:0C +150 GiB/);
  expect(hid.writes()).toMatchObject([
    { path: '/v1/storage-systems/410395/volumes/12', body: { capacityInBytes: `${150 * GiB}` } },
  ]);
  expect(threadOf(card).at(-1)).toContain('rescan on db-1 and db-2: rescan-scsi-bus.sh -s');
});

test('a rename sends only the name, and shows in the next list', async () => {
  const { ask, request, pass, first, hid } = await startWorld();
  await ask(first, '/hid volume list');
  await request(first, '/hid volume rename ora_tmp1 "ora stage"');
  await pass();

  expect(hid.writes().map(({ body }) => body)).toEqual([{ label: 'ora stage' }]);
  expect(await ask(first, '/hid volume list --match stage')).toMatch(/ora stage .* 17 /);
});

test('a delete shows what each volume holds, and removes each once however often it is named', async () => {
  const { request, click, pass, first, second, hid } = await startWorld();
  const card = await request(first, '/hid volume delete ora_tmp1 ora_tmp2 00:00:11');
  expect(textOf(card)).toMatch(/ora_tmp1 +84.35 GiB +not attached +17 +00:00:11 +100 GiB.*cannot be undone/s);

  await click(second, card, 'Approve');
  await pass(30);
  expect(hid.writes().map(({ method, path }) => `${method} ${path}`)).toEqual([
    'DELETE /v1/storage-systems/410395/volumes/17',
    'DELETE /v1/storage-systems/410395/volumes/18',
  ]);
});

test('an attached volume cannot be deleted, and the command that is suggested detaches it', async () => {
  const { ask, first } = await startWorld();
  const [refusal, detach = '', retire = ''] = (await ask(first, '/hid volume delete ora_redo1')).split(
    / Detach first: |\nOr .*?: |\n/,
  );

  expect(refusal).toContain('ora_redo1 is attached to db-1 and db-2.');
  expect(await ask(first, detach)).toMatch(/^Plan: Detach ora_redo1 from db-1 and db-2/);
  expect(await ask(first, retire)).toMatch(/^Plan: Retire ora_redo1/);
});

test('a change that is unclear or cannot work is refused, and nothing is sent', async () => {
  const { ask, cards, first, hid } = await startWorld();
  const refusals = {
    'delete ora_ol': 'There is no volume "ora_ol". Did you mean ora_old?',
    'delete scratch': '"scratch" matches 2 volumes',
    'delete 16': '"16" matches 2 volumes',
    'delete ora_old 440712:32': 'is not on system prod-g400',
    'attach ora_redo1 --to db-1': 'ora_redo1 is already attached to db-1',
    'attach ora_old --to db-1 --lun 2': 'On db-1, LUN 2 is ora_redo3',
    'attach ora_tmp1 ora_tmp2 --to db-3 --lun 2047': 'would run past 2047',
    'detach ora_redo1 --from db-1,db-3': 'ora_redo1 is not attached to db-3',
    'expand ora_old --size 100G': 'ora_old is 200 GiB now, and a volume cannot shrink',
    'expand ora_old --size 200G': 'ora_old is 200 GiB already',
    'expand ora_old --size +60T': 'It must be from 1 GiB to 60 TiB',
    'rename ora_old ora_old': 'That is its name already',
    'rename ora_old a*b': 'New name: It cannot hold',
  };
  for (const [line, reason] of Object.entries(refusals))
    expect(await ask(first, `/hid volume ${line} --yes`)).toContain(reason);
  expect([cards(), hid.writes()]).toEqual([[], []]);
});
