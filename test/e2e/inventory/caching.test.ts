import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { MINUTE } from '../../../src/runtime/clock.ts';
import { GiB } from '../../../src/text/sizes.ts';
import { releasableHold } from '../../support/releasable-hold.ts';
import { startWorld, textOf, type World } from '../../support/world.ts';

const VOLUMES = /^\/v1\/storage-systems\/410395\/volumes$/;
const LIST = '/hid volume list --system 410395 --match ora_';

const listsRead = ({ hid }: World) =>
  hid.requests.filter(({ method, path }) => method === 'GET' && VOLUMES.test(path)).length;

/** A world whose first system lists 5,000 more volumes. */
async function largeWorld() {
  const world = await startWorld();
  const more = Array.from({ length: 5000 }, (_, place) => ({ volumeId: 1000 + place, label: 'bulk', size: GiB }));
  const listed = z.object({ volumes: z.array(z.unknown()) });
  const rewrite = (body: unknown) => ({ volumes: [...listed.parse(body).volumes, ...more] });
  const lengthen = () => world.hid.inject({ method: 'GET', path: VOLUMES, times: Infinity, fault: { rewrite } });
  let shorten = lengthen();
  return {
    ...world,
    /** Keeps HID's next list, as it is when asked for, on its way until the returned function is called. */
    holdNextList() {
      const { hold, release } = releasableHold();
      shorten();
      world.hid.inject({ method: 'GET', path: VOLUMES, fault: { hold, when: 'after' } });
      shorten = lengthen();
      return release;
    },
  };
}

describe('the inventory', () => {
  test('100 people who ask for one cold list cost HID one call', async () => {
    const world = await startWorld({ linkedByCommand: true });
    const members = Array.from({ length: 100 }, (_, place) => world.slack.addPerson({ name: `reader-${place}` }));
    world.slack.addUserGroup({ handle: 'readers', members });
    await world.ask(world.security, '/hid access link @readers san-ops');
    await world.pass(5);

    await Promise.all(members.map((person) => person.type(world.channel, `${LIST}old`)));
    await world.clock.settle();

    for (const { ephemerals } of members) expect(ephemerals.map(textOf).join()).toContain('1 volume ·');
    expect(listsRead(world)).toBe(1);
  });

  test('a long list shows its age, and is read again behind the answer', async () => {
    const world = await largeWorld();
    await world.ask(world.first, LIST);
    world.hid.addVolume({ label: 'ora_new', pool: 'gold-1', size: GiB });
    await world.pass(45);
    expect(await world.ask(world.first, `${LIST}new`)).toMatch(/^No volumes.*As of 45 seconds ago/s);
    expect(listsRead(world)).toBe(1);

    await world.pass(75);
    const release = world.holdNextList();
    expect(await world.ask(world.first, `${LIST}new`)).toMatch(/^No volumes.*As of 2 minutes ago/s);
    release();

    await expect.poll(() => world.ask(world.first, `${LIST}new`)).toContain('1 volume ·');
    expect(listsRead(world)).toBe(2);
  });

  test("Refresh asks HID at once, and nobody else waits for one person's, or two people's", async () => {
    const world = await largeWorld();
    const { first, second, security, slack, channel } = world;
    const lists = [await world.type(first, `${LIST}new`), await world.type(second, `${LIST}new`)] as const;
    world.hid.addVolume({ label: 'ora_new', pool: 'gold-1', size: GiB });

    const releases = [];
    for (const [person, list] of [
      [first, lists[0]],
      [second, lists[1]],
    ] as const) {
      releases.push(world.holdNextList());
      await person.click(list, 'Refresh');
      await expect.poll(() => listsRead(world)).toBe(1 + releases.length);
    }
    await security.type(channel, `${LIST}old`);
    await slack.waitFor(() => security.ephemerals.some(({ text }) => text.includes('ora_old')));
    for (const release of releases) release();
    await world.clock.settle();

    for (const list of lists) expect(textOf(list)).toContain('1 volume ·');
  });

  test("the bot's own change shows in the next list, even if an older read of it ends later", async () => {
    const world = await largeWorld();
    await world.ask(world.first, LIST);
    await world.pass(61);
    const release = world.holdNextList();
    await world.ask(world.first, LIST);
    await expect.poll(() => listsRead(world)).toBe(2);

    await world.carryOut('/hid volume rename 410395:0 ora_renamed');
    expect(await world.ask(world.second, `${LIST}renamed`)).toContain('1 volume ·');
    release();
    await world.pass(1);
    expect(await world.ask(world.second, `${LIST}renamed`)).toContain('1 volume ·');
  });

  test('neither a plan nor the check before sending trusts a cached list', async () => {
    const world = await largeWorld();
    await world.ask(world.first, LIST);
    world.hid.resizeVolume('ora_tmp1', 200 * GiB);
    const plan = await world.type(world.first, '/hid volume expand ora_tmp1 --size +100GiB');
    expect(textOf(plan)).toContain('200 GiB → 300 GiB');

    await world.ask(world.first, LIST);
    world.hid.resizeVolume('ora_tmp1', 250 * GiB);
    await world.click(world.first, plan, 'Confirm');
    await world.pass(5);

    expect(textOf(world.card())).toContain('Things have changed');
    expect(world.hid.writes()).toEqual([]);
  });

  test('an idle bot reloads no list of volumes, and lets go of the one it has', async () => {
    const world = await largeWorld();
    await world.ask(world.first, LIST);
    for (let minutes = 0; minutes < 20; minutes++) {
      world.clock.jump(MINUTE);
      await world.clock.settle();
    }
    expect(listsRead(world)).toBe(1);

    expect(await world.ask(world.first, LIST)).not.toContain('As of');
    expect(listsRead(world)).toBe(2);
  });
});
