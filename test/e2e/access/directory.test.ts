import { expect, test } from 'vitest';
import { startWorld, textOf } from '../../support/world.ts';

const start = () => startWorld({ linkedByCommand: true, linked: 'to every role' });

test('deleting a mapping names who loses the role, and they lose it at once', async () => {
  const { ask, type, carryOut, linkedPerson, slack, first, second, security, clock } = await start();
  const member = slack.addPerson({ name: 'team-member' });
  const guest = slack.addPerson({ name: 'visitor' });
  guest.profile.guest = true;
  slack.addUserGroup({
    handle: 'platform',
    members: [member, guest, await linkedPerson('lead', 'Storage Leads@corp.example.com')],
  });
  await type(security, '/hid access link @platform san-platform');

  // The lead keeps the role through another group, and a guest never had it.
  expect(await ask(first, '/hid mapping delete san-platform --dry-run')).toContain(
    'Will lose System Administrator in Slack: storage-admin-1, storage-admin-2 and team-member.',
  );
  const began = clock.now();
  await carryOut('/hid mapping delete san-platform');
  expect(await ask(member, '/hid pool list')).toContain('not linked to a HID role');
  expect(await ask(second, '/hid server delete db-3')).toContain('Only a System Administrator');
  expect(clock.now() - began).toBeLessThan(30_000);
});

test('the role also ends at once when the reply to the delete is lost', async () => {
  const { ask, request, click, pass, first, second, hid } = await start();
  const card = await request(first, '/hid mapping delete san-platform');
  hid.inject({ method: 'DELETE', path: 'group-mappings', fault: 'lose-reply' });
  await click(second, card, 'Approve');
  await pass(10);
  expect(card.text).toMatch(/^Outcome unknown/);
  expect(await ask(second, '/hid server delete db-3')).toContain('Only a System Administrator');
});

test('a new mapping names who gains the role, and they have it at once', async () => {
  const { ask, carryOut, linkedPerson, first } = await start();
  const operator = await linkedPerson('operator', 'san-ops');
  expect(await ask(first, '/hid mapping create app-team --role storage')).toContain('Nobody in Slack gains or loses');
  expect(await ask(first, '/hid mapping create san-ops --role storage')).toContain('already mapped');

  const map = '/hid mapping create san-ops --role system';
  expect(await ask(first, map)).toContain('Will gain System Administrator in Slack: operator.');
  await carryOut(map);
  expect(await ask(operator, '/hid whoami')).toContain('You are a Storage Administrator and System Administrator');
  expect(await ask(first, '/hid mapping delete san-ops')).toMatch(/matches 2 mappings.*Storage Adm.*System Adm/s);
});

test('a mapping goes stale if it would reach someone whom the approver was not shown', async () => {
  const { request, click, pass, linkedPerson, first, second, hid } = await start();
  const card = await request(first, '/hid mapping create san-ops --role security');
  await linkedPerson('newcomer', 'san-ops');
  await click(second, card, 'Approve');
  await pass();
  expect(textOf(card)).toMatch(/Stale.*who gain Security Administrator was none, and is now newcomer/s);
  expect(hid.writes()).toEqual([]);
});

test('deleting a domain lists every role that goes with it, and the local domain stays', async () => {
  const { ask, first } = await start();
  const plan = await ask(first, '/hid domain delete corp.example.com');
  expect(plan).toContain('Will lose Security Administrator in Slack: storage-admin-1 and storage-admin-2.');
  expect(plan).toContain('No Storage Administrator will be left in Slack');
  expect(plan).not.toMatch(/No Security Administrator|hidbot out/);
  expect(await ask(first, '/hid domain delete local')).toContain("HID's own domain");
  expect(await ask(first, '/hid domain update corp.example.com --user reader')).toContain('so give it too');
});

test("a change to the bot's own password says that it locks the bot out", async () => {
  const { ask, first } = await start();
  expect(await ask(first, '/hid user password svc-slack secret:fresh')).toMatch(/This locks hidbot out.*HID_PASSWORD/);
  expect(await ask(first, '/hid user password sysadmin secret:fresh')).toContain('Whatever signs in as sysadmin');
});

test.for([
  ['bot@corp.example.com', 'is'],
  ['CORP\\bot', 'may be'],
])('as %s, the bot warns of changes to its directory', async ([username = '', verb]) => {
  const { ask, restart, stop, first, hid } = await start();
  await stop();
  Object.assign(hid.estate.accounts.find((each) => each.username === 'svc-slack') ?? {}, { username });
  // The simulator has only local accounts, so this one is taken out of the local domain's list.
  hid.inject({ path: /users$/, times: 9, fault: { rewrite: () => ({ users: [] }) } });
  await restart({ HID_USERNAME: username });

  for (const line of [
    'domain delete corp.example.com',
    'domain update corp.example.com --password secret:domain',
    'mapping delete san-ops',
  ]) {
    expect(await ask(first, `/hid ${line}`)).toContain(
      `This may lock hidbot out. hidbot's own account, ${username}, ${verb} in corp.example.com.`,
    );
  }
});
