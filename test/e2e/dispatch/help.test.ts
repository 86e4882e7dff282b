import { expect, test } from 'vitest';
import { ALL_COMMANDS } from '../../../src/dispatch/catalogue.ts';
import { buttonsOf, startWorld, textOf } from '../../support/world.ts';

test('the menu offers each role its own jobs, and its buttons run them', async () => {
  const { type, click, linkedPerson, security, first } = await startWorld();
  const platform = await linkedPerson('system-admin', 'san-platform');
  const reads = [
    'Changes',
    'Volumes',
    'Pools',
    'Servers',
    'Alerts',
    'Capacity',
    'Find',
    'File storage',
    'All commands',
  ];
  const changesFor = async (person: typeof first) =>
    buttonsOf(await type(person, '/hid')).filter((label) => !reads.includes(label));

  expect(await changesFor(first)).toEqual(['Create volumes', 'Attach volumes', 'Expand volumes']);
  expect(await changesFor(platform)).toEqual(['Add a server']);
  expect(await changesFor(security)).toEqual(['Link someone']);

  const menu = await type(first, '/hid');
  expect(textOf(await click(first, menu, 'Pools'))).toContain('7 pools');
  await click(first, menu, 'Create volumes');
  expect(first.modal?.title).toBe('Create volumes');
});

test('help lists only what the person may do', async () => {
  const { ask, security, first } = await startWorld();

  const storage = await ask(first, '/hid help');
  expect(storage).toContain(
    '/hid volume  list · show · create · attach · detach · expand · rename · retire · recover · delete · lock · unlock · import\n',
  );
  expect(storage.split('\n').length).toBeLessThan(15);
  expect(storage).toContain('/hid help changes  change · job · freeze · audit');
  expect(await ask(first, '/hid help admin')).toMatch(/\/hid access {2}list\n.*\/hid whoami {2}Show your roles/s);
  expect(await ask(security, '/hid help')).toContain('/hid volume  list · show\n');
  expect(await ask(first, '/hid help volume')).toContain('/hid volume delete <volume…>');
  expect(await ask(security, '/hid volume')).not.toContain('delete');
});

test('someone who is not linked is offered nothing, and told whom to ask', async () => {
  const { type, unlinked } = await startWorld();
  for (const line of ['/hid', '/hid help', '/hid help volume', '/hid whoami']) {
    const answer = await type(unlinked, line);
    expect(textOf(answer)).toContain('Ask a Security Administrator to link you: @security-admin');
    expect(buttonsOf(answer)).toEqual([]);
  }
});

test('a requester is offered what they may ask for', async () => {
  const { ask, linkedPerson } = await startWorld();
  const engineer = await linkedPerson('app-engineer', '--requester');

  expect(await ask(engineer, '/hid help')).toContain('/hid volume  list · show · create · attach · expand\n');
  expect(await ask(engineer, '/hid volume delete ora_old')).toContain('Only a Storage Administrator can');
});

test('--help on any command prints its usage line and runs nothing', async () => {
  const { ask, cards, first, hid } = await startWorld({ settings: { HIDBOT_RATE_LIMIT: '1000' } });
  for (const { name } of ALL_COMMANDS) expect(await ask(first, `/hid ${name} --help`)).toContain(`\n/hid ${name}`);

  expect(await ask(first, '/hid volume delete ora_old --yes --help')).toContain(
    'Who: Storage Administrator, with approval',
  );
  expect([first.modal, cards(), hid.writes()]).toEqual([undefined, [], []]);
});
