import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, MINUTE } from '../../../src/runtime/clock.ts';
import { takeHidDown } from '../../support/retirements.ts';
import { startWorld, textOf } from '../../support/world.ts';

/** Someone whose role comes through a user group, and who has arranged for all that hidbot can send to a DM. */
async function subscriber() {
  const world = await startWorld({ settings: { HIDBOT_ALERT_INTERVAL: '5m' } });
  const { type, request, skip, storeLinks, slack, hid } = world;
  const person = slack.addPerson({ name: 'leaver' });
  const team = slack.addUserGroup({ handle: 'team', members: [person] });
  hid.addMapping('leavers', 'StorageAdministrator');
  await storeLinks([{ subject: { id: team.id, name: 'team', kind: 'user group' }, group: 'leavers' }]);
  const [dm, theirs] = [slack.dmWith(person), slack.addChannel({ name: 'theirs' })];
  for (const where of [dm, theirs]) {
    await type(person, '/hid alert subscribe --escalate-after 10m', where);
    await type(person, '/hid capacity schedule daily 08:00', where);
  }
  await request(person, '/hid volume lock ora_tmp1');
  for (const [volume, where] of [
    ['ora_old', dm],
    ['ora_tmp2', theirs],
  ] as const)
    await type(person, `/hid volume expand ${volume} --size +1G --at 10:00 --yes`, where);
  hid.failPart('410395', 'battery');
  await skip(5 * MINUTE);
  await world.pass();
  /** Every message in their DM, as it reads now. */
  const inDm = () =>
    slack
      .messages(dm)
      .flatMap((message) => [message, ...slack.thread(message)])
      .map(textOf);
  return { ...world, person, team, theirs, inDm };
}

type Site = Awaited<ReturnType<typeof subscriber>>;

const LOSSES: Record<string, (site: Site) => unknown> = {
  unlinked: ({ type, security }) => type(security, '/hid access unlink @team'),
  'taken out of the user group': ({ team }) => team.members.pop(),
  'no longer mapped in HID': ({ hid }) => hid.removeMapping('leavers'),
  'made a guest': ({ person }) => Object.assign(person.profile, { guest: true }),
};

const NEWS: Record<string, (site: Site) => unknown> = {
  'a part fails': ({ hid }) => hid.failPart('410395', 'fan'),
  'an alert clears': ({ hid }) => hid.repairParts('410395', 'battery'),
  'a day passes': ({ skip }) => skip(DAY),
  'an hour passes': ({ skip }) => skip(60 * MINUTE),
  'their channel is archived': ({ slack, theirs }) => slack.archive(theirs),
  'their lock goes': ({ hid }) => hid.volume('ora_tmp1') && hid.removeVolume('ora_tmp1'),
  'someone asks for approval by DM': ({ type, slack, first }) =>
    type(first, '/hid volume delete build_cache1 --yes', slack.dmWith(first)),
  async 'HID is down'({ hid, skip }) {
    const mend = takeHidDown(hid);
    for (const _ of [1, 2, 3, 4]) await skip(5 * MINUTE);
    mend();
  },
  'the bot restarts': ({ restart }) => restart(),
};

async function play(site: Site, news: string[]) {
  for (const each of news) {
    await NEWS[each](site);
    await site.skip(5 * MINUTE);
    await site.pass(5);
  }
}

const scripts = fc.record({
  loss: fc.constantFrom(...Object.keys(LOSSES)),
  before: fc.shuffledSubarray(['their channel is archived', 'a part fails', 'the bot restarts']),
  after: fc.shuffledSubarray(Object.keys(NEWS), { minLength: 4 }),
});

test.for(fc.sample(scripts, { seed: 23, numRuns: 16 }))(
  'nothing reaches the DM of someone who was $loss: %#',
  async ({ loss, before, after }) => {
    const site = await subscriber();
    await play(site, before);
    await LOSSES[loss](site);
    const seen = site.inDm();
    await site.skip(MINUTE);
    await play(site, after);
    expect(site.inDm()).toEqual(seen);
  },
);

test('all of that reaches them while they have access, also when HID is down', async () => {
  const site = await subscriber();
  await play(site, Object.keys(NEWS));
  for (const news of [
    /fan on/,
    /Capacity report/,
    /cannot post in #theirs/,
    /Your lock on/,
    /asks for your approval/,
    /reach HID|HID is unreachable/i,
  ])
    expect(site.inDm().join('\n')).toMatch(news);
});

test('an administrator hears how the change of someone who has left ends', async () => {
  const site = await subscriber();
  await LOSSES.unlinked(site);
  await play(site, ['an hour passes']);
  expect(site.cards(site.slack.dmWith(site.security)).map(({ text }) => text)).toEqual([
    'Stale: Expand ora_old to 201 GiB',
  ]);
});

test('someone who is now only a requester gets no alerts or reports by DM', async () => {
  const site = await subscriber();
  await site.type(site.security, '/hid access link @leaver --requester');
  await LOSSES.unlinked(site);
  const news = () => site.inDm().filter((text) => !/Expand|nothing was sent/.test(text));
  const seen = news();
  await play(site, ['a part fails', 'an alert clears', 'a day passes']);
  expect(news()).toEqual(seen);
});
