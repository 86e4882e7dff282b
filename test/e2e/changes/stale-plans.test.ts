import { describe, expect, test, vi } from 'vitest';
import { replanAndCompare } from '../../../src/changes/send/last-checks.ts';
import { GiB } from '../../../src/text/sizes.ts';
import { buttonsOf, startWorld, textOf, type World } from '../../support/world.ts';

const DELETE = '/hid volume delete ora_old';

/** Asks for a delete, lets something happen while it awaits approval, and approves it. */
async function approvedAfter(world: World, meanwhile: (world: World) => unknown) {
  const card = await world.request(world.first, DELETE);
  await meanwhile(world);
  await world.click(world.second, card, 'Approve');
  await world.pass();
  return card;
}

function replace({ hid }: World, label: string, used: number) {
  const { id } = hid.volume('ora_old');
  hid.removeVolume('ora_old');
  expect(hid.addVolume({ label, pool: 'gold-1', size: 200 * GiB, used }).id).toBe(id);
}

describe('a target that is no longer the one shown', () => {
  test.each<[string, (world: World) => unknown, string | RegExp]>([
    ['its id was reused', (world) => replace(world, 'payroll', GiB), 'volume 16 was ora_old, and is now payroll'],
    ['its id, name and size were reused', (world) => replace(world, 'ora_old', 0), 'held data, and is now empty'],
    ['it was resized', ({ hid }) => hid.resizeVolume('ora_old', 300 * GiB), /was 200 GiB .* is now 300 GiB/],
    ['it was renamed', ({ hid }) => Object.assign(hid.volume('ora_old'), { label: 'keep' }), 'is now keep'],
    ['it was attached', ({ hid }) => hid.attach('ora_old', 'db-3'), 'ora_old is attached to db-3'],
    ['it is gone', ({ hid }) => hid.removeVolume('ora_old'), /no volume.*16/i],
  ])('is left alone when %s, and the card says so', async (_, meanwhile, difference) => {
    const world = await startWorld();
    const card = await approvedAfter(world, meanwhile);
    expect(textOf(card)).toMatch(/Stale: Delete ora_old.*nothing was sent to HID/s);
    expect(textOf(card)).toMatch(difference);
    expect([buttonsOf(card), world.hid.writes()]).toEqual([['Plan again'], []]);
    expect(world.slack.thread(card).map(({ pings }) => pings)).toEqual([[world.first.id]]);
  });

  test('is told from its twin when it was deleted and made again through the bot', async () => {
    const world = await startWorld();
    const { request, pass, first, hid } = world;
    hid.volume('ora_old').used = 0;
    const card = await approvedAfter(world, async () => {
      await approvedAfter(world, () => {});
      await request(first, '/hid volume create ora_old --size 200G --pool gold-1');
      await pass();
    });
    expect(textOf(card)).toMatch(/Stale: .*has acted on volume 410395:16 since this was planned/s);
    expect([hid.volume('ora_old')?.id, hid.writes().length]).toEqual([16, 2]);
  });

  test('is seen although the cache still has the old one', async () => {
    const world = await startWorld();
    const card = await approvedAfter(world, async ({ ask, first, hid }) => {
      await ask(first, '/hid volume show ora_old');
      hid.resizeVolume('ora_old', 300 * GiB);
      expect(await ask(first, '/hid volume show ora_old')).toContain('200 GiB');
    });
    expect([card.text, world.hid.writes()]).toEqual(['Stale: Delete ora_old', []]);
  });

  test('can be planned again, as it is now, and needs a new approval', async () => {
    const world = await startWorld();
    const { click, pass, card, first, second, hid } = world;
    const stale = await approvedAfter(world, () => hid.resizeVolume('ora_old', 300 * GiB));
    const plan = await click(first, stale, 'Plan again');
    expect(textOf(plan)).toMatch(/Plan: Delete ora_old.*300 GiB/s);
    await click(first, plan, 'Confirm');
    await pass();
    expect([card().text, hid.writes()]).toEqual(['Awaiting approval: Delete ora_old', []]);
    await click(second, card(), 'Approve');
    await pass();
    expect([stale.text, card().text]).toEqual(['Stale: Delete ora_old', 'Succeeded: Delete ora_old']);
  });
});

test('growth in used space is no difference', async () => {
  const card = await approvedAfter(await startWorld(), ({ hid }) => {
    hid.volume('ora_old').used += 10 * GiB;
  });
  expect(card.text).toBe('Succeeded: Delete ora_old');
});

describe.each([
  ['asked for', 0],
  ['approved', 1],
])('nothing is sent when the person who %s it', (part, index) => {
  const NO_LONGER = 'is no longer a Storage Administrator';
  test.each<[string, (world: World, person: World['first']) => unknown, string]>([
    ['has lost the role in HID', ({ hid }, { name }) => hid.removeMapping(`${name}-group`), NO_LONGER],
    ['was unlinked', ({ ask, security }, { name }) => ask(security, `/hid access unlink @${name}`), NO_LONGER],
    ['was deactivated', (_, { profile }) => Object.assign(profile, { deactivated: true }), 'is deactivated'],
  ])('%s', async (_, lose, words) => {
    const world = await startWorld({ settings: { HIDBOT_APPROVALS: '2' } });
    const { request, click, pass, linkedPerson, second, hid } = world;
    for (const name of ['asker', 'approver']) hid.addMapping(`${name}-group`, 'StorageAdministrator');
    await pass(31);
    const people = [await linkedPerson('asker', 'asker-group'), await linkedPerson('approver', 'approver-group')];
    const card = await request(people[0], DELETE);
    await click(people[1], card, 'Approve');

    await lose(world, people[index]);
    await click(second, card, 'Approve');
    await pass();
    expect(textOf(card)).toMatch(new RegExp(`Stale: .*${people[index].name}, who ${part} this, ${words}`, 's'));
    expect(hid.writes()).toEqual([]);
  });
});

describe.each([
  ['HID is down', /./],
  ["one server's volumes cannot be listed", /servers\/3\/.*volumes/],
  ['the roles cannot be read', /group-mappings/],
])('when the last checks cannot be made because %s', (_, path) => {
  async function blocked() {
    const world = await startWorld({ linkedByCommand: true });
    const plan = await world.type(world.first, '/hid volume attach ora_old --to db-1');
    const recover = world.hid.inject({ path, times: Infinity, fault: { status: 503 } });
    await world.click(world.first, plan, 'Confirm');
    await world.pass();
    expect(textOf(world.card())).toContain('Nothing has been sent: the last checks could not be made');
    expect(world.hid.writes()).toEqual([]);
    return { ...world, recover };
  }

  test('the change waits, and goes once they can', async () => {
    const { recover, pass, card, hid } = await blocked();
    recover();
    await pass();
    expect([card().text, hid.writes().length]).toEqual(['Succeeded: Attach ora_old to db-1', 1]);
  });

  test('it gives up after two minutes, for good', async () => {
    const { recover, pass, card, hid } = await blocked();
    await pass(120);
    recover();
    await pass(60);
    expect(textOf(card())).toMatch(/Failed: .*could not be made, so nothing was sent/s);
    expect([buttonsOf(card()), hid.writes()]).toEqual([['Plan again'], []]);
  });
});

test("a fault of the bot's own during a check is logged, and counts as doubt", async () => {
  const error = vi.fn();
  const pipeline = { log: { error }, planner: { replan: () => Promise.reject(new TypeError('broken')) } };
  expect(await replanAndCompare(pipeline as never, { status: {} } as never)).toMatchObject({ found: 'doubt' });
  expect(error).toHaveBeenCalledOnce();
});

describe('two changes to one resource never run together', () => {
  test('when they are confirmed at the same moment', async () => {
    const { type, pass, cards, first, second, hid } = await startWorld({ hid: { stepMs: 30_000 } });
    const grow = await type(first, '/hid volume expand ora_old --size +100G');
    const rename = await type(second, '/hid volume rename ora_old keep');
    await Promise.all([first.click(grow, 'Confirm'), second.click(rename, 'Confirm')]);
    await vi.waitUntil(() => [grow, rename].every((plan) => textOf(plan).startsWith('Confirmed')), 20_000);
    await pass();
    expect(cards().map(textOf).join()).toMatch(/Waiting for change \w+, which is acting on volume 410395:16/);
    await pass(60);
    expect(
      cards()
        .map(({ text }) => text.split(':')[0])
        .sort(),
    ).toEqual(['Stale', 'Succeeded']);
    expect(hid.writes()).toHaveLength(1);
  });

  test('but the second goes on when the first has failed', async () => {
    const { request, pass, first, hid } = await startWorld({ hid: { stepMs: 10_000 } });
    hid.failNextJob({ cause: 'The array is busy.' });
    await request(first, '/hid volume expand ora_old --size +100G');
    const card = await request(first, '/hid volume rename ora_old keep');
    expect(hid.writes()).toHaveLength(1);
    await pass(30);
    expect(card.text).toBe('Succeeded: Rename ora_old to keep');
  });

  test('when the first has made the volume, and has yet to attach it', async () => {
    const { request, click, pass, first, second, hid } = await startWorld({ hid: { stepMs: 30_000 } });
    await request(first, '/hid volume create logs --size 1G --pool gold-1 --attach db-1');
    await pass(35);
    const card = await request(first, '/hid volume delete logs');
    await click(second, card, 'Approve');
    await pass(60);
    expect([card.text, hid.writes().length]).toEqual(['Stale: Delete logs', 1]);
  });

  test('when the job of the first is found by Check again', async () => {
    const { request, click, pass, first, hid } = await startWorld({ hid: { stepMs: 60_000 } });
    hid.inject({ method: 'POST', path: '/volumes/', fault: 'lose-reply' });
    const recover = hid.inject({ path: '/jobs', times: Infinity, fault: { status: 503 } });
    const lost = await request(first, '/hid volume expand ora_old --size +100G');
    await pass();
    recover();
    await click(first, lost, 'Check again');
    const card = await request(first, '/hid volume rename ora_old keep');
    await pass();
    expect(textOf(card)).toContain('Waiting for change');
    expect(hid.writes()).toHaveLength(1);
  });
});

describe('several volumes are one plan and one approval', () => {
  const THREE = '/hid volume delete ora_tmp1 ora_tmp2 ora_tmp3';

  test.each([
    [THREE, /ora_tmp1 +failed\n.*ora_tmp2 +succeeded\n.*ora_tmp3 +succeeded/, 3],
    ['/hid volume detach ora_redo1 ora_redo2 --from db-1', /redo1 from db-1 +failed\n.*redo2 from db-1 +succeeded/, 2],
  ])('with a result for each: %s', async (line, results, calls) => {
    const { request, click, pass, cards, threadOf, first, second, hid } = await startWorld();
    const card = await request(first, line);
    hid.failNextJob({ cause: 'The volume is busy.' });
    await click(second, card, 'Approve');
    await pass();
    expect(textOf(card)).toMatch(/Partly succeeded.*The volume is busy/s);
    expect(threadOf(card).at(-1)).toMatch(results);
    expect([cards().length, hid.writes().length]).toEqual([1, calls]);
  });

  test('and none is touched when one has changed', async () => {
    const { request, click, pass, first, second, hid } = await startWorld();
    const card = await request(first, THREE);
    hid.attach('ora_tmp3', 'db-3');
    await click(second, card, 'Approve');
    await pass();
    expect(textOf(card)).toMatch(/Stale: .*ora_tmp3 is attached to db-3/s);
    expect(hid.writes()).toEqual([]);
  });
});

test('a job that HID calls failed has partly succeeded if one of its children worked', async () => {
  const { request, pass, first, hid } = await startWorld();
  const rewrite = (body) => JSON.parse(JSON.stringify(body).replaceAll('"SUCCESS_WITH_ERRORS"', '"FAILED"'));
  hid.inject({ path: '/v1/jobs', times: Infinity, fault: { rewrite } });
  hid.failNextJob({ cause: 'No LUN is free.', child: 1 });
  const card = await request(first, '/hid volume attach ora_tmp1 ora_tmp2 --to db-3');
  await pass();
  expect(textOf(card)).toMatch(/Partly succeeded: Attach.*No LUN is free/s);
});
