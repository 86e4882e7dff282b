import { describe, expect, test } from 'vitest';
import { loadAccessLinks } from '../../../src/access/links.ts';
import { Store } from '../../../src/store/store.ts';
import { startWorld, textOf } from '../../support/world.ts';

describe('linking', () => {
  test('a person is linked, listed and unlinked, and loses access at once', async () => {
    const { ask, security, first, hid } = await startWorld({ linked: false });
    expect(await ask(security, '/hid access list')).toMatch(/^No links/);

    expect(await ask(security, '/hid access link @storage-admin-1 SAN-OPS')).toMatch(
      /^Done: Link storage-admin-1 to san-ops/,
    );
    expect(await ask(security, '/hid access list')).toMatch(
      /storage-admin-1 +person +san-ops +Storage Administrator +security-admin/,
    );
    expect(await ask(security, '/hid access link @storage-admin-1 san-ops')).toContain('already linked to san-ops');
    expect(await ask(first, '/hid pool list')).toContain('7 pools');

    expect(await ask(security, '/hid access unlink @storage-admin-1')).toBe(
      'Unlinked storage-admin-1 from san-ops\nThey have no other access.',
    );
    expect(await ask(first, '/hid pool list')).toContain('You are not linked');
    expect(hid.writes()).toEqual([]);
  });

  test('the links that other tests store directly are those that the command writes', async () => {
    const linksIn = async (linkedByCommand: boolean) => {
      const { environment, stop } = await startWorld({ linked: 'to every role', linkedByCommand });
      await stop();
      const store = await Store.open(environment.DATABASE_URL);
      return loadAccessLinks(store.db).finally(() => store.close());
    };
    const stored = await linksIn(false);
    expect(stored).toHaveLength(6);
    expect(stored).toEqual(await linksIn(true));
  });

  test('a user group passes its roles to whoever is in it, and whoami shows the chain', async () => {
    const { ask, pass, slack, security, first, second } = await startWorld({ linked: false });
    const team = slack.addUserGroup({ handle: 'storage-team', members: [first, second] });

    expect(await ask(security, '/hid access link @storage-team Storage Leads@corp.example.com')).toContain(
      'Whoever can edit @storage-team',
    );
    expect(await ask(first, '/hid whoami')).toContain(
      'storage-admin-1 → @storage-team → Storage Leads@corp.example.com (corp.example.com) → Storage Administrator and System Administrator',
    );
    expect(await ask(security, '/hid access unlink @storage-admin-1')).toContain('take them out of it');

    team.members = [second];
    await pass(60);
    expect(await ask(first, '/hid pool list')).toContain('You are not linked');
    expect(await ask(second, '/hid pool list')).toContain('7 pools');

    await ask(security, '/hid access unlink @storage-team');
    expect(await ask(second, '/hid pool list')).toContain('You are not linked');
  });

  test.each(['san-platform', 'corp.example.com\\san-platform'])(
    'unlinking from %s leaves the other link',
    async (group) => {
      const { ask, security } = await startWorld();
      await ask(security, '/hid access link @storage-admin-1 corp.example.com\\san-platform');

      expect(await ask(security, `/hid access unlink @storage-admin-1 ${group}`)).toMatch(
        /^Unlinked storage-admin-1 from san-platform\n.*still a Storage Administrator/,
      );
    },
  );

  test('a group that HID has no mapping for, and an account that can hold no role, are refused', async () => {
    const { ask, slack, security } = await startWorld({ linked: false });
    slack.addPerson({ name: 'guest', guest: true });
    slack.addPerson({ name: 'partner', external: true });

    expect(await ask(security, '/hid access link @unlinked app-team')).toContain(
      'no role mapping for the group "app-team"',
    );
    expect(await ask(security, '/hid access link @unlinked san-opz')).toContain('Did you mean san-ops?');
    expect(await ask(security, '/hid access link @guest san-ops')).toContain('the account is a guest');
    expect(await ask(security, '/hid access link @partner san-ops')).toContain('belongs to another organisation');
    expect(await ask(security, '/hid access link @hidbot san-ops')).toContain('is a bot');
    expect(await ask(security, '/hid access list')).toMatch(/^No links/);
  });

  test('the forms link a person or a user group, but not both, and unlink them', async () => {
    const { ask, form, slack, security, first, second } = await startWorld({ linked: false });
    slack.addUserGroup({ handle: 'storage-team', members: [second] });

    const both = await form(security, '/hid access link');
    await both.choose('Person', first);
    await both.choose('User group', '@storage-team');
    await both.choose('Directory group', 'san-ops');
    await both.submit();
    expect(both.errors).toEqual({ Person: 'Choose a person or a user group, not both.' });
    await both.choose('Person');
    await both.submit();
    expect(textOf(both)).toContain('Done: Link @storage-team to san-ops');
    await both.close();

    const person = await form(security, '/hid access link @storage-admin-1');
    expect(person.value('Person')).toBe(first.id);
    await person.choose('Directory group', 'san-platform');
    await person.submit();
    await person.close();
    expect(await ask(first, '/hid whoami')).toMatch(/^You are a System Administrator/);

    const unlink = await form(security, '/hid access unlink');
    expect(await unlink.search('Person or user group', '')).toEqual(['@storage-team', 'storage-admin-1']);
    await unlink.choose('Person or user group', '@storage-team');
    await unlink.submit();
    expect(textOf(unlink)).toContain('Unlinked @storage-team from san-ops');
    expect(await ask(second, '/hid pool list')).toContain('You are not linked');
  });

  test('the link form promises a plan only to those who will get one', async () => {
    const { form, linkedPerson, security } = await startWorld({ linked: false });
    const officer = await linkedPerson('security-officer', 'san-security');

    expect((await form(security, '/hid access link')).view.submit?.text).toBe('Submit');
    expect((await form(officer, '/hid access link')).view.submit?.text).toBe('Show plan');
  });

  test('a link by any other Security Administrator waits for approval', async () => {
    const { ask, request, click, pass, linkedPerson, security, unlinked } = await startWorld({ linked: false });
    const officer = await linkedPerson('security-officer', 'san-security');

    const card = await request(officer, '/hid access link @unlinked san-ops');
    expect(await ask(unlinked, '/hid pool list')).toContain('You are not linked');
    await click(security, card, 'Approve');
    await pass();
    expect(await ask(unlinked, '/hid pool list')).toContain('7 pools');
  });
});

describe('roles', () => {
  test('HIDBOT_ADMINS gives Security Administrator and nothing more, and no command takes it away', async () => {
    const { ask, security, first, hid } = await startWorld();

    expect(await ask(security, '/hid whoami')).toContain('security-admin → HIDBOT_ADMINS → Security Administrator');
    expect(await ask(security, '/hid volume delete ora_old --yes')).toContain('Only a Storage Administrator can');
    expect(await ask(security, '/hid server create')).toContain('Only a System Administrator can');
    expect(await ask(security, '/hid access unlink @security-admin')).toContain(
      'still a Security Administrator through HIDBOT_ADMINS',
    );
    expect(await ask(first, '/hid access link @unlinked san-ops')).toContain('Only a Security Administrator can');
    expect(await ask(first, '/hid access unlink @storage-admin-2')).toContain('Only a Security Administrator can');
    expect([security.modal, hid.writes()]).toEqual([undefined, []]);
  });

  test('deleting the mapping in HID ends the access within a minute, and whoami says why', async () => {
    const { ask, pass, first, hid } = await startWorld();
    expect(await ask(first, '/hid pool list')).toContain('7 pools');

    hid.removeMapping('san-ops');
    await pass(59);
    expect(await ask(first, '/hid pool list')).toContain('You are not linked');
    expect(await ask(first, '/hid whoami')).toContain(
      'san-ops (corp.example.com) → no role: HID has no mapping for it',
    );
  });

  test('while HID will not give its mappings nobody is let in, but a link can still be removed', async () => {
    const { ask, pass, security, first, second, hid } = await startWorld({ linkedByCommand: true });
    const recover = hid.inject({ path: 'group-mappings', times: Infinity, fault: { status: 500 } });
    await pass(59);

    expect(await ask(first, '/hid pool list')).toContain('Your roles cannot be checked just now');
    expect(await ask(first, '/hid whoami')).toMatch(/^Your roles cannot be checked/);
    expect(await ask(security, '/hid access unlink @storage-admin-2')).toMatch(/^Unlinked/);

    recover();
    expect(await ask(first, '/hid pool list')).toContain('7 pools');
    expect(await ask(second, '/hid pool list')).toContain('You are not linked');
  });

  test.each(['users.info', 'usergroups.list'])('while Slack fails %s, a group member is not let in', async (method) => {
    const { ask, pass, slack, security, first } = await startWorld({ linked: false });
    slack.addUserGroup({ handle: 'storage-team', members: [first] });
    await ask(security, '/hid access link @storage-team san-ops');
    expect(await ask(first, '/hid pool list')).toContain('7 pools');

    slack.inject({ method, times: Infinity, fault: { error: 'internal_error' } });
    await pass(59);
    expect(await ask(first, '/hid pool list')).toMatch(/^⚠️ .*Slack did not say/);
  });

  test('a linked person who becomes a guest is refused', async () => {
    const { ask, pass, first } = await startWorld({ linkedByCommand: true });
    first.profile.guest = true;
    await pass(59);
    expect(await ask(first, '/hid pool list')).toContain('your account is a guest');
  });

  test('an open form and old buttons give nothing to someone who has been unlinked', async () => {
    const { ask, type, click, form, cards, security, first, hid } = await startWorld();
    const list = await type(first, '/hid volume list');
    const modal = await form(first, '/hid volume create logs --pool gold-1');
    expect(await modal.search('Attach to', 'db')).toEqual(['db-1', 'db-2', 'db-3']);

    await ask(security, '/hid access unlink @storage-admin-1');
    expect(await modal.search('Attach to', 'db')).toEqual([]);
    await modal.fill('Size', '10 GiB');
    await modal.submit();
    expect(textOf(modal)).toContain('You are not linked');
    for (const label of ['Next', 'Refresh', 'Share'])
      expect(textOf(await click(first, list, label))).toContain('You are not linked');
    expect([cards(), hid.writes()]).toEqual([[], []]);
  });
});

test('the rate limit holds one person back, for a minute', async () => {
  const { ask, pass, first, second } = await startWorld({ settings: { HIDBOT_RATE_LIMIT: '3' } });
  for (let sent = 0; sent < 3; sent++) expect(await ask(first, '/hid pool list')).toContain('7 pools');

  expect(await ask(first, '/hid pool list')).toContain('limit of 3 commands a minute');
  expect(await ask(second, '/hid pool list')).toContain('7 pools');
  await pass(60);
  expect(await ask(first, '/hid pool list')).toContain('7 pools');
});
