import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { describe, inject, type TestContext, test, vi } from 'vitest';
import { botSettingsFor } from '../../src/sandbox/demo/bot-settings.ts';
import { addSamplePeopleAndChannel } from '../../src/sandbox/demo/people.ts';
import { startHidSimulator } from '../../src/sandbox/hid/simulator.ts';
import { type Channel, type Person, startSlackStandIn } from '../../src/sandbox/slack/stand-in.ts';
import { textOf } from '../../src/sandbox/slack/text.ts';
import { createDatabase, startPostgres } from '../support/postgres.ts';
import { answersTo, botProcess } from '../support/process.ts';
import { releasableHold } from '../support/releasable-hold.ts';

const until = <T>(probe: () => T | Promise<T>) => vi.waitUntil(probe, { timeout: 45_000, interval: 50 });

const RENAME = '/hid volume rename ora_old kept';
const TOOK_THE_LEASE = 'This process now does the background work';
const LOST_THE_LEASE = 'Another process has taken over';

type Replica = ReturnType<typeof botProcess>;

/** Two replicas that start together. They are in HTTP mode, so that a test can say which of them takes a click. */
async function startPair({ expect, onTestFinished }: TestContext, database?: string) {
  const folder = await mkdtemp(join(tmpdir(), 'hidbot-'));
  const url = database ?? (await createDatabase(inject('postgres') ?? ''));
  const hid = await startHidSimulator({ stepMs: 20 });
  const slack = await startSlackStandIn();
  const sandbox = { hid, slack, ...addSamplePeopleAndChannel(slack) };
  const settings = {
    ...botSettingsFor(sandbox),
    SLACK_APP_TOKEN: '',
    SLACK_SIGNING_SECRET: slack.signingSecret,
    DATABASE_URL: url,
    HIDBOT_ALERT_INTERVAL: '1s',
  };
  const replicas = [botProcess(settings, folder), botProcess(settings, folder)];
  const clients: pg.Client[] = [];
  onTestFinished(async () => {
    await Promise.all([...replicas.map((replica) => replica.kill()), ...clients.map((client) => client.end())]);
    await Promise.all([hid.close(), slack.close(), rm(folder, { recursive: true, force: true })]);
  });
  await Promise.all(replicas.map((replica) => replica.start()));
  const holder = await until(() => replicas.find((replica) => replica.output().includes(TOOK_THE_LEASE)));
  const [standby] = replicas.filter((replica) => replica !== holder);

  const at = (replica: Replica) => slack.deliverTo(replica.requestUrl());
  async function type(replica: Replica, person: Person, line: string, where = sandbox.channel) {
    const before = answersTo(person).length;
    at(replica);
    await person.type(where, line);
    return until(() => answersTo(person)[before]);
  }
  for (const { name } of [sandbox.first, sandbox.second])
    await type(standby, sandbox.security, `/hid access link @${name} san-ops`);

  const titles = (where: Channel) => slack.messages(where).map(({ text }) => text);
  const card = () => slack.messages(sandbox.channel)[0];
  const results = () => slack.thread(card()).filter(({ text }) => text.includes('Done in'));
  return {
    ...sandbox,
    holder,
    standby,
    at,
    type,
    ask: async (replica: Replica, person: Person, line: string) => textOf(await type(replica, person, line)),
    titles,
    card,
    done: () => until(() => card()?.text.startsWith('Succeeded') && results().length > 0),

    async connect() {
      const client = new pg.Client(url);
      clients.push(client);
      await client.connect();
      return client;
    },
    /** Holds the next write, and gives a function that lets it go on. */
    holdWrite(when: 'before' | 'after') {
      const { hold, release } = releasableHold();
      hid.inject({ method: 'POST', path: '/volumes/', fault: { hold, when } });
      return release;
    },
    async wakeHolder() {
      holder.wake();
      await until(() => holder.output().includes(LOST_THE_LEASE));
    },

    /** The replicas are stopped first, which waits for anything that they might still repeat. */
    async expectDoneOnce(title: string, running = replicas) {
      await this.done();
      for (const replica of running) expect(await replica.stop()).toBe(0);
      expect(titles(sandbox.channel)).toEqual([`Succeeded: ${title}`]);
      expect([hid.writes().length, results().length]).toEqual([1, 1]);
      expect(slack.violations).toEqual([]);
    },
  };
}

describe.concurrent('two replicas', { timeout: 90_000 }, () => {
  test('a mention that Slack delivers to both runs once', async (context) => {
    const pair = await startPair(context);
    const { holder, standby, first, slack } = pair;
    const dm = slack.dmWith(first);
    pair.at(standby);
    const message = await first.say(dm, '@hidbot whoami');
    pair.at(holder);
    await slack.redeliver(message);
    await until(() => slack.messages(dm).length > 1);
    for (const replica of [holder, standby]) context.expect(await replica.stop()).toBe(0);
    context.expect(slack.messages(dm)).toHaveLength(2);
  });

  test('a holder frozen in a transaction, with more in line, is replaced and repeats nothing', async (context) => {
    const pair = await startPair(context);
    const { holder, standby, first, hid } = pair;
    const release = pair.holdWrite('after');
    await pair.type(standby, first, `${RENAME} --yes`);
    await until(() => hid.writes().length > 0 && pair.card());

    // With the lock taken here, the holder's transactions line up, and the first gets it when the holder is frozen.
    const [blocker, observer] = [await pair.connect(), await pair.connect()];
    await blocker.query('begin; select * from gate for update');
    release();
    pair.at(holder);
    for (const index of [1, 2, 3, 4]) await first.type(pair.channel, `/hid volume expand ora_redo${index} --size +1G`);
    const inLine = async () =>
      (
        await observer.query(
          `select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`,
        )
      ).rowCount;
    await until(inLine);
    // Commands are served side by side, so by the time that a later one is answered the plans have joined the line.
    await pair.ask(holder, pair.second, '/hid volume list --match ora');
    holder.freeze();
    context.expect(await inLine()).toBe(1);
    await blocker.query('commit');

    await pair.done();
    context.expect(standby.output()).toContain(TOOK_THE_LEASE);
    await pair.wakeHolder();
    await pair.expectDoneOnce('Rename ora_old to kept');
  });

  test('a holder frozen with its write on the way hands in the answer when it wakes', async (context) => {
    const pair = await startPair(context);
    const release = pair.holdWrite('before');
    await pair.type(pair.standby, pair.first, `${RENAME} --yes`);
    await until(() => pair.hid.writes().length > 0 && pair.card());
    pair.holder.freeze();
    await until(() => pair.card().text.startsWith('Outcome unknown'));
    context.expect(pair.hid.volume('kept')).toBeUndefined();

    release();
    await pair.wakeHolder();
    await pair.expectDoneOnce('Rename ora_old to kept');
  });

  test('a card that a frozen holder posted is found by the other, and not posted again', async (context) => {
    const pair = await startPair(context);
    const { slack, holder } = pair;
    const { hold, release } = releasableHold();
    slack.inject({ method: 'chat.postMessage', fault: { hold, when: 'after' } });
    await pair.type(pair.standby, pair.first, '/hid volume delete ora_old --yes');
    await until(pair.card);
    holder.freeze();
    release();
    await until(() => slack.calls.some(({ method }) => method === 'conversations.history'));
    await pair.second.click(pair.card(), 'Approve');
    await pair.done();

    await pair.wakeHolder();
    await pair.expectDoneOnce('Delete ora_old');
  });

  test('a database restart while HID is answering loses neither the answer nor a replica', async (context) => {
    const postgres = await startPostgres({ durable: true });
    context.onTestFinished(postgres.close);
    const pair = await startPair(context, postgres.url);
    const { holder, standby, first, hid } = pair;
    const release = pair.holdWrite('after');
    await pair.type(standby, first, `${RENAME} --yes`);
    await until(() => hid.writes().length > 0 && pair.card());
    await postgres.stop();
    release();
    await until(() => holder.output().includes('Sent to HID') && standby.output().includes('does not answer'));
    await postgres.start();

    await pair.done();
    context.expect(pair.slack.thread(pair.card()).map(textOf).join()).not.toContain('reply was lost');
    for (const replica of [holder, standby])
      context.expect(await pair.ask(replica, first, '/hid volume list --match kept')).toMatch(/kept +\d+|\d+.*kept/);
    await pair.expectDoneOnce('Rename ora_old to kept');
  });

  test('when the holder is killed, the other finishes its change, and posts each alert and report once', async (context) => {
    const pair = await startPair(context);
    const { holder, standby, first, hid, slack, titles } = pair;
    const [alerts, reports] = ['alerts', 'reports'].map((name) => slack.addChannel({ name }));
    await pair.type(standby, first, '/hid alert subscribe', alerts);
    await pair.type(holder, first, '/hid capacity schedule daily 09:00', reports);
    const about = (where: Channel, words: string) => titles(where).filter((title) => title.includes(words));
    const database = await pair.connect();
    const settled = async () => (await database.query('select from outbox where due_at is not null')).rowCount === 0;
    hid.failPart('410395', 'fan');
    pair.holdWrite('after');
    await pair.type(standby, first, `${RENAME} --yes`);
    await until(async () => hid.writes().length > 0 && about(alerts, 'fan').length > 0 && (await settled()));

    await database.query('update report_schedules set next_at = $1', [Date.now()]);
    await holder.kill();
    hid.failPart('410395', 'battery');
    await until(() => about(alerts, 'battery').length > 0 && about(reports, 'Capacity report').length > 0);
    await pair.done();
    await until(settled);

    // The work passes back, to a process that remembers nothing.
    await holder.start();
    await standby.stop();
    hid.failPart('410395', 'cache');
    await until(async () => about(alerts, 'cache').length > 0 && (await settled()));
    await pair.expectDoneOnce('Rename ora_old to kept', [holder]);
    context.expect(['fan', 'battery', 'cache'].map((part) => about(alerts, part).length)).toEqual([1, 1, 1]);
    context.expect(about(reports, 'Capacity report')).toHaveLength(1);
  });

  test.for(['PostgreSQL', 'one SQLite file'])(
    'on %s, either takes any click, and both see its effect',
    async (engine, context) => {
      const { expect } = context;
      const pair = await startPair(context, engine === 'PostgreSQL' ? undefined : 'shared.db');
      const { holder, standby, first, second, at, ask } = pair;
      const both = [holder, standby];
      const onBoth = (action: () => Promise<void>) =>
        Promise.all(
          both.map((replica) => {
            at(replica);
            return action();
          }),
        );
      const list = (replica: Replica) => ask(replica, first, '/hid volume list --match ora');
      for (const replica of both) expect(await list(replica)).toContain('ora_old');

      const plan = await pair.type(holder, first, '/hid volume delete ora_old');
      at(standby);
      await first.click(plan, 'Confirm');
      const card = await until(pair.card);
      await onBoth(() => second.click(card, 'Approve', { stale: true }));
      await pair.done();
      for (const replica of both) {
        const shown = await list(replica);
        expect([shown.includes('ora_redo1'), shown.includes('ora_old')]).toEqual([true, false]);
      }

      await pair.type(standby, pair.security, `/hid access unlink @${first.name}`);
      for (const replica of both) expect(await list(replica)).toContain('You are not linked');
      expect(standby.output()).not.toContain(TOOK_THE_LEASE);
      await pair.expectDoneOnce('Delete ora_old');
      for (const replica of both) expect(replica.output()).not.toMatch(/"level":[56]0/);
    },
  );
});
