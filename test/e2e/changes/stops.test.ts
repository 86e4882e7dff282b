import { describe, expect, test, vi } from 'vitest';
import { HOUR, MINUTE } from '../../../src/runtime/clock.ts';
import type { Message, Person } from '../../../src/sandbox/slack/stand-in.ts';
import { releasableHold } from '../../support/releasable-hold.ts';
import { buttonsOf, startWorld, textOf, type World } from '../../support/world.ts';

const idOf = (card: Message) =>
  /Change (\w+)/.exec(
    textOf(card)
      .split('\n')
      .findLast((line) => /^Change \w+/.test(line)) ?? '',
  )?.[1];

async function approved({ request, click, pass, first, second }: World, line: string) {
  const card = await request(first, line);
  await click(second, card, 'Approve');
  await pass(2);
  return card;
}

async function skip({ clock, pass }: World, ms: number) {
  clock.jump(ms);
  await pass();
}

/** Types while HID holds a call, when the bot cannot come to rest, and waits for the answer. */
async function typeMeanwhile({ channel }: World, person: Person, line: string) {
  const before = person.ephemerals.length;
  await person.type(channel, line);
  await vi.waitFor(() => expect(person.ephemerals.length).toBeGreaterThan(before), 20_000);
  return textOf(person.ephemerals.at(-1) as Message);
}

describe('with twelve deletes due and HID holding its replies', () => {
  async function backlog() {
    const world = await startWorld();
    const cards = [];
    for (let number = 1; number <= 12; number++)
      cards.push(await approved(world, `/hid volume delete build_cache${number} --at 10:00`));
    const { hold, release } = releasableHold();
    world.hid.inject({ method: 'DELETE', path: '/volumes/', times: Infinity, fault: { hold } });
    world.clock.jump(Date.parse('2026-03-02T10:00:00Z') - world.clock.now());
    await vi.waitFor(() => expect(world.hid.writes()).toHaveLength(8), 20_000);
    const sent = world.hid.writes().map(({ path }) => path.replace(/.*\//, ''));
    const waiting = cards.filter((_, index) => !sent.includes(String(world.hid.volume(`build_cache${index + 1}`)?.id)));
    const finish = async () => {
      release();
      await world.pass(60);
      return world.hid.writes().length;
    };
    return { world, waiting, finish };
  }

  test('reads are answered, and a freeze stops every delete that has not left', async () => {
    const { world, waiting, finish } = await backlog();
    expect(await typeMeanwhile(world, world.second, '/hid pool show gold-1')).toContain('Subscribed');
    expect(await typeMeanwhile(world, world.second, '/hid freeze on --until 4h --reason incident --yes')).toContain(
      'Confirmed',
    );
    expect(await finish()).toBe(8);
    expect(waiting.map(textOf)).toEqual(Array(4).fill(expect.stringMatching(/Waiting.*frozen/s)));
  });

  test('a lock, a cancel and an unlink each count at once', async () => {
    const { world, waiting, finish } = await backlog();
    const [locked, cancelled] = waiting as [Message, Message];
    const name = locked.text.replace(/.* /, '');
    expect(await typeMeanwhile(world, world.second, `/hid volume lock ${name} --yes`)).toContain(
      `Also pending on this: Delete ${name}`,
    );
    expect(await typeMeanwhile(world, world.second, `/hid change cancel ${idOf(cancelled)}`)).toContain('Stopped');
    expect(await typeMeanwhile(world, world.security, '/hid access unlink @storage-admin-1')).toContain('Unlinked');
    expect(await finish()).toBe(8);
    expect(waiting.map(textOf)).toEqual([
      expect.stringContaining(`${name} has been locked`),
      expect.stringContaining('Stopped by storage-admin-2'),
      ...Array(2).fill(expect.stringContaining('is no longer a Storage Administrator')),
    ]);
  });
});

test('a call that is waiting for a sign-in does not leave once a freeze is confirmed', async () => {
  const world = await startWorld({ linkedByCommand: true });
  const { hid, request, first, second, pass } = world;
  const card = await request(first, '/hid volume delete ora_old');
  const { hold, release } = releasableHold();
  hid.inject({ method: 'DELETE', path: '/volumes/', fault: { status: 401 } });
  hid.inject({ method: 'POST', path: '/tokens', fault: { hold } });
  await second.click(card, 'Approve');
  await vi.waitFor(
    () => expect(hid.requests.at(-1)).toMatchObject({ method: 'POST', path: '/v1/security/tokens' }),
    20_000,
  );
  await typeMeanwhile(world, second, '/hid freeze on --until 4h --reason incident --yes');
  release();
  await pass();
  expect(textOf(card)).toMatch(/Failed.*Not sent. Storage changes have been frozen/s);
  expect(hid.volume('ora_old')).toBeDefined();
});

test('a bulk change can be stopped between its calls', async () => {
  const world = await startWorld();
  const { hid, request, first, second, pass } = world;
  const card = await request(first, '/hid volume delete ora_tmp1 ora_tmp2 ora_tmp3');
  const { hold, release } = releasableHold();
  hid.inject({ method: 'DELETE', path: '/volumes/', fault: { hold } });
  await second.click(card, 'Approve');
  await vi.waitFor(() => expect(hid.writes()).toHaveLength(1), 20_000);
  expect(await typeMeanwhile(world, second, `/hid change cancel ${idOf(card)}`)).toContain('no more will be sent');
  release();
  await pass();
  expect(textOf(card)).toMatch(/Partly succeeded.*Not sent. storage-admin-2 stopped it/s);
  expect(hid.writes()).toHaveLength(1);
});

test('scheduled freezes overlap, begin while HID is down, and show in status and in plans', async () => {
  const world = await startWorld();
  const { request, ask, hid, first, second } = world;
  const freezes = [
    await request(first, '/hid freeze on --at 10:00 --until 12:00 --reason first'),
    await request(second, '/hid freeze on --at 11:00 --until 14:00 --reason second'),
  ];
  expect(await ask(first, '/hid status')).toMatch(
    /will be frozen from .*10:00.*: first.*will be frozen from .*11:00.*: second/s,
  );
  expect(await ask(first, '/hid volume delete ora_old --at 13:30 --dry-run')).toMatch(/will be frozen .*: second/);
  const card = await approved(world, '/hid volume delete ora_old --at 13:30');

  const mend = hid.inject({ times: Infinity, fault: 'reset' });
  await skip(world, HOUR);
  await skip(world, HOUR);
  mend();
  expect(freezes.map(({ text }) => text)).toEqual(Array(2).fill('Succeeded: Freeze storage changes'));
  await skip(world, 2 * HOUR + 31 * MINUTE);
  expect([textOf(card), hid.writes()]).toEqual([expect.stringMatching(/Waiting.*: second/s), []]);
  await skip(world, 30 * MINUTE);
  expect(card.text).toBe('Succeeded: Delete ora_old');
});

test("a freeze does not hold the removal of someone's access to a share", async () => {
  const { carryOut, ask, first } = await startWorld();
  await carryOut('/hid freeze on --until 4h --reason audit');
  expect(await ask(first, '/hid share delete engineering')).toContain('frozen');
  await carryOut('/hid share-access delete engineering Everyone');
});

test('whoever could approve a scheduled change sees it on the volume, and can stop it', async () => {
  const world = await startWorld();
  const { ask, click, pass, threadOf, linkedPerson, first, second, hid } = world;
  const card = await approved(world, '/hid volume delete ora_old --at 22:00');
  const pending = `Delete ora_old (scheduled, for 2026-03-02 22:00 UTC; change ${idOf(card)} by storage-admin-1)`;
  expect(await ask(second, '/hid volume show ora_old')).toContain(`Pending: ${pending}`);
  expect(await ask(second, '/hid volume attach ora_old --to db-3')).toContain(`Also pending on this: ${pending}`);

  for (const [name, group] of [
    ['platform', 'san-platform'],
    ['engineer', '--requester'],
  ] as const) {
    const person = await linkedPerson(name, group);
    expect(textOf(await click(person, card, 'Withdraw'))).toContain('Only a Storage Administrator can stop');
    expect(await ask(person, `/hid change cancel ${idOf(card)}`)).toContain('Only a Storage Administrator can stop');
  }
  await click(second, card, 'Withdraw');
  await pass();
  expect(textOf(card)).toContain('Stopped by storage-admin-2');
  expect(threadOf(card).at(-1)).toContain('storage-admin-2 stopped this change');
  expect(await ask(first, `/hid change cancel ${idOf(card)}`)).toContain('is already cancelled');
  await skip(world, 14 * HOUR);
  expect(hid.writes()).toEqual([]);
});

describe('a guard follows the effect', () => {
  test.each([
    'volume detach ora_redo1 --from db-1 --remove-zone',
    'server remove-wwpn db-1 10000090FA532100,10000090FA532101',
  ])('%s cannot cut off a volume that is locked, before or after approval', async (line) => {
    const world = await startWorld({ linked: 'to every role', hid: { dialect: '2.2' } });
    const card = await approved(world, `/hid ${line} --at 10:00`);
    await world.carryOut('/hid volume lock ora_redo2');
    expect(await world.ask(world.first, `/hid ${line}`)).toContain(
      'This may cut off a locked volume. ora_redo2 is locked',
    );
    await skip(world, HOUR);
    expect([textOf(card), world.hid.writes()]).toEqual([expect.stringContaining('ora_redo2 has been locked'), []]);
  });

  test.each([
    [
      'volume detach ora_redo1 --from db-1 --remove-zone',
      ({ hid }: World) => hid.attach('ora_old', 'db-1'),
      /share the zone was .* is now ora_old/,
    ],
    [
      'server add-wwpn db-1 10000090FA532102',
      ({ hid }: World) => hid.attach('ora_old', 'db-1'),
      /may reach was .* is now ora_old/,
    ],
    [
      'volume rename ora_old fresh',
      ({ hid }: World) => hid.addVolume({ label: 'fresh', pool: 'gold-1', size: 2 ** 30 }),
      /new warning: .*already has a volume named fresh/,
    ],
    [
      'volume expand ora_old --size +1G',
      ({ hid }: World) => hid.fillPool('gold-1', 85),
      /new warning: gold-1 would be past its critical/,
    ],
  ])('%s goes stale when it has more to warn of', async (line, meanwhile, reason) => {
    const world = await startWorld({ linked: 'to every role' });
    const card = await world.request(world.first, `/hid ${line} --at 10:00`);
    if (buttonsOf(card).includes('Approve')) await world.click(world.second, card, 'Approve');
    meanwhile(world);
    await skip(world, HOUR);
    expect([textOf(card), world.hid.writes()]).toEqual([expect.stringMatching(reason), []]);
  });

  test('a new WWPN is shown with the volumes that it may reach', async () => {
    const { ask, first } = await startWorld({ linked: 'to every role' });
    expect(await ask(first, '/hid server add-wwpn db-1 10000090FA532102')).toContain(
      'may reach 4 volumes: ora_redo1, ora_redo2',
    );
  });

  test('of two attaches that want one LUN on one server, one is sent', async () => {
    const world = await startWorld();
    const cards = [];
    for (const name of ['ora_tmp1', 'ora_tmp2'])
      cards.push(await world.request(world.first, `/hid volume attach ${name} --to db-3 --lun 9 --at 10:00`));
    await skip(world, HOUR);
    expect(cards.map(({ text }) => text.replace(/:.*/, '')).sort()).toEqual(['Stale', 'Succeeded']);
    expect(world.hid.writes()).toHaveLength(1);
  });

  test.each([
    ['at the console', ({ hid }: World) => hid.addVolume({ label: 'fresh', pool: 'gold-1', size: 200 * 2 ** 30 })],
    [
      'through the bot, under the same name',
      ({ carryOut }: World) => carryOut('/hid volume create ora_old --size 200G --pool gold-1'),
    ],
    [
      'later, and alike in every way',
      async (world: World) => {
        await skip(world, 15 * MINUTE);
        world.hid.addVolume({ label: 'ora_old', pool: 'gold-1', size: 200 * 2 ** 30, used: 2 ** 30 });
      },
    ],
  ])('a lock does not pass to the next volume with its id, made %s', async (_, create) => {
    const world = await startWorld();
    await world.carryOut('/hid volume lock ora_old');
    world.hid.removeVolume('ora_old');
    await create(world);
    expect(await world.ask(world.first, '/hid volume show 410395:16')).not.toContain('Locked');
    await world.carryOut('/hid volume delete 410395:16');
  });

  test('a lock stays through a rename, and while its system cannot be read', async () => {
    const world = await startWorld();
    await world.carryOut('/hid volume lock ora_old');
    Object.assign(world.hid.volume('ora_old') ?? {}, { label: 'ora_kept' });
    const mend = world.hid.inject({ path: '/storage-systems/410395', times: Infinity, fault: { status: 404 } });
    await skip(world, 15 * MINUTE);
    mend();
    expect(await world.ask(world.first, '/hid volume delete ora_kept')).toContain('ora_kept is locked');
  });
});

describe('an outcome is never guessed', () => {
  test.each(['{"error":"Service is starting"}', ''])(
    'a DELETE that is answered with 200 and %j is not a success',
    async (body) => {
      const world = await startWorld();
      world.hid.inject({ method: 'DELETE', path: '/volumes/', fault: { status: 200, body } });
      const card = await approved(world, '/hid volume delete ora_old');
      await world.pass();
      expect(textOf(card)).toMatch(/Outcome unknown.*neither a job nor a result.*the target is as it was/s);
    },
  );

  test('nor is a file write that is answered with an error in a 200', async () => {
    const world = await startWorld();
    world.hid.inject({
      method: 'DELETE',
      path: '/file/',
      fault: { status: 200, body: '{"error":"Service is starting"}' },
    });
    const card = await approved(world, '/hid share delete engineering');
    await world.pass();
    expect(card.text).toMatch(/^Outcome unknown/);
  });

  test('with no job, a delete has succeeded if its volume is gone', async () => {
    const world = await startWorld();
    const finishSilently = () => {
      world.clock.jump(10_000);
      world.hid.forgetJobs();
      return {};
    };
    world.hid.inject({ method: 'DELETE', path: '/volumes/', fault: { rewrite: finishSilently } });
    const card = await world.carryOut('/hid volume delete ora_old');
    expect(textOf(card)).not.toContain('HID job');
  });

  test('a job that never ends is told of, expires what waits for it, and can be let go', async () => {
    const world = await startWorld({ hid: { stepMs: 1000 * HOUR } });
    const { request, click, ask, pass, threadOf, linkedPerson, first, second, hid } = world;
    const stuck = await request(first, '/hid volume expand ora_old --size +1G');
    const queued = await request(first, '/hid volume rename ora_old other');
    await skip(world, 15 * MINUTE);
    await skip(world, 46 * MINUTE);
    expect(threadOf(stuck).filter((reply) => reply.includes('unusually long'))).toHaveLength(1);
    expect(textOf(queued)).toMatch(/Expired.*It waited an hour for change/s);

    const platform = await linkedPerson('platform', 'san-platform');
    expect(await ask(platform, `/hid change unfollow ${idOf(stuck)}`)).toContain('Only a Storage Administrator can');
    await click(second, stuck, 'Stop following');
    await pass();
    expect(textOf(stuck)).toMatch(/Outcome unknown.*storage-admin-2 stopped following its job/s);
    await request(first, '/hid volume rename ora_old other');
    await pass();
    expect(hid.writes()).toHaveLength(2);
  });

  test('a bulk delete stops at a refused call', async () => {
    const world = await startWorld();
    world.hid.inject({ method: 'DELETE', path: '/volumes/18', fault: { status: 409 } });
    const card = await approved(world, '/hid volume delete ora_tmp1 ora_tmp2 ora_tmp3');
    await world.pass();
    expect(textOf(card)).toMatch(/Partly succeeded.*ora_tmp3: Not sent/s);
    expect(world.hid.writes()).toHaveLength(2);
  });

  test('checking an old change again leaves its retry alone', async () => {
    const world = await startWorld();
    world.hid.inject({ method: 'DELETE', path: '/volumes/', fault: 'reset' });
    const old = await approved(world, '/hid volume delete ora_old');
    await world.pass();
    const retry = await world.request(world.first, '/hid volume delete ora_old');
    await world.click(world.first, old, 'Check again');
    await world.pass();
    await world.click(world.second, retry, 'Approve');
    await world.pass();
    expect([old.text, retry.text]).toEqual(['Outcome unknown: Delete ora_old', 'Succeeded: Delete ora_old']);
  });
});

describe('with the wall clock stepped back an hour', () => {
  test('someone who has been made a guest cannot approve', async () => {
    const { request, click, ask, clock, first, second, hid } = await startWorld({ linkedByCommand: true });
    const card = await request(first, '/hid volume delete ora_old');
    await ask(second, '/hid whoami');
    clock.step(-HOUR);
    second.profile.guest = true;
    expect(textOf(await click(second, card, 'Approve'))).toContain('is a guest');
    expect(hid.writes()).toEqual([]);
  });

  test('a change that was waiting goes on, and one that is scheduled keeps its time', async () => {
    const { request, pass, clock, first, hid } = await startWorld({ hid: { stepMs: 20_000 } });
    await request(first, '/hid volume expand ora_tmp1 --size +1G --at 09:02');
    hid.failNextJob({ cause: 'The pool is blocked.' });
    await request(first, '/hid volume expand ora_old --size +1G');
    await request(first, '/hid volume rename ora_old other');
    clock.step(-HOUR);
    await pass(180);
    expect(hid.writes().map(({ body }) => Object.keys(Object(body)))).toEqual([['capacityInBytes'], ['label']]);
  });
});
