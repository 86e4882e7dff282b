import { expect, test } from 'vitest';
import { buttonsOf, startWorld, TRANSPORTS, textOf, type World } from '../../support/world.ts';

async function homeOf({ clock }: World, person: World['first']) {
  await person.openHome();
  await clock.settle();
  return textOf(person.home);
}

test.each(TRANSPORTS)('over %s, Home shows what waits for me, and I can approve from there', async (transport) => {
  const world = await startWorld({ transport });
  const { request, pass, clock, first, second, hid } = world;
  hid.failPart('410395', 'fan');
  await pass(30);
  const card = await request(first, '/hid volume delete ora_old');

  expect(await homeOf(world, first)).toMatch(
    /No request needs your approval.*Your changes\nDelete ora_old\nAwaiting approval/s,
  );
  const home = await homeOf(world, second);
  expect(home).toContain('You are a Storage Administrator');
  expect(home).toMatch(/Waiting for you\nDelete ora_old\nstorage-admin-1 asks. It expires in 4 hours/);
  expect(home).toMatch(
    /Alerts\n🔴 Critical: fan.*Fullest pools\nbronze-1 on dr-g600\n█{7}░{3} 66% used, 27.2 TiB free/s,
  );

  await second.home?.click('Review');
  await clock.settle();
  expect(textOf(second.modal)).toMatch(/Awaiting approval: Delete ora_old.*cannot be undone/s);
  await second.modal?.click('Approve');
  await pass();
  expect([card.text, hid.volume('ora_old')]).toEqual(['Succeeded: Delete ora_old', undefined]);
  expect(textOf(second.home)).toContain('No request needs your approval');
});

test("Home's buttons open lists that page, and forms whose cards go to the DM", async () => {
  const world = await startWorld();
  const { pass, cards, clock, slack, first } = world;
  await homeOf(world, first);
  await first.home?.click('Volumes');
  await clock.settle();
  await first.modal?.click('Next');
  await clock.settle();
  expect(textOf(first.modal)).toContain('21–40 of 301 volumes');
  expect(textOf(first.modal)).not.toContain('[ Share ]');
  await first.modal?.close();

  await first.home?.click('Expand volumes');
  await clock.settle();
  await first.modal?.choose('Volumes', 'ora_old');
  await first.modal?.fill('Size', '+1 TiB');
  await first.modal?.submit();
  await first.modal?.submit();
  await pass();
  expect(cards(slack.dmWith(first)).map(({ text }) => text)).toEqual([
    expect.stringMatching(/^Succeeded: Expand ora_old/),
  ]);
});

test('someone who is not linked, or no longer is, sees how to get access and no data', async () => {
  const world = await startWorld({ linkedByCommand: true });
  const { type, clock, first, second, unlinked, security } = world;
  expect(await homeOf(world, first)).toContain('bronze-1');
  await type(security, '/hid access unlink @storage-admin-1');
  await first.home?.click('Pools');
  await clock.settle();
  expect(textOf(first.modal)).toContain('You are not linked');

  for (const person of [first, unlinked]) {
    const home = await homeOf(world, person);
    expect(home).toContain('Ask a Security Administrator to link you: @security-admin');
    expect(home).not.toMatch(/pool|Alerts|\[ /i);
  }
  second.profile.guest = true;
  await world.pass(31);
  expect(await homeOf(world, second)).toBe('You cannot use hidbot: your account is a guest.');
});

test('find follows a label, an id, a server, an address or a WWPN along the chain to the pool', async () => {
  const { ask, type, first, hid } = await startWorld();
  const { id } = hid.volume('ora_redo1') ?? { id: -1 };
  const {
    address: ipAddress,
    wwpns: [wwpn],
  } = hid.estate.servers.find(({ name }) => name === 'db-1');
  const pairs = wwpn.match(/../g);
  const spellings = [wwpn, pairs.join(':').toLowerCase(), pairs.join(' '), pairs.join('-'), `0x${wwpn}`];
  const chain = new RegExp(`db-1 +CL1-B, CL2-B +0 +ora_redo1 +${id} \\(00:00:\\w\\w\\) +gold-1 +prod-g400`);
  spellings.push(pairs.slice(-3).join(':'));
  for (const text of ['ORA_REDO', id, `00:00:${id.toString(16).padStart(2, '0')}`, 'db-1', ipAddress, ...spellings]) {
    expect(await ask(first, `/hid find ${text}`), String(text)).toMatch(chain);
  }
  expect(await ask(first, '/hid find scratch')).toMatch(/prod-g400\n.*dr-g600\n2 matches/);
  expect(buttonsOf(await type(first, '/hid find ora_old'))).toContain('Show the volume');
  expect(await ask(first, '/hid find db-3')).toMatch(/\ndb-3 +–.*\n1 match/);
  expect(await ask(first, '/hid find nothing-like-it')).toMatch(/^No matches for "nothing-like-it"\nTry/);

  hid.setAccessible('440712', false);
  await type(first, '/hid status');
  expect(await ask(first, '/hid find scratch')).toContain('Left out: the volumes on dr-g600');
});

test('server check lists single paths, and shared volumes whose LUNs differ', async () => {
  const { ask, carryOut, first } = await startWorld();
  expect(await ask(first, '/hid server check')).toMatch(/One path +backup-1 +– +it has one WWPN\n1 path problem/);
  await carryOut('/hid volume attach ora_redo2 --to db-3 --ports CL1-A --any-lun');
  const report = await ask(first, '/hid server check');
  expect(report).toMatch(/One path +db-3 +prod-g400 +ora_redo2 through port CL1-A alone/);
  expect(report).toMatch(/LUNs differ +ora_redo2 +prod-g400 +1 on db-1, 1 on db-2, 0 on db-3/);
});
