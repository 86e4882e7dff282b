import { describe, expect, test } from 'vitest';
import { releasableHold } from '../../support/releasable-hold.ts';
import { buttonsOf, startWorld, textOf, type World } from '../../support/world.ts';

const CREATE = '/hid volume create logs --pool gold-1 --size 1G';
const NOTICE = '⏳ Waiting for HID and Slack to confirm the roles.';

const eventually = (look: () => unknown) => expect.poll(look, { interval: 5, timeout: 8000 });

/** Lets what the bot knows of the person age, and keeps Slack from telling it again until the returned function runs. */
async function startSlowly({ slack, clock, skip }: World, act: () => unknown) {
  await skip(6 * 60_000);
  const { hold, release } = releasableHold();
  const lookups = () => slack.calls.filter(({ method }) => method === 'users.info').length;
  const before = lookups();
  slack.inject({ method: 'users.info', fault: { hold } });
  await act();
  await eventually(lookups).toBeGreaterThan(before);
  clock.jump(1300);
  return async () => {
    release();
    await clock.settle();
  };
}

const responses = ({ slack }: World) => slack.calls.filter(({ method }) => method === 'response_url');

describe('a response URL', () => {
  const RICH = ({ blocks }) => JSON.stringify(blocks).includes('rich_text');

  test.each([
    ['every usual layout', RICH, 4],
    ["the third notice's layout", (_, sent: number) => sent === 3, 4],
    ["the answer's layout", (_, sent: number) => sent === 4, 3],
  ])('that refuses %s still has a turn left for the answer', async (_, refuses, sentBeforeAnswer) => {
    const world = await startWorld();
    const { slack, clock, first, channel } = world;
    const when = (args) => refuses(args, responses(world).length);
    slack.inject({ method: 'response_url', times: Infinity, when, fault: { error: 'invalid_blocks' } });
    const finish = await startSlowly(world, () => first.type(channel, '/hid pool list'));
    await eventually(() => {
      clock.jump(5000);
      return first.ephemerals.length;
    }).toBe(3);
    expect(responses(world)).toHaveLength(sentBeforeAnswer);
    await finish();
    expect(textOf(first.ephemerals.at(-1))).toContain('gold-1');
    expect(responses(world).filter(({ error }) => error)).toHaveLength(1);
    expect(slack.calls.map(({ method }) => method)).not.toContain('chat.postEphemeral');
  });
});

describe('a plan', () => {
  const plansAmong = (messages) => messages.filter((message) => buttonsOf(message).includes('Confirm'));

  test.each([
    ['was shown, but whose reply is lost,', 'lose-reply', 1],
    ['is lost on its way', 'reset', 0],
    ['meets a gateway that gives up', { status: 504 }, 0],
  ])('that %s is not sent again, and can be opened and confirmed', async (_, fault, shown) => {
    const { type, click, pass, slack, first, hid } = await startWorld();
    slack.inject({ method: 'response_url', fault });
    const offer = await type(first, CREATE);
    expect(plansAmong(first.ephemerals)).toHaveLength(shown);

    const plan = await click(first, offer, 'Show plan');
    expect(textOf(plan)).toMatch(/Create logs.*1 GiB/s);
    await click(first, plan, 'Confirm');
    await pass();
    expect(hid.writes()).toHaveLength(1);
  });

  test('is shown once in a DM whose reply is lost', async () => {
    const { say, cards, slack, first } = await startWorld();
    const dm = slack.dmWith(first);
    slack.inject({ method: 'chat.postMessage', fault: 'lose-reply' });
    await say(first, CREATE.replace('/hid ', ''), dm);
    expect(plansAmong([...cards(dm), ...first.ephemerals])).toHaveLength(1);
  });

  test.each(['lose-reply', 'reset'])('that replaces another is shown once, in its place, after a %s', async (fault) => {
    const { type, click, slack, first } = await startWorld();
    const plan = await type(first, '/hid volume delete ora_old');
    const retire = buttonsOf(plan).find((label) => /retire/i.test(label));
    slack.inject({ method: 'response_url', fault });
    await click(first, plan, retire);
    expect(first.ephemerals.map(textOf)).toEqual([expect.stringMatching(/Plan: Retire/)]);
  });

  test('is the only answer that is held back: a list that is lost is sent again', async () => {
    const { ask, slack, first } = await startWorld();
    slack.inject({ method: 'response_url', fault: 'reset' });
    expect(await ask(first, '/hid pool list')).toContain('gold-1');
  });
});

describe('a wait shows its progress', () => {
  test('after Cancel', async () => {
    const world = await startWorld();
    const { type, first } = world;
    const plan = await type(first, CREATE);
    const finish = await startSlowly(world, () => first.click(plan, 'Cancel'));
    await eventually(() => textOf(first.ephemerals.at(-1))).toBe(NOTICE);
    await finish();
    expect(textOf(plan)).toContain('Cancelled');
  });

  test('after Get the full list', async () => {
    const world = await startWorld();
    const { type, cards, slack, first, hid } = world;
    for (let n = 1; n <= 25; n++) hid.addVolume({ label: `spare_${n}`, pool: 'gold-1', size: 2 ** 30 });
    const plan = await type(first, '/hid volume delete spare_1..25');
    const finish = await startSlowly(world, () => first.click(plan, 'Get the full list'));
    await eventually(() => textOf(first.ephemerals.at(-1))).toBe(NOTICE);
    await finish();
    expect([cards(slack.dmWith(first)).length, buttonsOf(plan)]).toEqual([1, expect.arrayContaining(['Confirm'])]);
  });

  test.for(['arrives', 'is lost'])(
    "after Advanced, above the form, which keeps what is typed meanwhile, if Slack's reply %s",
    async (reply) => {
      const world = await startWorld();
      const modal = await world.form(world.first, '/hid volume create');
      await modal.fill('Name', 'logs');
      if (reply === 'is lost') world.slack.inject({ method: 'views.update', fault: 'lose-reply' });
      const finish = await startSlowly(world, () => modal.click('Advanced'));
      await eventually(() => textOf(modal)).toContain(NOTICE);
      await modal.fill('Size', '2G');
      await finish();
      expect(textOf(modal)).not.toContain('⏳');
      expect([modal.value('Name'), modal.value('Size'), modal.inputs]).toEqual([
        'logs',
        '2G',
        expect.arrayContaining(['Ports']),
      ]);
    },
  );

  async function planInModal(world: World) {
    const modal = await world.form(world.first, `${CREATE} --form`);
    await modal.submit();
    await world.clock.settle();
    return modal;
  }

  test('after Edit, above the plan, until the form takes its place', async () => {
    const world = await startWorld();
    const modal = await planInModal(world);
    const finish = await startSlowly(world, () => modal.click('Edit'));
    await eventually(() => textOf(modal)).toMatch(/⏳ Waiting.*Plan: Create logs/s);
    await finish();
    expect([modal.value('Name'), textOf(modal).includes('⏳')]).toEqual(['logs', false]);
  });

  test('after an Edit that then fails, and the plan is left as it was, to be confirmed', async () => {
    const world = await startWorld();
    const { slack, clock, pass, hid } = world;
    const modal = await planInModal(world);
    const before = textOf(modal);
    const finish = await startSlowly(world, () => modal.click('Edit'));
    await eventually(() => textOf(modal)).toContain(NOTICE);
    const mend = hid.inject({ path: '/v1/', times: Infinity, fault: { status: 503 } });
    clock.jump(60_000);
    await finish();
    expect([textOf(modal), textOf(world.first.ephemerals.at(-1))]).toEqual([before, expect.stringContaining('503')]);

    mend();
    await modal.submit();
    await pass();
    expect([hid.writes().length, slack.violations]).toEqual([1, []]);
  });

  test('on Home, above what the tab last showed, and in the window that a click there opens', async () => {
    const world = await startWorld();
    const { first, hid, clock, skip } = world;
    const home = () => (first.home ? textOf(first.home) : '');
    const finishFirst = await startSlowly(world, () => first.openHome());
    await eventually(home).toBe(NOTICE);
    await finishFirst();

    await skip(6 * 60_000);
    const { hold, release } = releasableHold();
    hid.inject({ path: 'storage-pools', times: Infinity, fault: { hold } });
    await first.openHome();
    await eventually(() => {
      clock.jump(1000);
      return home();
    }).toMatch(/^⏳ Waiting for HID to answer about storage pools\.[^⏳]*Fullest pools/);
    release();
    await clock.settle();
    expect(home()).toMatch(/^[^⏳]*Fullest pools[^⏳]*$/);

    const finishClick = await startSlowly(world, () => first.home.click('Capacity report'));
    await eventually(() => textOf(first.modal)).toContain(NOTICE);
    await finishClick();
    expect(textOf(first.modal)).toContain('gold-1');
  });
});
