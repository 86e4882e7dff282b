import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type TestContext, test, vi } from 'vitest';
import { botSettingsFor } from '../../../src/sandbox/demo/bot-settings.ts';
import { addSamplePeopleAndChannel } from '../../../src/sandbox/demo/people.ts';
import { startHidSimulator } from '../../../src/sandbox/hid/simulator.ts';
import { type InjectedFault, startSlackStandIn } from '../../../src/sandbox/slack/stand-in.ts';
import { answersTo, botProcess } from '../../support/process.ts';
import { releasableHold } from '../../support/releasable-hold.ts';
import { buttonsOf, textOf } from '../../support/world.ts';

// Starting a process is what takes the time, so each kill catches a create and a delete at the same step.
// They have a channel and a storage system each, and so do not wait for one another.

const until = <T>(probe: () => T) => vi.waitUntil(probe, { timeout: 40_000, interval: 20 });

async function startScene({ expect, onTestFinished }: TestContext) {
  const folder = await mkdtemp(join(tmpdir(), 'hidbot-'));
  const hid = await startHidSimulator({ stepMs: 20 });
  const slack = await startSlackStandIn();
  const sandbox = { hid, slack, ...addSamplePeopleAndChannel(slack) };
  const { first, second, security } = sandbox;
  const bot = botProcess(botSettingsFor(sandbox), folder);
  onTestFinished(async () => {
    await bot.kill();
    await Promise.all([hid.close(), slack.close(), rm(folder, { recursive: true, force: true })]);
  });

  const change = (name: string, line: string, pool: string) => {
    const channel = slack.addChannel({ name });
    const plan = () => answersTo(first).find((message) => message.channel === channel.id);
    const card = () => slack.messages(channel)[0];
    const system = hid.estate.pools.find(({ label }) => label === pool).systemId;
    const writes = () => hid.writes().filter(({ path }) => path.includes(system));
    return { line, channel, system, plan, card, writes };
  };
  const create = change('creating', '/hid volume create logs --size 10G --pool bronze-1', 'bronze-1');
  const remove = change('deleting', '/hid volume delete ora_old', 'gold-1');
  const both = [create, remove];

  const { hold, release } = releasableHold();
  const faults: (() => void)[] = [];

  await bot.start();
  for (const { name } of [first, second]) await security.type(sandbox.channel, `/hid access link @${name} san-ops`);
  await until(() => answersTo(security).length === 2);
  for (const { channel, line } of both) await first.type(channel, line);
  await until(() => both.every(({ plan }) => plan()));

  return {
    ...sandbox,
    create,
    remove,
    both,
    release,

    async confirm() {
      for (const { plan } of both) await first.click(plan(), 'Confirm');
      await until(() => both.every(({ plan }) => /^(Confirmed|Sent for approval)/.test(textOf(plan()))));
    },
    approve: async () => second.click(await until(remove.card), 'Approve'),

    /** Holds the calls that match, and gives a list of those that have arrived. */
    holdHid(method: string, path: RegExp, when: 'before' | 'after' = 'before') {
      const from = hid.requests.length;
      faults.push(hid.inject({ method, path, times: Infinity, fault: { hold, when } }));
      return () => hid.requests.slice(from).filter((request) => request.method === method && path.test(request.path));
    },
    /** Holds the calls that match, and gives a test of whether one has arrived for each change. */
    holdSlack(method: string, when: 'before' | 'after', matches: InjectedFault['when']) {
      faults.push(slack.inject({ method, when: matches, times: Infinity, fault: { hold, when } }));
      const held = () => slack.calls.filter((call) => call.method === method && matches(call.args));
      return () => both.every(({ channel }) => held().some(({ args }) => args.channel === channel.id));
    },

    /** What is being held stays held, as a call that is still on its way when its process dies. */
    async crash(beforeRestart?: () => unknown) {
      await bot.kill();
      for (const remove of faults) remove();
      beforeRestart?.();
      await until(() => slack.connections === 0);
      await bot.start();
    },

    async expectBothDoneOnce() {
      const results = ({ card }) => slack.thread(card()).filter((reply) => textOf(reply).includes('Done in'));
      await until(() => both.every((each) => each.card()?.text.startsWith('Succeeded') && results(each).length > 0));
      expect(await bot.stop()).toBe(0);

      expect(both.map(({ channel }) => slack.messages(channel).map(({ text }) => text))).toEqual([
        ['Succeeded: Create logs'],
        ['Succeeded: Delete ora_old'],
      ]);
      expect(both.map((each) => [each.writes().length, results(each).length])).toEqual([
        [1, 1],
        [1, 1],
      ]);
      const made = hid.estate.volumes.filter(({ label }) => label === 'logs');
      expect([made.length, hid.volume('ora_old')]).toEqual([1, undefined]);
      expect(textOf(results(create)[0])).toMatch(new RegExp(`logs +${made[0].id} `));
      expect(slack.violations).toEqual([]);
      expect(bot.output()).not.toMatch(/"level":[56]0/);
    },
  };
}

type Scene = Awaited<ReturnType<typeof startScene>>;

const killed = (moment: string, story: (scene: Scene, expect: TestContext['expect']) => Promise<void>) =>
  test.concurrent(`killed ${moment}, a create and a delete each run once, with one true card`, async (context) => {
    const scene = await startScene(context);
    await story(scene, context.expect);
    await scene.expectBothDoneOnce();
  }, 90_000);

const agree = (scene: Scene) => scene.confirm().then(scene.approve);
const isCard = ({ thread_ts }) => !thread_ts;
const isResult = ({ text }) => String(text).includes('Done in');

async function holdWrites(scene: Scene, when: 'before' | 'after') {
  const held = [scene.holdHid('POST', /\/volumes$/, when), scene.holdHid('DELETE', /\/volumes\//, when)];
  await agree(scene);
  await until(() => held.every((calls) => calls().length > 0));
}

async function holdCards(scene: Scene, when: 'before' | 'after') {
  const reached = scene.holdSlack('chat.postMessage', when, isCard);
  await scene.confirm();
  // The create does not wait for its card. Killed just before its write left, it would rightly end as unknown.
  await until(() => reached() && scene.create.writes().length > 0);
}

// The cases that wait out a call to Slack come first, so that the others run meanwhile.
killed("with the card's post on its way, to arrive after the restart has looked for it", async (scene) => {
  await holdCards(scene, 'before');
  await scene.crash();
  await until(() => scene.slack.calls.filter(({ method }) => method === 'conversations.history').length >= 2);
  scene.release();
  await scene.approve();
});

killed('with the last reply on its way, never to arrive', async (scene) => {
  const reached = scene.holdSlack('chat.postMessage', 'before', isResult);
  await agree(scene);
  await until(reached);
  await scene.crash();
});

killed('with the writes on their way, to arrive after the restart has given up on them', async (scene, expect) => {
  await holdWrites(scene, 'before');
  await scene.crash();
  await until(() => scene.both.every(({ card }) => card()?.text.startsWith('Outcome unknown')));
  for (const { card } of scene.both) expect(textOf(card())).toMatch(/interrupted.*the target is as it was before/s);
  expect([scene.hid.volume('logs'), scene.hid.volume('ora_old')?.label]).toEqual([undefined, 'ora_old']);

  scene.release();
  for (const { card } of scene.both) await scene.first.click(card(), 'Check again');
});

test.concurrent('killed in each stage and between them, a change sends each call once and in order', async (context) => {
  const { hid, slack, first, channel, holdHid, crash, release } = await startScene(context);
  const jobs = holdHid('GET', /\/jobs/);
  await first.type(channel, '/hid volume create staged --size 1G --pool gold-1 --attach db-3 --lun 9 --yes');
  await until(() => jobs().length > 0 && slack.messages(channel)[0] && slack.thread(slack.messages(channel)[0])[0]);
  let checks = () => [];
  await crash(() => {
    checks = holdHid('GET', /\/servers$/);
  });
  await until(() => checks().length > 0);
  context.expect(hid.writes()).toHaveLength(1);
  await crash(() => holdHid('POST', /\/attach$/, 'after'));
  await until(() => hid.writes().length === 2);
  await crash();
  release();

  await until(() => slack.messages(channel)[0].text.startsWith('Succeeded'));
  context.expect(hid.writes().map(({ path }) => path.replace(/.*\//, ''))).toEqual(['volumes', 'attach']);
  context.expect(hid.estate.attachments.at(-1)).toMatchObject({ volumeId: hid.volume('staged').id, lun: 9 });
}, 90_000);

killed('after the plan', async (scene, expect) => {
  await scene.crash();
  expect(scene.hid.writes()).toEqual([]);
  await agree(scene);
});

killed('when Slack has the card, and has not yet said so', async (scene) => {
  await holdCards(scene, 'after');
  await scene.crash();
  await scene.approve();
});

killed('while the delete awaits approval', async (scene, expect) => {
  await scene.confirm();
  await until(() => scene.remove.card() && scene.create.card()?.text.startsWith('Succeeded'));
  await until(() => scene.slack.thread(scene.create.card()).some((reply) => isResult(reply)));
  await scene.crash();
  expect([buttonsOf(scene.remove.card()), scene.remove.writes()]).toEqual([['Approve', 'Reject', 'Withdraw'], []]);
  await scene.approve();
});

killed('during the last checks', async (scene, expect) => {
  const held = scene.holdHid('GET', /volumes/);
  await agree(scene);
  await until(() => scene.both.every(({ system }) => held().some(({ path }) => path.includes(system))));
  expect(scene.hid.writes()).toEqual([]);
  await scene.crash();
});

killed('when HID has the writes, and has not yet said so', async (scene, expect) => {
  await holdWrites(scene, 'after');
  await scene.crash();
  const adopted = ({ card }) =>
    card() && scene.slack.thread(card()).some(({ text }) => text.includes('reply was lost'));
  await until(() => scene.both.every(adopted));
  expect(scene.hid.writes()).toHaveLength(2);
});

killed('while following the jobs', async (scene) => {
  const held = scene.holdHid('GET', /\/jobs/);
  await agree(scene);
  await until(() => held().length > 0 && scene.both.every(({ card }) => card() && scene.slack.thread(card())[0]));
  await scene.crash();
});

killed("during the report's reads", async (scene) => {
  const held = scene.holdHid('GET', new RegExp(`${scene.create.system}/volumes/\\d+$`));
  await agree(scene);
  await until(() => held().length > 0 && scene.remove.card() && scene.slack.thread(scene.remove.card())[0]);
  await scene.crash();
});

killed('with the last edit on its way, never to arrive', async (scene) => {
  const reached = scene.holdSlack('chat.update', 'before', ({ text }) => String(text).startsWith('Succeeded'));
  await agree(scene);
  await until(reached);
  await scene.crash();
});

killed('when Slack has the last reply, and has not yet said so', async (scene) => {
  const reached = scene.holdSlack('chat.postMessage', 'after', isResult);
  await agree(scene);
  await until(reached);
  await scene.crash();
  await until(() => scene.slack.calls.filter(({ method }) => method === 'conversations.replies').length >= 2);
});
