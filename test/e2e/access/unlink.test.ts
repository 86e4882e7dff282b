import { expect, test } from 'vitest';
import { startWorld } from '../../support/world.ts';

const UNLINK_FIRST = '/hid access unlink @storage-admin-1';
const THROUGH_APP_TEAM = 'They are still a requester through @app-team. To end that, take them out of it in Slack.';

async function start() {
  const world = await startWorld();
  const { slack, ask, first, second, security, unlinked } = world;
  slack.addUserGroup({ handle: 'app-team', members: [first, unlinked] });
  slack.addUserGroup({ handle: 'platform', members: [first, second, security, unlinked] });
  await ask(security, '/hid access link @app-team --requester');
  return world;
}

test('unlinking a person says that they are still a requester through a user group, or that nothing is left', async () => {
  const { ask, security } = await start();
  expect(await ask(security, UNLINK_FIRST)).toBe(`Unlinked storage-admin-1 from san-ops\n⚠️ ${THROUGH_APP_TEAM}`);
  expect(await ask(security, UNLINK_FIRST)).toContain(`no link of their own.\n${THROUGH_APP_TEAM}`);
  expect(await ask(security, '/hid access unlink @storage-admin-2')).toBe(
    'Unlinked storage-admin-2 from san-ops\nThey have no other access.',
  );
});

test('unlinking a user group names each route that its members still have', async () => {
  const { ask, security } = await start();
  for (const group of ['san-platform', 'san-security']) await ask(security, `/hid access link @platform ${group}`);
  const [title, ...routes] = (await ask(security, '/hid access unlink @platform san-security')).split('\n⚠️ ');
  expect(title).toBe('Unlinked @platform from san-security');
  expect(routes).toEqual([
    '2 of its members are each still a requester through @app-team. To end that, take them out of it in Slack.',
    'Each member is still a System Administrator by another link to san-platform.',
    'Its member storage-admin-1 is still a Storage Administrator by their own link to san-ops.',
    'Its member storage-admin-2 is still a Storage Administrator by their own link to san-ops.',
    'One of its members is still a Security Administrator through HIDBOT_ADMINS. Whoever runs hidbot can change that.',
  ]);
});

test('unlinking goes ahead, and says so, when Slack cannot tell what is left', async () => {
  const { ask, pass, slack, security } = await start();
  await pass(31);
  slack.inject({ method: 'usergroups.list', fault: { error: 'internal_error' }, times: Infinity });
  expect(await ask(security, UNLINK_FIRST)).toMatch(
    /^Unlinked .*\n⚠️ Slack's user groups cannot be read, so other access/,
  );
});

test('while HID is down, what is left goes by the roles last seen', async () => {
  const { ask, pass, hid, security } = await start();
  await ask(security, '/hid access link @platform san-platform');
  await pass(31);
  hid.inject({ path: 'account-domains', times: Infinity, fault: { status: 503 } });
  expect(await ask(security, UNLINK_FIRST)).toMatch(
    /still a System Administrator through @platform.*HID's role mappings cannot be read, so these roles may be out of date/s,
  );
});
