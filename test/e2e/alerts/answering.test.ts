import { describe, expect, test } from 'vitest';
import type { Message } from '../../../src/sandbox/slack/stand-in.ts';
import { loud, onCallWorld, quiet } from '../../support/alerts.ts';
import { startWorld, textOf } from '../../support/world.ts';

const ESCALATING = '--mention @oncall --escalate-after 15m --escalate-to @leads';

describe('while HID is unreachable', () => {
  async function outage() {
    const world = await onCallWorld(ESCALATING);
    await world.ask(world.first, '/hid pool list');
    await world.poll();
    world.hid.inject({ times: Infinity, fault: 'reset' });
    await world.restart();
    for (let polls = 0; polls < 3; polls++) await world.poll();
    expect(world.posted()).toEqual([loud('HID is unreachable', world.oncall)]);
    return world;
  }

  test.each(['button', 'typed line', 'form', 'thread reply'])('its alert is acknowledged by %s', async (way) => {
    const { click, ask, say, form, card, poll, posted, channel, second } = await outage();
    if (way === 'button') await click(second, card(), 'Acknowledge');
    if (way === 'typed line') await ask(second, '/hid alert acknowledge hid');
    if (way === 'thread reply') await say(second, '@hidbot ack', channel, { thread: card() });
    if (way === 'form') {
      const modal = await form(second, '/hid alert acknowledge');
      await modal.choose('Alert', 'HID is unreachable');
      await modal.submit();
    }
    await poll(30);
    expect(posted().filter(({ text }) => !text.endsWith(' ack'))).toEqual([quiet('Acknowledged by storage-admin-2')]);
  });

  test('an alert or a system is silenced and unsilenced, but not by someone without a role', async () => {
    const { click, ask, form, pass, card, second, unlinked } = await outage();
    const alert = card();
    expect(textOf(await click(unlinked, alert, 'Acknowledge'))).toContain('not linked');
    await click(second, alert, 'Silence');
    await second.modal?.choose('For', '1 hour');
    await second.modal?.fill('Reason', 'upgrading HID');
    await second.modal?.submit();
    await pass(5);
    expect(alert.text).toMatch(/^Silenced/);
    expect(textOf(await click(second, alert, 'Unsilence'))).toMatch(/^Ended the silence/);

    expect(await ask(second, '/hid alert silence prod-g400 --for 1h --reason power')).toMatch(/^Silenced every alert/);
    const modal = await form(second, '/hid alert silence --for 1h --reason power');
    await modal.choose('System', 'dr-g600');
    await modal.submit();
    expect(await ask(second, '/hid alert unsilence 440712')).toMatch(/^Ended the silence/);
  });
});

describe('new trouble', () => {
  test("a second fan's failure undoes the acknowledgement and escalates, and its repair is no news", async () => {
    const { click, poll, posted, card, oncall, leads, first, hid } = await onCallWorld(ESCALATING);
    hid.failPart('410395', 'fan');
    await poll();
    await click(first, card(), 'Acknowledge');
    await poll();
    posted();

    hid.failPart('410395', 'fan');
    await poll();
    await poll(15);
    expect(posted()).toEqual([
      loud('Fan FAN-2 has failed. It needs a new acknowledgement.', oncall),
      loud('Escalated', leads),
    ]);
    expect(textOf(card())).toMatch(/^🔴 Critical.*FAN-2.*Before that: Fan FAN-1 has failed/s);

    await click(first, card(), 'Acknowledge');
    hid.estate.failedParts.pop();
    await poll();
    expect(posted()).toEqual([quiet('Acknowledged')]);
    hid.failPart('410395', 'fan');
    await poll();
    expect(posted()).toEqual([loud('Another fault', oncall)]);
  });

  test.each(['acknowledged', 'escalated'])(
    'a disk that was %s and replaced, and fails again, escalates',
    async (how) => {
      const { click, poll, posted, card, oncall, leads, first, hid } = await onCallWorld(ESCALATING);
      hid.failPart('410395', 'disk');
      await poll();
      await (how === 'acknowledged' ? click(first, card(), 'Acknowledge') : poll(15));
      hid.repairParts('410395', 'disk');
      await poll();
      posted();
      hid.failPart('410395', 'disk');
      await poll();
      await poll(15);
      expect(posted()).toEqual([loud('Firing again', oncall), loud('Escalated', leads)]);
    },
  );

  test("another fault ends the alert's own silence, and not its system's", async () => {
    const { ask, poll, posted, oncall, first, hid } = await onCallWorld();
    hid.failPart('410395', 'fan');
    await poll();
    await ask(first, '/hid alert silence --alert fan --for 1d --reason "part ordered"');
    await poll();
    posted();
    hid.failPart('410395', 'fan');
    await poll();
    expect(posted()).toEqual([loud('Another fault', oncall)]);

    await ask(first, '/hid alert silence 410395 --for 1d --reason repair');
    await poll(60);
    posted();
    hid.failPart('410395', 'fan');
    await poll();
    expect(posted()).toEqual([quiet('Another fault')]);
  });
});

describe("a pool's figures", () => {
  test.each(['its silence runs out', 'it is unsilenced', 'it escalates', 'a channel subscribes'])(
    'are read again when %s',
    async (when) => {
      const { ask, poll, pass, card, slack, first, hid } = await onCallWorld('--escalate-after 1h');
      hid.fillPool('gold-1', 85);
      await poll();
      if (when.includes('silence')) await ask(first, '/hid alert silence --alert gold-1 --for 1h --reason later');
      hid.fillPool('gold-1', 100);
      await poll();
      expect(textOf(card())).toMatch(/Used: 85%.*Details as of: 2026-03-02 09:05/s);

      const late = slack.addChannel({ name: 'late' });
      if (when === 'a channel subscribes') await ask(first, '/hid alert subscribe', late);
      else if (when === 'it is unsilenced') await ask(first, '/hid alert unsilence --alert gold-1');
      else await poll(60);
      await pass(5);
      expect(textOf(when === 'a channel subscribes' ? card(late) : card())).toMatch(
        /Used: 100%.*Details as of: 2026-03-02 (09|10):1/s,
      );
    },
  );

  test('keep their old time if they cannot be read', async () => {
    const { poll, posted, card, hid } = await onCallWorld('--escalate-after 1h');
    hid.fillPool('gold-1', 85);
    await poll();
    hid.inject({ path: /storage-systems\/\d+\/(storage-pools|volumes)/, times: Infinity, fault: { status: 500 } });
    await poll(60);
    expect(posted().at(-1)).toEqual(loud('Escalated'));
    expect(textOf(card())).toMatch(/Used: 85%.*Details as of: 2026-03-02 09:05/s);
  });
});

describe('a silence', () => {
  test('says what it replaces, and never ends a longer one', async () => {
    const { ask, poll, first, second, hid } = await onCallWorld();
    hid.failPart('410395', 'fan');
    await poll();
    await ask(first, '/hid alert silence 410395 --for 4h --reason upgrade');
    expect(await ask(second, '/hid alert silence 410395 --for 30m --reason reboot')).toMatch(
      /already silenced for longer, by storage-admin-1 .*\(upgrade\)/,
    );
    expect(await ask(second, '/hid alert silence --alert fan --for 30m --reason noisy')).toMatch(
      /outlasted by .*\(upgrade\)/,
    );
    await poll(60);
    expect(await ask(first, '/hid alert silences')).toMatch(/storage-admin-1 +upgrade/);
    expect(await ask(second, '/hid alert silence 410395 --for 8h --reason overrun')).toMatch(
      /This replaces the silence on every alert from .*, by storage-admin-1 .*\(upgrade\)/,
    );
  });

  test('is refused for an alert that cleared while its form was open', async () => {
    const { click, poll, posted, card, oncall, first, hid } = await onCallWorld();
    hid.failPart('410395', 'fan');
    await poll();
    await click(first, card(), 'Silence');
    hid.repairParts('410395', 'fan');
    await poll();
    await first.modal?.choose('For', '1 day');
    await first.modal?.fill('Reason', 'noisy');
    await first.modal?.submit();
    await poll();
    expect(textOf(first.modal ?? card())).toContain('It is already resolved. Nothing was silenced');
    hid.failPart('410395', 'fan');
    await poll();
    expect(posted().at(-1)).toEqual(loud('Firing again', oncall));
  });

  test('outlasts an alert that flaps, and ends once it has stayed clear', async () => {
    const { ask, poll, posted, oncall, first, hid } = await onCallWorld();
    hid.failPart('410395', 'disk');
    await poll();
    await ask(first, '/hid alert silence --alert disk --for 7d --reason "part ordered"');
    for (const [minutes, news] of [
      [5, quiet('Firing again')],
      [40, loud('Critical: disk', oncall)],
    ] as const) {
      hid.repairParts('410395', 'disk');
      await poll();
      hid.failPart('410395', 'disk');
      await poll(minutes);
      expect(posted().at(-1)).toEqual(news);
    }
  });

  test('of a system is announced, as is its early end, in the channels that cover the system', async () => {
    const { ask, pass, titles, slack, first, second } = await onCallWorld();
    const [same, other, late] = ['same', 'other', 'late'].map((name) => slack.addChannel({ name }));
    await ask(first, '/hid alert subscribe --system 410395', same);
    await ask(first, '/hid alert subscribe --system 440712', other);
    await ask(first, '/hid alert silence 410395 --for 4h --reason upgrade', other);
    expect(await ask(first, '/hid alert subscribe', late)).toMatch(/There is a silence on .*\(upgrade\)/);
    await ask(second, '/hid alert unsilence 410395', other);
    await pass(10);
    const told = [
      expect.stringMatching(/Every alert from prod-g400 \(410395\) is silenced, by storage-admin-1 .*\(upgrade\)/),
      expect.stringContaining('storage-admin-2 has ended the silence on prod-g400'),
    ];
    expect([titles(), titles(same), titles(other)]).toEqual([told, told, []]);
  });
});

describe('the lists', () => {
  const choices = (list: Message): string[] =>
    list.blocks
      .flatMap((block) => (block.type === 'actions' ? block.elements : []))
      .flatMap((element) => element.options ?? [])
      .map(({ text }) => text.text);

  test('every silence can be ended from its list', async () => {
    const { ask, type, poll, pass, first, second, hid } = await onCallWorld();
    hid.failPart('410395', 'fan');
    await poll();
    await ask(first, '/hid alert silence --alert fan --for 1h --reason noisy');
    await ask(first, '/hid alert silence 440712 --for 2h --reason upgrade');
    const list = await type(second, '/hid alert silences');
    expect(choices(list)).toHaveLength(2);
    for (const choice of choices(list)) await second.select(list, choice).then(() => pass(1));
    expect(await ask(second, '/hid alert silences')).toContain('No silences');
  });

  test('an administrator sees and ends what goes to the DM of someone who has left', async () => {
    const world = await onCallWorld();
    const { ask, type, pass, titles, slack, first, second, security } = world;
    const leaver = await world.linkedPerson('leaver', 'san-ops');
    await ask(leaver, '/hid alert subscribe --level critical', slack.dmWith(leaver));
    await ask(leaver, '/hid capacity schedule daily 17:30', slack.dmWith(leaver));
    await ask(first, '/hid alert subscribe', slack.addChannel({ name: 'merger', private: true }));
    await ask(security, '/hid access unlink @leaver');

    const list = await type(second, '/hid alert subscriptions');
    expect(textOf(list)).toMatch(/#storage-ops: all alerts.*Set by storage-admin-1/);
    expect(textOf(list)).toMatch(/leaver's DM: all critical alerts.*leaver's DM: the capacity report/s);
    expect(choices(list)).toEqual([
      'Alerts in #storage-ops',
      expect.stringMatching(/^Alerts in storage-admin-1's channel \w+$/),
      "Alerts in leaver's DM",
      "Report in leaver's DM",
    ]);
    for (const choice of choices(list)) await second.select(list, choice).then(() => pass(2));
    expect(await ask(second, '/hid alert subscriptions')).toContain('No subscriptions');
    expect(titles(slack.dmWith(first))).toEqual(
      Array(2).fill(expect.stringContaining('storage-admin-2 has stopped what you set up')),
    );
  });

  test("someone who is no administrator sees nobody else's DM, and is offered nothing to end", async () => {
    const { ask, type, linkedPerson, slack, first, hid } = await startWorld({ hid: { dialect: 'current' } });
    hid.addMapping('noc', 'MonitoringRole');
    const watcher = await linkedPerson('watcher', 'noc');
    await ask(first, '/hid alert subscribe');
    await ask(first, '/hid alert subscribe --level critical', slack.dmWith(first));
    const list = await type(watcher, '/hid alert subscriptions');
    expect(textOf(list)).toMatch(/^Subscriptions\n#storage-ops: all alerts. Set by storage-admin-1.\n1 subscription\b/);
    expect(choices(list)).toEqual([]);
  });

  test('a subscription or a report that replaces another says what that was', async () => {
    const { ask, type, click, first, second } = await onCallWorld();
    const answer = await type(second, '/hid alert subscribe --kind capacity');
    expect(textOf(answer)).toContain("This replaces storage-admin-1's subscription to all alerts, mentioning @oncall");
    await click(second, answer, 'Change it back');
    await second.modal?.submit();
    expect(await ask(first, '/hid alert subscriptions')).toContain('all alerts, mentioning @oncall');

    await ask(first, '/hid capacity schedule daily 17:30');
    expect(await ask(second, '/hid capacity schedule monday 09:00')).toMatch(
      /This replaces storage-admin-1's report .*17:30/,
    );
    expect(await ask(second, '/hid capacity schedule monday 09:00 --channel C0123')).toContain('only goes with off');
  });
});
