import { describe, expect, test } from 'vitest';
import { nas } from '../../../support/examples/file.ts';
import { startWorld, textOf, type World } from '../../../support/world.ts';

const start = () => startWorld({ linked: 'to every role' });

const lastBody = ({ hid }: World) => hid.writes().at(-1)?.body;

/** Has HID manage a second cluster, with the same contents as the first. */
function addTwin(world: World) {
  const twin = { ...structuredClone(nas(world)), id: 'nas-9', address: '192.0.2.90' };
  world.hid.estate.file.clusters.push(twin);
  return twin;
}

test('an empty cluster goes from being added to an NFS export and an SMB share, from Slack alone', async () => {
  const world = await start();
  const { carryOut, ask, first, hid } = world;
  const thread = async (line: string) => world.threadOf(await carryOut(line)).join('\n');
  hid.estate.file.clusters.length = 0;
  expect(await ask(first, '/hid cluster list')).toContain('/hid cluster add');

  const add = '/hid cluster add 192.0.2.70 --user supervisor --password secret:nas';
  expect(await ask(first, add)).toMatch(/secret:nas.*goes to 192\.0\.2\.70/);
  await carryOut(add);
  expect(await ask(first, '/hid file-pool create lab --drives 0,1')).toContain('/hid drive allow 0 1');
  await carryOut('/hid drive allow 0 1');
  expect(await thread('/hid file-pool create lab --drives 0,1')).toContain('/hid filesystem create --pool lab');
  expect(await ask(first, '/hid filesystem create data --size 1T --pool lab')).toContain('/hid evs create');
  await carryOut('/hid evs create lab-1 --address 192.0.2.71 --mask 255.255.255.0 --port ag1 --node 1');
  expect(await thread('/hid filesystem create data --size 1T --pool lab')).toContain('/hid filesystem mount data');

  const poolId = nas(world).pools[0]?.id;
  expect(poolId).toMatch(/^\d{19}$/);
  expect(lastBody(world)).toMatchObject({ storagePoolId: poolId });
  expect(await ask(first, `/hid file-pool show ${poolId}`)).toMatch(/File pool lab.*File systems: data/s);

  await carryOut('/hid filesystem mount data');
  expect(await thread('/hid export create data --filesystem data')).toContain('mount -t nfs 192.0.2.71:/data /mnt');
  expect(await thread('/hid share create docs --filesystem data')).toContain('Mount path: \\\\192.0.2.71\\docs');
});

describe('what goes offline', () => {
  test('is listed in the plan, and nothing else is', async () => {
    const world = await start();
    const plan = (line: string) => world.ask(world.first, `/hid ${line} --dry-run`);
    const unmount = await plan('filesystem unmount projects');
    expect(unmount).toMatch(/go offline.*192\.0\.2\.61:\/builds.*\\\\192\.0\.2\.61\\engineering/s);
    expect(unmount).not.toContain('homes');
    expect(await plan('evs disable evs-prod')).toMatch(/go offline.*builds.*engineering.*homes/s);
    expect(await plan('evs disable evs-spare')).toContain('No share or export depends on it.');
    expect(await plan('cluster delete nas-1')).toMatch(/no longer be managed.*builds.*engineering.*homes/s);
    expect(await plan('export delete builds')).toMatch(/192\.0\.2\.61:\/builds.*goes offline/s);

    for (const fileSystem of nas(world).fileSystems) fileSystem.state = 'unmounted';
    expect(await plan('filesystem format home')).toMatch(/is destroyed.*lose their files.*homes/s);
    expect(await plan('file-pool deny fp-main')).toMatch(/offline until.*builds.*engineering.*homes/s);
    expect(await plan('filesystem delete home')).toMatch(/still has share homes.*\/hid share delete/);
  });

  test('binds the plan: a share made while it awaits approval makes it stale', async () => {
    const world = await start();
    const card = await world.request(world.first, '/hid filesystem unmount home');
    const { shares } = nas(world);
    shares.push({ ...shares[1], id: 'new', name: 'payroll' });
    await world.click(world.second, card, 'Approve');
    await world.pass();
    expect(textOf(card)).toMatch(/Stale.*was share homes, and is now share homes, share payroll/s);
    expect(world.hid.writes()).toEqual([]);
  });

  test.each([
    ['are refused', { status: 400 }],
    ['are unreadable', { rewrite: () => [{ name: 'no id' }] }],
  ])('is never taken to be nothing when the exports %s', async (_, fault) => {
    const world = await start();
    world.hid.inject({ path: '/exports', times: Infinity, fault });
    const card = await world.request(world.first, '/hid evs disable evs-spare');
    expect(textOf(card)).toContain('Its shares and exports cannot be listed.');
    expect(textOf(card)).not.toContain('No share or export');
    await world.click(world.second, card, 'Approve');
    await world.pass();
    expect(world.hid.writes()).toEqual([]);
  });

  test('does not keep a cluster that no longer answers from being removed', async () => {
    const world = await start();
    world.hid.inject({ path: '/evs', times: Infinity, fault: { status: 400 } });
    expect(await world.ask(world.first, '/hid cluster delete nas-1 --dry-run')).toContain('cannot be listed');
    await world.carryOut('/hid cluster delete nas-1');
    expect(world.hid.estate.file.clusters).toEqual([]);
  });
});

test("an update's form opens with current values, sends only what was edited, and can clear a comment", async () => {
  const world = await start();
  const modal = await world.form(world.first, '/hid share update engineering');
  expect(['File system', 'Folder', 'Comment', 'Snapshots'].map((label) => modal.value(label))).toEqual([
    'projects',
    '\\engineering',
    'Engineering documents',
    'visible',
  ]);
  modal.fill('Comment', '');
  await modal.choose('Offline caching', 'off');
  await modal.submit();
  await world.clock.settle();
  expect(textOf(modal)).toMatch(/Comment.*Engineering documents.*none.*Offline caching.*manual.*off/s);
  expect(textOf(modal)).not.toMatch(/Snapshots|File system|Folder/);

  await modal.submit();
  await world.pass();
  await world.click(world.second, world.card(), 'Approve');
  await world.pass();
  expect(lastBody(world)).toEqual({ fileSystemId: nas(world).fileSystems[0]?.id, comment: ' ', cacheOptions: 12 });
  expect(await world.ask(world.first, '/hid share show engineering')).not.toContain('Comment');
});

test('what HID would refuse is refused in the plan, with what to do first', async () => {
  const world = await start();
  const { drives, evs } = nas(world);
  Object.assign(drives[7], { status: 4 });
  const refuses = async (refusals: Record<string, string | RegExp>) => {
    for (const [line, reason] of Object.entries(refusals))
      expect.soft(await world.ask(world.first, `/hid ${line} --yes`), line).toMatch(reason);
  };
  await refuses({
    'evs delete evs-prod': /while it has file systems.*engineering.*\/hid filesystem delete/,
    'evs enable evs-prod': 'already enabled',
    'evs rename evs-spare EVS-prod': 'There is already an EVS',
    'evs create a --address 192.0.2.61 --mask 255.255.255.0 --port ag1 --node 1': 'evs-prod already has the address',
    'evs create a --address 192.0.2.9 --mask 255.0.255.0 --port ag1 --node 1': 'is not a subnet mask',
    'drive deny 0': /in file pool fp-main.*\/hid file-pool deny fp-main.*export builds/,
    'drive allow 6': 'already allowed',
    'file-pool create a --drives 0': 'already in a pool',
    'file-pool expand fp-main --drives 7': 'its status is Failed',
    'file-pool create a --drives 6 --chunk-size 1.5G': 'whole number of GiB',
    'file-pool deny fp-main': /has mounted file systems.*share homes.*\/hid filesystem unmount/,
    'file-pool delete fp-main': 'while it has file systems',
    'filesystem create a --size 2T --pool fp-main --evs evs-prod': 'from 1 MiB to 1 TiB',
    'filesystem create home --size 1G --pool fp-main --evs evs-prod': 'There is already file system home',
    'filesystem format home': /Unmount it first: \/hid filesystem unmount home.*share homes/,
    'filesystem delete home': 'Unmount it first',
    'filesystem unmount archive': 'is not mounted',
    'share create a --filesystem archive': 'Mount it first: /hid filesystem mount archive',
    'share create a --filesystem home --evs evs-spare': 'is on EVS evs-prod, so evs-spare cannot',
    'share create a --filesystem home --home-directories active-directory --home-path x': 'leave this out',
    'share update homes --filesystem home': 'nothing to change',
    'export create a --filesystem projects': /overlaps that of builds.*--overlap/,
    'export create /builds --filesystem home': 'There is already export /builds',
    'share-access add engineering everyone --type group --permission read': '/hid share-access update',
    'share-access add homes x --type user --permission 777': 'is not a permission',
    'share-access delete homes Everyone': 'There is no account "Everyone" on homes',
  });

  Object.assign(evs[0], { enabled: false });
  Object.assign(drives[4], { allowed: false });
  await refuses({
    'filesystem mount archive': 'Enable it first: /hid evs enable evs-prod',
    'export create a --filesystem home': 'Enable it first',
    'filesystem create a --size 1G --pool fp-empty --evs evs-spare': 'Allow it first: /hid file-pool allow fp-empty',
  });
  expect(world.hid.writes()).toEqual([]);
});

describe('with two clusters', () => {
  test('a name that both have is never guessed between, and any other name settles it', async () => {
    const world = await start();
    const ask = (line: string) => world.ask(world.first, `/hid ${line}`);
    const twin = addTwin(world);
    Object.assign(twin.fileSystems[1], { label: 'people' });
    const key = `nas-9:1:${twin.shares[0]?.id}`;

    expect(await ask('share delete engineering')).toMatch(new RegExp(`matches 2 shares.*${key}`, 's'));
    expect(await ask(`share delete ${key} --cluster nas-1`)).toContain('is not on cluster nas-1');
    expect(await ask('share delete nope --cluster nas-9 --evs evs-prod')).toContain('no share "nope" on evs-prod');
    await world.carryOut('/hid export create staff --filesystem people');
    expect(world.hid.writes().map(({ path }) => path)).toEqual(['/v1/file/clusters/nas-9/evs/1/exports']);
  });

  test('one that cannot be read stops a change until the other is named', async () => {
    const world = await start();
    addTwin(world);
    world.hid.inject({ path: '/nas-9/', times: Infinity, fault: { status: 400 } });
    expect(await world.ask(world.first, '/hid share list')).toMatch(
      /engineering.*Left out: the EVSs on 192\.0\.2\.90/s,
    );
    expect(await world.ask(world.first, '/hid share delete homes')).toContain('may be meant. Add --cluster.');
    expect(await world.ask(world.first, '/hid share delete homes --cluster nas-1')).toContain(
      'Plan: Delete share homes',
    );
  });

  test('ids too long for a form still name one share', async () => {
    const world = await start();
    const twin = Object.assign(addTwin(world), { id: 'd5cb5c4e-6f2a-11d0-9c3e-0401090204aa-long' });
    Object.assign(twin.shares[0], { name: 'legal' });
    const modal = await world.form(world.first, '/hid share-access update');
    await modal.choose('Share', 'legal');
    modal.fill('Account', 'everyone');
    await modal.submit();
    await world.clock.settle();
    expect(modal.value('Permission')).toBe('read (44)');
    await modal.choose('Permission', 'owner full, group read (74)');
    await modal.submit();
    await world.clock.settle();
    expect(textOf(modal)).toMatch(/Everyone to share legal.*read \(44\).*owner full, group read \(74\)/s);
  });
});
