import { expect, test } from 'vitest';
import { openToEveryClientWarning } from '../../../../src/features/file-storage/open-to-every-client.ts';
import { nas } from '../../../support/examples/file.ts';
import { startWorld, textOf } from '../../../support/world.ts';

async function start() {
  const world = await startWorld({ linked: 'to every role' });
  const plan = (line: string) => world.ask(world.first, `/hid ${line}`);
  return {
    ...world,
    plan,
    cluster: nas(world),
    guarded: async (line: string, why: string) =>
      expect.soft(await plan(line), line).toMatch(new RegExp(`Plan: .*${why}.*Needs: 1 approval`, 's')),
    unguarded: async (line: string) => expect.soft(await plan(line), line).toMatch(/Plan: (?!.*Needs: )/s),
  };
}

test('a second export of existing files waits for approval, and outlasts growth in used space', async () => {
  const { request, click, pass, first, second, hid, cluster } = await start();
  const card = await request(first, '/hid export create all --fs projects --overlap --clients *(rw,norootsquash)');
  expect(textOf(card)).toMatch(
    /Awaiting approval.*export builds and share engineering.*holds data.*open to every client, with write access and root access/s,
  );
  expect(hid.writes()).toEqual([]);
  for (const fileSystem of cluster.fileSystems) fileSystem.used += 2 ** 30;
  await click(second, card, 'Approve');
  await pass();
  expect(card.text).toMatch(/^Succeeded/);
});

test('a folder is given out unguarded only if it can hold no files', async () => {
  const { guarded, unguarded, cluster } = await start();
  for (const fileSystem of cluster.fileSystems) if (fileSystem.label === 'projects') fileSystem.used = 0;
  await unguarded('export create a --fs projects --path /builds2');
  await unguarded('share create a --fs projects --path \\designs');
  await guarded('export create a --fs projects --path /x/../Engineering//cad', 'overlaps that of share engineering');
  await guarded('export create a --fs projects --path /BUILDS', 'overlaps that of export builds');
  await guarded('share create a --fs projects --path \\Builds.\\', 'overlaps that of export builds');
  await guarded('share create a --fs projects', 'export builds and share engineering');
  await guarded('export create a --fs projects --path /old --ensure-path off', 'must exist already');
  await guarded('share create a --fs home --path \\payroll', 'File system home holds data');
});

test('what cannot be read is not taken to be empty', async () => {
  const { guarded, plan, hid, cluster } = await start();
  for (const fileSystem of cluster.fileSystems)
    Object.assign(fileSystem, { used: fileSystem.label === 'home' ? undefined : 0 });
  await guarded('export create a --fs home', 'HID does not say whether file system home holds data');
  hid.inject({ path: '/shares', times: Infinity, fault: { status: 400 } });
  hid.inject({ path: '/exports', times: Infinity, fault: { rewrite: () => [{ name: 'no id' }] } });
  await guarded('filesystem mount archive', 'may bring shares and exports online');
  expect(await plan('export create a --fs projects --path /new')).not.toMatch(/Plan: (?!.*Needs: )/s);
});

test('bringing shares and exports back online is guarded', async () => {
  const { guarded, unguarded, cluster } = await start();
  for (const fileSystem of cluster.fileSystems) if (fileSystem.label === 'home') fileSystem.state = 'unmounted';
  await guarded('filesystem mount home', 'brings share homes online');
  await unguarded('filesystem mount archive');
  for (const evs of cluster.evs) evs.enabled = false;
  for (const drive of cluster.drives) drive.allowed = false;
  await guarded('evs enable evs-prod', 'export builds, share engineering and share homes online');
  await unguarded('evs enable evs-spare');
  await guarded('file-pool allow fp-main', 'export builds and share engineering online');
  await guarded('drive allow 0', 'export builds and share engineering online');
  await unguarded('file-pool allow fp-empty');
});

test('an update warns of open clients, and of the files that it is moved to', async () => {
  const { guarded, plan } = await start();
  await guarded('export update builds --clients *(rw)', 'open to every client, with write access');
  await guarded('share update engineering --path \\', 'overlaps that of export builds, so.*open to every client');
  expect(await plan('export update builds --clients 192.0.2.9(rw)')).not.toContain('every client');
});

test('every spelling of "any client" is warned of, with only the rights that it is given', () => {
  const said = (clients: string) => JSON.stringify(openToEveryClientWarning(clients));
  for (const open of ['', '# nobody yet', '*', '*.*.*.*', '0.0.0.0/0', '::/0', '10.0.0.0/0.0.0.0', 'a,*'])
    expect(said(open), open).toContain('open to every client. The list of clients does not limit them to reading.');
  expect(said('192.0.2.9(rw,norootsquash)\n*(ro)')).toContain('open to every client."');
  expect(said('db1 (Read_Write, no_root_squash)')).toContain('with write access and root access.');
  for (const closed of ['192.0.2.0/24(rw)', '*.example.com', '10.*.*.*', 'db1(rw)\n*(noaccess)', 'db1 # not *'])
    expect(said(closed), closed).toBe('[]');
});
