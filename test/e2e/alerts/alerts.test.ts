import { describe, expect, test } from 'vitest';
import { HOUR } from '../../../src/runtime/clock.ts';
import { startWorld, textOf } from '../../support/world.ts';

const PARTS = {
  disk: 'disk HDD00-01',
  powerSupply: 'power supply',
  battery: 'battery',
  fan: 'fan',
  port: 'port',
  cache: 'cache',
  memory: 'memory',
  processor: 'processor',
};
const COMPONENTS = ['disk', 'powerSupply', 'battery', 'fan', 'port', 'cache', 'memory', 'processor'] as const;
const FAN = 'fan on prod-g400 (410395)';

/** A world whose channel takes every alert. */
async function subscribed() {
  const world = await startWorld({ linkedByCommand: true });
  await world.type(world.first, '/hid alert subscribe');
  return { ...world, titles: (where = world.channel) => world.cards(where).map(({ text }) => text) };
}

describe('cards', () => {
  test('each hardware component is posted once, and resolved in place', async () => {
    const { pass, titles, hid } = await subscribed();
    const all = (state: string) =>
      Object.values(PARTS)
        .map((part) => `${state}: ${part} on dr-g600 (440712)`)
        .sort();

    for (const component of COMPONENTS) hid.failPart('440712', component);
    await pass(120);
    expect(titles().sort()).toEqual(all('Critical'));

    for (const component of COMPONENTS) hid.repairParts('440712', component);
    await pass(60);
    expect(titles().sort()).toEqual(all('Resolved'));
  });

  test('a second disk gets its own card, and a fault that returns much later gets a new one', async () => {
    const { pass, clock, cards, titles, hid } = await subscribed();
    for (const step of ['fail', 'fail', 'repair', 'fail']) {
      if (step === 'fail') hid.failPart('410395', 'disk');
      else hid.repairParts('410395', 'disk');
      await pass(35);
      clock.jump(HOUR);
      await clock.settle();
    }

    expect(titles().map((title) => title.replace(/ on .*/, ''))).toEqual([
      'Resolved: disk HDD00-01',
      'Resolved: disk HDD00-02',
      'Critical: disk HDD00-01',
    ]);
    expect(cards().map(textOf)[2]).toMatch(/Drive HDD00-01 has failed.*SAS, 15000 rpm.*Reference code EF1000/s);
  });

  test('a restart repeats nothing, and catches up on what happened meanwhile', async () => {
    const { pass, stop, start, restart, titles, hid } = await subscribed();
    hid.failPart('410395', 'fan');
    await pass(35);
    await restart();
    await pass(35);
    expect(titles()).toEqual([`Critical: ${FAN}`]);

    await stop();
    hid.repairParts('410395', 'fan');
    hid.failPart('410395', 'battery');
    await start();
    await pass(35);
    expect(titles()).toEqual([`Resolved: ${FAN}`, 'Critical: battery on prod-g400 (410395)']);
  });
});

describe('silence is not health', () => {
  async function withFailedFan() {
    const world = await subscribed();
    world.hid.failPart('410395', 'fan');
    await world.pass(35);
    return world;
  }

  test.each([
    { what: 'a failed poll', path: '/monitoring', fault: { status: 500 } },
    { what: 'a missing component', path: '/hardware/fan', fault: { status: 404 } },
    { what: 'an empty reply', path: '/monitoring', fault: { status: 200, body: '' } },
    { what: 'an empty object', path: '/monitoring', fault: { rewrite: () => ({}) } },
    { what: 'an odd row', path: '/hardware/fan', fault: { rewrite: () => ({ alertInformationList: [7] }) } },
  ])('$what resolves nothing', async ({ path, fault }) => {
    const { pass, titles, card, threadOf, hid } = await withFailedFan();
    const recover = hid.inject({ path, times: Infinity, fault });
    await pass(60);
    recover();
    await pass(30);
    expect(titles()).toEqual([`Critical: ${FAN}`]);
    // An alert that was wrongly resolved would have reopened by now, and only its thread would tell.
    expect(threadOf(card())).toEqual([]);
  });

  test('an inaccessible system resolves nothing, even if it comes back in the middle of a poll', async () => {
    const { pass, titles, card, threadOf, hid } = await withFailedFan();
    hid.setAccessible('410395', false);
    await pass(60);

    const comeBack = (silence: unknown) => {
      hid.setAccessible('410395', true);
      return silence;
    };
    hid.inject({ path: /status\/hardware$/, fault: { rewrite: comeBack } });
    await pass(90);
    expect(titles()).toEqual([`Critical: ${FAN}`]);
    expect(threadOf(card())).toEqual([]);
  });

  test('the list and the summary do not call an inaccessible system normal', async () => {
    const { ask, first, hid } = await withFailedFan();
    hid.setAccessible('410395', false);

    expect(await ask(first, '/hid alert list')).toMatch(
      /^No alerts firing, as far as can be seen.*cannot reach 410395/s,
    );
    const summary = await ask(first, '/hid alert summary');
    expect(summary).toMatch(/^0 alerts firing, as far as can be seen.*Fan +Unknown/s);
    expect(summary).not.toContain('Normal');
    expect(await ask(first, '/hid alert summary --system 440712')).toMatch(/Fan +Normal/);
  });
});

describe('subscriptions', () => {
  test('each channel gets what it asked for, and a pool that worsens reaches the critical channel', async () => {
    const { type, pass, titles, slack, first, hid } = await subscribed();
    const channelFor = async (name: string, flags: string) => {
      const channel = slack.addChannel({ name });
      await type(first, `/hid alert subscribe ${flags}`, channel);
      return channel;
    };
    const onCall = await channelFor('on-call', '--level critical');
    const capacity = await channelFor('capacity', '--kind capacity');
    const recovery = await channelFor('recovery', '--system 440712');

    hid.fillPool('gold-1', 75);
    hid.failPart('440712', 'fan', { level: 'warning' });
    await pass(35);
    expect(titles(onCall)).toEqual([]);
    expect(titles(capacity)).toEqual(['Warning: pool gold-1 on prod-g400 (410395)']);
    expect(titles(recovery)).toEqual(['Warning: fan on dr-g600 (440712)']);

    hid.fillPool('gold-1', 85);
    await pass(35);
    for (const channel of [onCall, capacity])
      expect(titles(channel)).toEqual(['Critical: pool gold-1 on prod-g400 (410395)']);
  });

  test('subscribing shows what is firing once, and after unsubscribing only the old cards change', async () => {
    const { ask, pass, cards, first, hid } = await startWorld();
    hid.failPart('410395', 'fan');
    await pass(35);
    expect(await ask(first, '/hid alert subscribe')).toMatch(
      /^Subscribed #storage-ops to all alerts\n1 alert firing now/,
    );
    await ask(first, '/hid alert subscribe --level critical');
    await pass(5);

    expect(await ask(first, '/hid alert unsubscribe')).toMatch(/^Unsubscribed/);
    expect(await ask(first, '/hid alert unsubscribe')).toContain('not subscribed');
    hid.repairParts('410395', 'fan');
    hid.failPart('410395', 'battery');
    await pass(35);
    expect(cards().map(({ text }) => text)).toEqual([`Resolved: ${FAN}`]);
  });

  test('a shared channel, a channel without the bot, and an unlinked person are refused', async () => {
    const { ask, pass, cards, slack, channel, first, unlinked, hid } = await startWorld({ linkedByCommand: true });
    const shared = slack.addChannel({ name: 'vendor', shared: true });
    const closed = slack.addChannel({ name: 'leads', private: true, botIsMember: false });

    expect(await ask(first, '/hid alert subscribe', shared)).toContain('shared with another organisation');
    expect(await ask(first, '/hid alert subscribe', closed)).toContain('/invite @hidbot');
    expect(await ask(unlinked, '/hid alert subscribe')).toContain('You are not linked');
    hid.failPart('410395', 'fan');
    await pass(35);
    expect([shared, closed, channel].flatMap((each) => cards(each))).toEqual([]);
  });

  test('a channel that is shared after it subscribed gets no more alerts', async () => {
    const { type, pass, titles, slack, channel, first, hid } = await subscribed();
    channel.shared = true;
    hid.failPart('410395', 'fan');
    await pass(35);

    const onCall = slack.addChannel({ name: 'on-call' });
    await type(first, '/hid alert subscribe', onCall);
    await pass(5);
    expect([titles(), titles(onCall)]).toEqual([[], [`Critical: ${FAN}`]]);
  });
});

test('the list puts critical alerts first, and the summary leads to the list of the same system', async () => {
  const { ask, type, click, first, hid } = await startWorld();
  hid.fillPool('gold-1', 75);
  hid.failPart('440712', 'disk');
  hid.failPart('440712', 'disk');

  expect(await ask(first, '/hid alert list')).toMatch(/Critical +disk HDD00-02.*Warning +pool gold-1 .*3 alerts/s);
  expect(await ask(first, '/hid alert list --kind capacity')).toContain('\n1 alert\n');
  const summary = await type(first, '/hid alert summary --system 440712');
  expect(textOf(summary)).toMatch(/^2 alerts firing on dr-g600\n.*Pool +Normal +0\nDisk +Critical +2/s);
  expect(textOf(await click(first, summary, 'List them'))).toMatch(/^Alerts firing on dr-g600.*\n2 alerts\n/s);
});
