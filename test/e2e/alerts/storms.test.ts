import { expect, test } from 'vitest';
import { loud, onCallWorld, quiet } from '../../support/alerts.ts';
import { textOf, type World } from '../../support/world.ts';

function failDisks({ hid }: World, level: 'warning' | 'critical', from: number, to: number) {
  for (let n = from; n < to; n++) hid.failPart(n % 2 ? '440712' : '410395', 'disk', { level, location: `HDD9-${n}` });
}

test('500 alerts are one message at each turn, and hold up nothing else', async () => {
  const world = await onCallWorld('--mention @oncall --escalate-after 15m');
  const { ask, type, click, request, poll, pass, posted, card, clock, slack, oncall, first, second, hid } = world;
  const capacity = slack.addChannel({ name: 'capacity' });
  await type(first, '/hid alert subscribe --kind capacity', capacity);
  await type(first, '/hid alert subscribe --kind hardware --mention @oncall --escalate-after 15m');
  const deletion = await request(first, '/hid volume delete ora_old');

  failDisks(world, 'warning', 0, 500);
  hid.fillPool('gold-1', 75);
  clock.jump(300_000);
  await clock.settle();
  const digest = card();
  await click(second, deletion, 'Approve');
  await pass(10);
  expect(deletion.text).toBe('Succeeded: Delete ora_old');
  expect(posted().filter((message) => message.loud)).toEqual([loud('Delete ora_old'), loud('500 alerts at once')]);
  expect(textOf(digest)).toMatch(/dr-g600 \(440712\) +disk +0 +250 +0\nprod-g400 \(410395\) +disk +0 +250/);
  expect(textOf(await click(first, digest, 'Show all'))).toMatch(/Warning +disk HDD9-0 .*of 500 alerts/s);
  expect(textOf(card(capacity))).toContain('Largest volumes');

  failDisks(world, 'critical', 0, 500);
  await poll();
  await poll(15);
  expect(posted()).toEqual([loud('500 alerts now critical', oncall), loud('500 alerts escalated', oncall)]);

  await ask(first, '/hid alert acknowledge HDD9-7');
  await click(second, digest, 'Acknowledge');
  await ask(first, `/hid alert silence --alert ${/Digest (\w+)/.exec(textOf(digest))?.[1]} --for 1h --reason shelf`);
  await poll(60);
  for (const system of ['410395', '440712']) hid.repairParts(system, 'disk');
  await poll();
  expect(posted()).toEqual([
    quiet('Acknowledged by storage-admin-1: disk HDD9-7 on dr-g600'),
    quiet('499 alerts acknowledged by storage-admin-2'),
    quiet('500 alerts silenced by storage-admin-1 until'),
    loud('500 alerts still firing after the silence', oncall),
    quiet('500 alerts resolved'),
  ]);
  expect(digest.text).toBe('Resolved: 500 alerts');
});

test('a few cards each keep their history, and news for many cards is one message that still pings', async () => {
  const world = await onCallWorld();
  const { poll, posted, oncall, hid } = world;
  failDisks(world, 'warning', 0, 8);
  await poll();
  posted();
  failDisks(world, 'critical', 0, 8);
  await poll();
  expect(posted()).toEqual(Array(8).fill(loud('Now critical: disk', oncall)));

  failDisks(world, 'critical', 8, 12);
  await poll();
  posted();
  for (const system of ['410395', '440712']) hid.repairParts(system, 'disk');
  await poll();
  failDisks(world, 'critical', 0, 20);
  await poll();
  expect(posted()).toEqual([
    loud('12 alerts resolved'),
    loud('8 alerts at once', oncall),
    loud('12 alerts firing again', oncall),
  ]);
});
