import { expect, test } from 'vitest';
import { startWorld } from '../../support/world.ts';

test('an org-wide install takes roles from the user groups of every workspace, and tells namesakes apart', async () => {
  const { ask, restart, clock, slack, security } = await startWorld();
  slack.installOrgWide();
  const teamIds = [slack.addTeam('emea')];
  const [member, namesake] = [slack.addPerson({ name: 'member' }), slack.addPerson({ name: 'namesake' })];
  const group = slack.addUserGroup({ handle: 'storage', members: [member], teamIds });
  slack.addUserGroup({ handle: 'storage', members: [namesake] });
  await restart();

  await security.typeRaw(slack.dmWith(security), `access link <!subteam^${group.id}|@storage> san-ops`);
  await clock.settle();
  expect(await ask(security, '/hid access list')).toContain('@storage (emea)');
  expect(await ask(member, '/hid pool list')).toContain('gold-1');
  expect(await ask(namesake, '/hid pool list')).not.toContain('gold-1');
});
