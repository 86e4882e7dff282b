import { expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../../src/runtime/clock.ts';
import { buttonsOf, startWorld, textOf } from '../../support/world.ts';

const DELETE = '/hid volume delete ora_old --reason migrated';

async function site(options?: Parameters<typeof startWorld>[0]) {
  const world = await startWorld(options);
  const { slack, cards, storeLinks } = world;
  return {
    ...world,
    pingsUnder: (card) => slack.thread(card).flatMap(({ pings }) => pings),
    dmsOf: (person) => cards(slack.dmWith(person)).filter(({ author }) => !author),
    async storageTeam(size: number) {
      const members = Array.from({ length: size }, (_, index) => slack.addPerson({ name: `colleague-${index}` }));
      const group = slack.addUserGroup({ handle: 'storage-team', members });
      await storeLinks([{ subject: { id: group.id, name: 'storage-team', kind: 'user group' }, group: 'san-ops' }]);
      return { group, members };
    },
  };
}

test('an approver is pinged at once, and once only through a restart, and then reminded half-way', async () => {
  const { request, pass, skip, restart, pingsUnder, dmsOf, first, second } = await site();
  const card = await request(first, DELETE);
  await pass(3);
  expect(pingsUnder(card)).toEqual([second.id]);
  await restart();
  await skip(HOUR);
  expect([pingsUnder(card), dmsOf(second)]).toEqual([[second.id], []]);
  await skip(HOUR);
  await skip(HOUR);
  expect(pingsUnder(card)).toEqual([second.id, second.id]);
});

test.for([
  [8, 'the user group'],
  [200, 'a few people'],
] as const)('of a linked user group of %i, %s is pinged', async ([size, whom]) => {
  const { request, pass, pingsUnder, storageTeam, first } = await site();
  const { group } = await storageTeam(size);
  const card = await request(first, DELETE);
  await pass(3);
  if (whom === 'the user group') expect(pingsUnder(card)).toEqual([group.id]);
  else expect(pingsUnder(card)).toEqual(Array(6).fill(expect.stringMatching(/^U/)));
});

test.for(['a DM', 'a private channel', 'a public channel that they are not in'])(
  'a request in %s reaches the approver by DM, and is approved from there',
  async (place) => {
    const { type, click, pass, dmsOf, slack, first, second, hid } = await site();
    const where =
      place === 'a DM'
        ? slack.dmWith(first)
        : slack.addChannel({ name: 'dba', private: place.includes('private'), members: [first], botIsMember: true });
    await type(first, `${DELETE} --yes`, where);
    await pass(3);
    const [dm, another] = dmsOf(second);
    expect([textOf(dm), another]).toEqual([
      expect.stringMatching(/^storage-admin-1 asks for your approval: Delete ora_old\nReason: migrated/),
      undefined,
    ]);
    await click(second, (await click(second, dm, 'Review')) ?? dmsOf(second).at(-1), 'Approve');
    await pass();
    expect(hid.volume('ora_old')).toBeUndefined();
  },
);

test('the first approver to be linked hears of what is waiting', async () => {
  const { request, type, skip, pingsUnder, first, second, security } = await site();
  await type(security, `/hid access unlink @${second.name}`);
  const card = await request(first, DELETE);
  await skip(MINUTE);
  await type(security, `/hid access link @${second.name} san-ops`);
  await skip(MINUTE);
  expect(pingsUnder(card)).toEqual([second.id]);
});

test('a change that is scheduled for Saturday can be approved until Saturday', async () => {
  const { request, click, skip, first, second } = await site();
  const [early, late] = [
    await request(first, `${DELETE} --at "sat 22:00"`),
    await request(first, '/hid volume delete ora_tmp1 --at "sat 22:00"'),
  ];
  await skip(5 * DAY + 12 * HOUR);
  await click(second, early, 'Approve');
  await skip(HOUR);
  await skip(MINUTE);
  expect([early.text, late.text]).toEqual(['Succeeded: Delete ora_old', 'Expired: Delete ora_tmp1']);
});

test.for([3, 4, 12])('a card that Slack refuses %i times is posted when it can be', async (times) => {
  const { type, pass, cards, dmsOf, slack, channel, first, second } = await site();
  const when = (args) => args.channel === channel.id;
  slack.inject({ method: 'chat.postMessage', times, when, fault: { error: 'some_new_error' } });
  await type(first, `${DELETE} --yes`);
  await pass(30);
  expect(dmsOf(second)).toHaveLength(1);
  await pass(300);
  expect(cards().map(buttonsOf)).toEqual([['Approve', 'Reject', 'Withdraw']]);
});

test('an approver whose DM does not open at once still gets it', async () => {
  const { type, pass, dmsOf, errors, slack, first, second } = await site();
  slack.inject({
    method: 'conversations.open',
    when: (args) => args.users === second.id,
    fault: { error: 'some_new_error' },
  });
  await type(first, `${DELETE} --yes`, slack.dmWith(first));
  await pass();
  expect([dmsOf(second).length, errors.splice(0).length]).toEqual([1, 1]);
});

test('the reminder goes by DM once the channel is shared with another organisation', async () => {
  const { request, pass, skip, dmsOf, slack, channel, first, second } = await site();
  await request(first, DELETE);
  await pass(3);
  slack.shareOutside(channel);
  await skip(2 * HOUR);
  expect(dmsOf(second).map(({ text }) => text)).toEqual([expect.stringMatching(/^Reminder: storage-admin-1 asks/)]);
});
