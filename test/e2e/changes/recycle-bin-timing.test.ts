import { describe, expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../../src/runtime/clock.ts';
import { attachmentsOf } from '../../support/attachments.ts';
import { releasableHold } from '../../support/releasable-hold.ts';
import { retired, takeHidDown } from '../../support/retirements.ts';
import { startWorld, textOf } from '../../support/world.ts';

type Retired = Awaited<ReturnType<typeof retired>>;

describe.for(['2015', 'current'] as const)('with %s down', (dialect) => {
  const stops: Record<string, (world: Retired) => Promise<unknown>> = {
    async 'the Recover button'({ click, slack, retirement, second }) {
      const plan = await click(second, slack.thread(retirement).at(-1), 'Recover');
      expect(textOf(plan)).toContain('This only stops the delete of ora_redo1, and attaches nothing.');
      await click(second, plan, 'Confirm');
    },
    'volume recover': ({ request, second }) => request(second, '/hid volume recover ora_redo1'),
    'volume lock': ({ request, second }) => request(second, '/hid volume lock ORA_REDO1'),
    "an approver's Withdraw": ({ click, retirement, second }) => click(second, retirement, 'Withdraw'),
    'change cancel': ({ ask, retirement, second }) =>
      ask(second, `/hid change cancel ${textOf(retirement).match(/^Change (\w+)/m)[1]}`),
  };

  test.for(Object.keys(stops))('%s saves a retired volume, also after a restart', async (how) => {
    const world = await retired('ora_redo1 --for 2h', { hid: { dialect } });
    const { retirement, before, deletes, skip, pass, restart, carryOut, hid } = world;
    const mend = takeHidDown(hid);
    await restart();
    await skip(HOUR);
    await stops[how](world);
    await pass();
    expect(retirement.text).toMatch(/^(Cancelled|Partly succeeded)/);
    mend();
    for (const wait of [HOUR, 2 * HOUR, DAY]) await skip(wait);
    expect(deletes()).toEqual([]);
    await carryOut('/hid volume recover ora_redo1');
    expect(attachmentsOf(hid, 'db-1')).toEqual(before);
  });
});

describe('a stop without HID', () => {
  test('is open only to whoever had the role, and opens nothing else', async () => {
    const { ask, type, form, skip, linkedPerson, first, second, security, hid } = await retired('ora_old');
    const platform = await linkedPerson('platform-admin', 'san-platform');
    takeHidDown(hid);
    await skip(HOUR);
    expect(await ask(platform, '/hid volume recover ora_old')).toContain('cannot be checked');
    for (const line of ['volume list', 'volume unlock ora_old', 'volume delete ora_tmp1', 'freeze off'])
      expect(await ask(first, `/hid ${line}`), line).toContain('Your roles cannot be checked');

    await (await form(first, '/hid freeze on --until 2h --reason audit --form')).submit();
    expect(textOf(first.modal)).toContain('Plan: Freeze');
    expect(await ask(first, '/hid freeze on --at 2h --until 4h --reason audit --yes')).toMatch(/^Confirmed/);
    await type(security, `/hid access unlink @${second.name}`);
    expect(await ask(second, '/hid volume recover ora_old')).toContain('You are not linked');
  });

  test("cannot withdraw someone else's freeze", async () => {
    const { request, click, skip, first, second, hid } = await startWorld();
    const freeze = await request(first, '/hid freeze on --at 2h --until 4h --reason audit');
    takeHidDown(hid);
    await skip(MINUTE);
    expect(textOf(await click(second, freeze, 'Withdraw'))).toContain('cannot be checked just now, so it stands');
  });

  test('needs no array either', async () => {
    const { request, retirement, pass, first, hid } = await retired('ora_redo1 ora_old');
    hid.setAccessible('410395', false);
    await request(first, '/hid volume recover ora_redo1');
    await request(first, '/hid volume lock ora_old');
    await pass();
    expect(textOf(retirement)).toContain('No volume is left to delete');
  });

  test('does not wait for a HID that hangs', async () => {
    const { retirement, skip, pass, clock, second, channel, hid } = await retired('ora_old');
    await skip(MINUTE);
    const { hold, release } = releasableHold();
    const mend = hid.inject({ path: /domains|volumes/, times: Infinity, fault: { hold } });
    await second.type(channel, '/hid volume recover ora_old --yes');
    const afterAMoment = () => {
      clock.jump(500);
      return retirement.text;
    };
    await expect.poll(afterAMoment, { timeout: 30_000 }).toMatch(/^Cancelled/);
    mend();
    release();
    await pass();
  });

  test('keeps a lock through a rename while another array is down', async () => {
    const { request, carryOut, ask, skip, cards, slack, first, hid } = await startWorld();
    hid.setAccessible('440712', false);
    await request(first, '/hid volume lock ora_old');
    const rename = '/hid volume rename ora_old archived --system 410395';
    expect(await ask(first, rename)).toContain('It is locked by its name');
    await skip(MINUTE);
    await carryOut(rename);
    hid.setAccessible('440712', true);
    await skip(MINUTE);
    expect([await ask(first, '/hid volume delete archived'), cards(slack.dmWith(first))]).toEqual([
      expect.stringContaining('archived is locked'),
      [],
    ]);
  });

  test('locks the volume that has the name now, and not one that had it', async () => {
    const { request, carryOut, ask, skip, first, hid } = await retired('ora_old ora_tmp1');
    await carryOut('/hid volume recover ora_old');
    await carryOut('/hid volume rename ora_old older');
    await carryOut('/hid volume create ora_old --size 1G --pool gold-1');
    const mend = takeHidDown(hid);
    await request(first, '/hid volume lock ora_old');
    mend();
    await skip(MINUTE);
    expect((await ask(first, '/hid volume list --locked')).match(/^(ora_old|older)/gm)).toEqual(['ora_old']);
  });

  test('locks a name that hidbot has no record of, and says so if HID has no such volume', async () => {
    const { request, ask, skip, cards, slack, first, hid } = await startWorld();
    await ask(first, '/hid whoami');
    const mend = takeHidDown(hid);
    await request(first, '/hid volume lock ora_old ora_typo --reason "legal hold"');
    expect(await ask(first, '/hid volume lock ora_tmp*')).toContain('Give whole names');
    mend();
    expect(await ask(first, '/hid volume delete ora_old')).toContain('ora_old is locked');

    await skip(MINUTE);
    hid.volume('ora_old').label = 'renamed';
    expect(await ask(first, '/hid volume delete renamed')).toContain('renamed is locked');
    expect(cards(slack.dmWith(first)).map(({ text }) => text)).toEqual([
      'Your lock on ora_typo is gone, because HID has no volume of that name.',
    ]);
  });
});

async function inFirstBatchOfDeletes() {
  const world = await retired('build_cache* web_content1..12 --for 1h');
  world.clock.jump(HOUR);
  await world.clock.settle();
  expect(world.deletes()).toHaveLength(50);
  return world;
}

describe('while some deletes are under way', () => {
  test('Recover saves the rest, and says for which it is too late', async () => {
    const { retirement, deletes, click, skip, pass, slack, second, hid } = await inFirstBatchOfDeletes();
    const reply = slack.thread(retirement).findLast((message) => textOf(message).includes('[ Recover ]'));
    const plan = await click(second, reply, 'Recover');
    expect(textOf(plan)).toMatch(/stops the delete of web_content11 and web_content12.*too late for build_cache/s);
    await click(second, plan, 'Confirm');
    for (const wait of [MINUTE, 2 * HOUR]) await skip(wait).then(() => pass());
    expect([deletes().length, attachmentsOf(hid, 'app-1')['410395 web_content12']]).toEqual([50, expect.anything()]);
  });

  test.for(['lock', 'recover'])('volume %s does not claim to have saved one of them', async (verb) => {
    const { ask, second } = await inFirstBatchOfDeletes();
    expect(await ask(second, `/hid volume ${verb} web_content10 --yes`)).toContain('It is too late for web_content10');
  });
});

test('Recover stops the delete of a volume that HID fails to find for a moment', async () => {
  const { retirement, click, pass, slack, second, hid } = await retired('ora_redo1 ora_redo2');
  hid.inject({ path: new RegExp(`/volumes/${hid.volume('ora_redo2').id}$`), fault: { status: 404 } });
  await click(second, await click(second, slack.thread(retirement).at(-1), 'Recover'), 'Confirm');
  await pass();
  expect(retirement.text).toMatch(/^Cancelled/);
});

describe('a delete waits again, with fresh notice', () => {
  const upsets: Record<string, (world: Retired) => Promise<unknown>> = {
    async 'HID is down at its time'({ skip, threadOf, retirement, hid }) {
      const mend = takeHidDown(hid);
      for (const wait of [2 * HOUR, HOUR, 2 * DAY]) await skip(wait);
      expect(threadOf(retirement).filter((text) => text.includes('is not being sent'))).toHaveLength(1);
      mend();
      await skip(HOUR);
    },
    async 'the bot is down at its time'({ stop, start, clock }) {
      await stop();
      clock.jump(5 * HOUR);
      await start();
    },
    async 'a freeze holds it'({ request, skip, first }) {
      await request(first, '/hid freeze on --until 3h --reason audit');
      await skip(2 * HOUR);
      await skip(HOUR);
    },
    async 'the bot was down in its last hour'({ skip, stop, start, clock }) {
      await skip(HOUR);
      await stop();
      clock.jump(55 * MINUTE);
      await start();
      await skip(5 * MINUTE);
    },
    async 'Slack was down in its last hour'({ skip, slack }) {
      await skip(HOUR);
      const mend = slack.inject({ method: 'users.info', times: Infinity, fault: { status: 503 } });
      await skip(50 * MINUTE);
      mend();
      await skip(10 * MINUTE);
    },
    async 'the clock steps over its last hour'({ skip, clock }) {
      await skip(HOUR);
      clock.step(59 * MINUTE);
      await skip(MINUTE);
    },
    async 'someone is looking at the plan of a freeze'({ skip, type, second }) {
      await skip(2 * HOUR - 2 * MINUTE);
      await type(second, '/hid freeze on --until 1h --reason audit');
      await skip(2 * MINUTE);
    },
    async 'a request to attach its volume awaits approval'({ request, click, skip, linkedPerson, second }) {
      const card = await request(await linkedPerson('engineer', '--requester'), '/hid volume attach ora_old --to db-3');
      await skip(2 * HOUR);
      await click(second, card, 'Withdraw');
    },
    async 'someone is looking at the plan of its recovery'({ skip, type, second }) {
      await skip(2 * HOUR - 2 * MINUTE);
      await type(second, '/hid volume recover ora_old');
      await skip(2 * MINUTE);
    },
  };

  test.for(Object.keys(upsets))('if %s', async (upset) => {
    const world = await retired('ora_old --for 2h');
    const { deletes, reminders, skip, pass } = world;
    await upsets[upset](world);
    await pass();
    expect([deletes(), reminders().at(-1)]).toEqual([
      [],
      expect.stringMatching(/(put off|waits again).*Delete ora_old/),
    ]);
    await skip(2 * HOUR - 5 * MINUTE);
    expect(deletes()).toEqual([]);
    await skip(5 * MINUTE);
    await pass();
    expect(deletes()).toHaveLength(1);
  });

  test('for a day at most, counted from when Slack takes the reminder', async () => {
    const { retirement, deletes, skip, pass, slack } = await retired('ora_old --for 3d');
    const mend = slack.inject({ method: 'chat.postMessage', times: Infinity, fault: { status: 503 } });
    for (const wait of [2 * DAY, DAY, HOUR]) await skip(wait);
    expect([deletes(), textOf(retirement)]).toEqual([
      [],
      expect.stringContaining('until Slack has taken its reminder'),
    ]);
    mend();
    await pass(120);
    await skip(DAY - 5 * MINUTE);
    expect(deletes()).toEqual([]);
    await skip(5 * MINUTE);
    await pass();
    expect(deletes()).toHaveLength(1);
  });

  test('and a nightly restart does not put it off for ever', async () => {
    const { deletes, restart, skip, pass } = await retired('ora_old --for 1d');
    for (let day = 0; day < 4; day++) {
      await skip(DAY - (day === 0 ? 30 : 120) * MINUTE);
      await restart();
      for (let quarter = 0; quarter < 4; quarter++) await skip(30 * MINUTE).then(() => pass(5));
    }
    expect(deletes()).toHaveLength(1);
  });

  test.for(['an outage', 'a freeze'])('for a later batch too, after %s', async (cause) => {
    const { deletes, reminders, type, skip, pass, first, hid } = await inFirstBatchOfDeletes();
    const mend = cause === 'an outage' ? takeHidDown(hid) : undefined;
    if (!mend) await type(first, '/hid freeze on --until 20m --reason audit --yes');
    await pass();
    await skip(20 * MINUTE);
    mend?.();
    await pass();
    expect([deletes().length, reminders()]).toEqual([
      50,
      [expect.stringMatching(/Delete web_content11 and web_content12\./)],
    ]);
    await skip(HOUR);
    await pass();
    expect(deletes()).toHaveLength(52);
  });
});

test('a delete is on time after an outage of HID that ended before it, or a check that failed once', async () => {
  const { deletes, reminders, skip, pass, hid } = await retired('ora_old --for 2h');
  const mend = takeHidDown(hid);
  await skip(HOUR);
  await skip(HOUR);
  mend();
  await pass(75);
  expect([deletes().length, reminders()]).toEqual([1, []]);
});
