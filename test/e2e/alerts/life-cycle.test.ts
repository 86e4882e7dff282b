import { expect, test } from 'vitest';
import type { Message } from '../../../src/sandbox/slack/stand-in.ts';
import { loud, onCallWorld, quiet } from '../../support/alerts.ts';
import { buttonsOf, textOf } from '../../support/world.ts';

const FAN = 'fan on prod-g400 (410395)';
const fan = (level: 'warning' | 'critical') => ['410395', 'fan', { level, location: 'FAN1' }] as const;

test('one card goes from warning through critical, escalated, acknowledged and silenced to resolved', async () => {
  const world = await onCallWorld('--mention @oncall --escalate-after 15m --escalate-to @leads');
  const { ask, click, poll, pass, posted, card, oncall, leads, first, second, unlinked, hid } = world;
  hid.failPart(...fan('warning'));
  await poll();
  await poll(20);
  expect(posted()).toEqual([loud(`Warning: ${FAN}`)]);

  await click(first, card(), 'Acknowledge');
  hid.failPart(...fan('critical'));
  await poll();
  await poll(10);
  expect(posted()).toEqual([quiet('Acknowledged by storage-admin-1.'), loud(`Now critical: ${FAN}`, oncall)]);
  await poll();
  await poll(20);
  expect(posted()).toEqual([loud('nobody has acknowledged it in 15 minutes', leads)]);

  for (const label of ['Acknowledge', 'Silence'])
    expect(textOf(await click(unlinked, card(), label))).toContain('You are not linked');
  await click(second, card(), 'Acknowledge');
  await pass(5);
  expect(textOf(card())).toMatch(/^👀 Acknowledged: fan.*Acknowledged by: storage-admin-2/s);
  expect(await ask(first, '/hid alert acknowledge fan')).toContain('storage-admin-2 has already acknowledged it');

  await click(second, card(), 'Silence');
  await second.modal?.choose('For', '1 hour');
  await second.modal?.fill('Reason', 'part ordered');
  await second.modal?.submit();
  await pass(5);
  expect(textOf(card())).toMatch(/^🔕 Silenced: fan.*Silenced by: storage-admin-2, until .*: part ordered/s);
  expect(buttonsOf(card())).toEqual(['Unsilence']);

  hid.repairParts('410395', 'fan');
  await poll();
  expect(posted()).toEqual([quiet('Acknowledged by'), quiet('(part ordered)'), quiet('Resolved, after 1 hour.')]);
  expect(textOf(card())).toMatch(/^✅ Resolved: fan.*Was: .*Cleared: .*after 1 hour/s);
  expect(buttonsOf(card())).toEqual([]);
  const audit = await ask(first, '/hid audit list');
  expect(audit).toMatch(/storage-admin-2 .*Silence fan/);
  expect(audit).toMatch(/storage-admin-2 .*Acknowledge fan/);
});

test('flapping, on and off or between levels, rouses people once and then only moves the card', async () => {
  const { ask, poll, posted, card, titles, oncall, first, hid } = await onCallWorld();
  for (let flap = 0; flap < 6; flap++) {
    hid.repairParts('410395', 'fan');
    await poll();
    hid.failPart(...fan('critical'));
    await poll();
  }
  const [resolved, again] = [quiet('Resolved'), quiet('Firing again')];
  expect(posted()).toEqual([
    loud(FAN, oncall),
    resolved,
    loud('Firing again', oncall),
    resolved,
    again,
    resolved,
    again,
    resolved,
  ]);
  expect(textOf(card())).toContain('Came back: 5 times');

  for (let swing = 0; swing < 6; swing++) {
    if (swing === 1) await ask(first, '/hid alert acknowledge fan');
    for (const level of ['warning', 'critical'] as const) {
      hid.failPart(...fan(level));
      await poll();
    }
  }
  const swings = posted();
  expect(swings.filter((message) => message.loud)).toEqual([loud('Now critical', oncall)]);
  expect(swings).toHaveLength(8);
  expect(titles()).toEqual([`Acknowledged: ${FAN} (critical)`]);
});

test('what cannot be seen for three polls is told once, and again when it is back', async () => {
  const { poll, posted, oncall, hid } = await onCallWorld('--mention @oncall --kind capacity --level critical');
  const failing = (path: string) => hid.inject({ path, times: Infinity, fault: { status: 500 } });
  const cutOff = () => {
    hid.setAccessible('440712', false);
    return () => hid.setAccessible('440712', true);
  };
  for (const [begin, down, back] of [
    [() => failing('/monitoring'), 'Critical: HID is unreachable', 'HID is back, after 21 minutes'],
    [cutOff, 'Critical: 440712 is unreachable from HID', 'Resolved: 440712 is back'],
  ] as const) {
    const end = begin();
    await poll();
    await poll();
    expect(posted()).toEqual([]);
    await poll();
    await poll();
    expect(posted()).toEqual([loud(down, oncall)]);
    end();
    await poll();
    expect(posted()).toEqual([loud(back)]);
  }

  hid.failPart('410395', 'fan');
  for (const path of ['/hardware/fan', '/monitoring', '/hardware/fan']) {
    const end = failing(path);
    await poll();
    end();
  }
  expect(posted()).toEqual([loud("Warning: some of HID's alerts cannot be read")]);
  await poll();
  expect(posted()).toEqual([loud('can be read again')]);
});

test("a system's silence hides its new alerts, lets cards resolve, and announces what outlasts it", async () => {
  const { ask, click, poll, posted, cards, slack, oncall, first, hid } = await onCallWorld();
  hid.failPart('410395', 'battery');
  hid.failPart('410395', 'fan');
  await poll();
  await ask(first, '/hid alert silence --alert fan --for 10m --reason noisy');
  await ask(first, '/hid alert silence 410395 --for 1h --reason upgrade');
  await poll();
  posted();
  expect(await ask(first, '/hid alert silences')).toMatch(
    /every alert from 410395 +\d+ minutes +storage-admin-1 +upgrade/,
  );
  expect(await ask(first, '/hid alert unsilence --alert fan')).toMatch(/^Ended.*whole system is silenced/s);
  expect(textOf(await click(first, cards()[0] as Message, 'Unsilence'))).toContain('/hid alert unsilence 410395');

  hid.repairParts('410395', 'battery');
  hid.failPart('410395', 'cache');
  hid.failPart('440712', 'fan');
  await poll();
  expect(posted()).toEqual([quiet('Resolved'), loud('fan on dr-g600', oncall)]);
  expect(await ask(first, '/hid alert acknowledge fan')).toContain('Several alerts');
  expect(await ask(first, '/hid alert subscribe', slack.addChannel({ name: 'late' }))).toMatch(
    /1 alert firing now.*2 silenced alerts/s,
  );

  await poll(60);
  expect(posted()).toEqual([loud(`Still firing after the silence: ${FAN}`, oncall), loud('Critical: cache', oncall)]);
});

test('the form sets the terms, the list shows them, and neither a test nor an alert outside them pings', async () => {
  const { ask, type, click, poll, pass, posted, card, oncall, first, hid } = await onCallWorld();
  hid.failPart(...fan('warning'));
  await poll();
  await click(first, await type(first, '/hid alert subscriptions'), 'Change it');
  await first.modal?.choose('Kind', 'capacity');
  await first.modal?.fill('Escalate after', '30m');
  await first.modal?.submit();
  await pass(1);
  const terms = 'all capacity alerts, mentioning @oncall when critical, escalating after 30 minutes';
  expect(await ask(first, '/hid alert subscriptions')).toContain(`#storage-ops: ${terms}`);

  await ask(first, '/hid alert test');
  hid.failPart(...fan('critical'));
  await poll();
  expect(posted()).toEqual([loud(FAN), quiet('Now critical'), loud('Test alert')]);
  expect(textOf(card())).toContain(terms);

  hid.fillPool('gold-1', 85);
  await poll();
  await poll(30);
  expect(posted()).toEqual([loud('Critical: pool gold-1', oncall), loud('Escalated: pool gold-1', oncall)]);
});

test('pool and disk cards say what is affected, and go out even when that cannot be read', async () => {
  const { ask, click, poll, card, first, hid } = await onCallWorld();
  hid.fillPool('gold-1', 85);
  await poll();
  expect(textOf(card())).toMatch(
    /Used: 85% of 20 TiB.*warning at 70%, critical at 80%.*Growth: .*Largest volumes: vmfs_prod12.*depend on it: app-1/s,
  );
  await click(first, card(), 'Expand pool');
  expect(textOf(first.modal ?? card())).toMatch(/^Expand a pool\nPool gold-1 can take Gold .*\[ Show plan \]/s);

  const spare = hid.estate.disks.find((disk) => disk.systemId === '410395' && disk.spare);
  hid.failPart('410395', 'disk');
  await poll();
  expect(textOf(card())).toMatch(/Slot: HDD00-01\nParity group: 1-1\nPools on it: gold-1\nMatching spares: 2/);
  hid.failPart('410395', 'disk', { location: spare?.location ?? '' });
  await poll();
  expect(await ask(first, '/hid alert show HDD00-01')).toContain('Matching spares: 1');

  hid.inject({ path: /storage-systems\/\d+\/(disks|storage-pools|volumes)/, times: Infinity, fault: { status: 500 } });
  for (const fail of [() => hid.failPart('440712', 'disk'), () => hid.fillPool('silver-2', 85)]) {
    fail();
    await poll();
    expect(textOf(card())).toMatch(/^🔴 Critical: .* on dr-g600/);
    expect(textOf(card())).not.toMatch(/Parity group|Used:|Largest/);
  }
});
