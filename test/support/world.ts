import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pino } from 'pino';
import { expect, onTestFinished } from 'vitest';
import manifest from '../../manifest/socket-mode.json' with { type: 'json' };
import type { LinkedPersonOrGroup } from '../../src/access/links.ts';
import { type Bot, startBot } from '../../src/app.ts';
import { type Environment, parseConfig } from '../../src/config.ts';
import { botSettingsFor } from '../../src/sandbox/demo/bot-settings.ts';
import { addSamplePeopleAndChannel, type SimulatorsAndPeople } from '../../src/sandbox/demo/people.ts';
import { type HidSimulatorOptions, startHidSimulator } from '../../src/sandbox/hid/simulator.ts';
import { type Message, type Person, type SayOptions, startSlackStandIn } from '../../src/sandbox/slack/stand-in.ts';
import { TestClock } from './clock.ts';
import { newMigratedDatabase, storeLinks } from './database.ts';

export { buttonsOf, textOf } from '../../src/sandbox/slack/text.ts';

export const TRANSPORTS = ['socket', 'http'] as const;

/** The files in every world's HIDBOT_SECRETS_DIR. The first four are the passwords that the simulator's devices take. */
export const SECRETS = {
  array: 'array-planted-9Zk',
  nas: 'nas-planted-4Hs',
  switch: 'switch-planted-3Lm',
  domain: 'domain-planted-8Wd',
  fresh: 'fresh-planted-2Vb',
  licence: 'LICENCE-planted-6Yp',
};

interface Options {
  transport?: (typeof TRANSPORTS)[number];
  settings?: Environment | ((sandbox: SimulatorsAndPeople) => Environment);
  hid?: HidSimulatorOptions;
  /** What the Slack app was installed from, if not today's manifest. */
  manifest?: typeof manifest;
  /** Whether the two storage administrators start out linked. */
  linked?: boolean | 'to every role';
  /**
   * Whether they are linked by typing the command, rather than straight into the database. It takes longer, and leaves
   * two changes, their audit entries, and the bot's memory of their accounts and of HID's role mappings.
   */
  linkedByCommand?: boolean;
}

export type World = Awaited<ReturnType<typeof startWorld>>;

export async function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'hidbot-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/**
 * The real bot between the two simulators, on a clock that the test moves, with only the manifest's scopes.
 * The test fails if the bot breaks one of Slack's rules, or logs an error that the test does not take.
 */
export async function startWorld({
  transport = 'socket',
  settings,
  linked = true,
  linkedByCommand,
  ...options
}: Options = {}) {
  const clock = new TestClock();
  const folder = await temporaryFolder();
  const secrets = join(folder, 'secrets');
  mkdirSync(secrets);
  for (const [name, value] of Object.entries(SECRETS)) writeFileSync(join(secrets, name), `${value}\n`);
  const hid = await startHidSimulator({ now: clock.monotonic, ...options.hid });
  const installed = options.manifest ?? manifest;
  const slack = await startSlackStandIn({
    now: clock.monotonic,
    scopes: installed.oauth_config.scopes.bot,
    events: installed.settings.event_subscriptions.bot_events,
    slashCommand: installed.features.slash_commands[0].command,
  });
  const sandbox = { hid, slack, ...addSamplePeopleAndChannel(slack) };
  const { channel } = sandbox;
  const chosen = (typeof settings === 'function' ? settings(sandbox) : settings) ?? {};
  const environment = {
    ...botSettingsFor(sandbox),
    ...(transport === 'http' && { SLACK_APP_TOKEN: '', SLACK_SIGNING_SECRET: slack.signingSecret }),
    HIDBOT_SECRETS_DIR: secrets,
    ...chosen,
    DATABASE_URL: chosen.DATABASE_URL ?? (await newMigratedDatabase(folder)),
  };

  const logged: string[] = [];
  const errors: string[] = [];
  function write(line: string) {
    logged.push(line);
    // Most lines are at the debug level, and are not worth parsing.
    if (!line.startsWith('{"level":20,') && JSON.parse(line).level >= 50) errors.push(line);
  }
  let bot: Bot | undefined;

  async function start(changed: Environment = {}) {
    bot = await startBot(parseConfig({ ...environment, ...changed }), {
      clock,
      log: pino({ level: 'debug' }, { write }),
    });
    if (bot.requestUrl) slack.deliverTo(bot.requestUrl);
    await clock.settle();
  }

  async function stop() {
    await bot?.stop();
    bot = undefined;
  }

  onTestFinished(async () => {
    await stop();
    await Promise.all([hid.close(), slack.close()]);
    expect(slack.violations).toEqual([]);
    expect(errors).toEqual([]);
  });

  /** Does something as a person, lets the bot finish, and gives what only they were shown in answer. */
  async function answerTo(person: Person, action: () => Promise<unknown>) {
    const before = new Map(person.ephemerals.map((message) => [message, message.edits]));
    await action();
    await clock.settle();
    return person.ephemerals.findLast((message) => before.get(message) !== message.edits) as Message;
  }

  const world = {
    ...sandbox,
    clock,
    folder,
    environment,
    logged,
    /** Error lines in the log. A test that expects one takes it out. */
    errors,
    bot: () => bot as Bot,
    start,
    stop,
    restart: (changed?: Environment) => stop().then(() => start(changed)),

    type: (person: Person, line: string, where = channel) => answerTo(person, () => person.type(where, line)),
    click: (person: Person, message: Message, label: string, how?: { stale?: boolean; deliveries?: number }) =>
      answerTo(person, () => person.click(message, label, how)),
    /** Posts a message as a person, lets the bot finish, and gives its last answer: ephemeral, or in their DM. */
    async say(person: Person, text: string, where = channel, how?: SayOptions) {
      const { ts } = await person.say(where, text, how);
      await clock.settle();
      const inDm = slack.messages(slack.dmWith(person)).flatMap((message) => [message, ...slack.thread(message)]);
      return [...inDm, ...person.ephemerals].findLast((message) => !message.author && message.ts > ts) as Message;
    },
    /** The text of the answer to a command. */
    ask: async (person: Person, line: string, where = channel) => slack.textOf(await world.type(person, line, where)),
    /** Types a command that opens a form, and gives the form. */
    async form(person: Person, line: string, where = channel) {
      await world.type(person, line, where);
      return person.modal as NonNullable<Person['modal']>;
    },

    /** Lets seconds pass. The default is enough for a small job to end and for Slack to show it. */
    pass: (seconds = 15) => clock.advance(seconds * 1000),
    /** Lets a long time go by in one step, without all the polls that would fill it. */
    async skip(ms: number) {
      clock.jump(ms);
      await world.pass(3);
    },
    /** Lets time pass until a change has ended, or waits for something other than HID. */
    async untilSettled(card: Message) {
      for (let waited = 0; waited < 60 && /^(Awaiting|Starting|Running)/.test(card.text); waited++) await world.pass(3);
    },
    cards: (where = channel) => slack.messages(where),
    card: (where = channel) => slack.messages(where).at(-1) as Message,
    threadOf: (card: Message) => slack.thread(card).map(slack.textOf),

    /** Types a change with --yes, confirms it if it names a set or the like, and gives its card. */
    async request(person: Person, line: string, where = channel) {
      const before = world.cards(where).length;
      const answer = await world.type(person, `${line} --yes`, where);
      if (slack.textOf(answer).includes('not every target was named exactly'))
        await world.click(person, answer, 'Confirm');
      expect(slack.textOf(answer)).toMatch(/^(Confirmed|Sent for approval)/);
      for (let waited = 0; waited < 10 && world.cards(where).length === before; waited++) await world.pass(1);
      return world.cards(where)[before] as Message;
    },

    /** Has `first` ask for a change and `second` approve it if need be, and gives its card once it has succeeded. */
    async carryOut(line: string, { waits = 0 } = {}) {
      const card = await world.request(sandbox.first, line);
      if (card.text.startsWith('Awaiting approval')) await world.click(sandbox.second, card, 'Approve');
      await world.untilSettled(card);
      if (waits > 0) await world.skip(waits).then(() => world.untilSettled(card));
      await world.pass(3);
      expect(slack.textOf(card)).toMatch(/^✅ Succeeded/);
      return card;
    },

    /** Writes links as `access link` would. One with no group makes a requester. */
    async storeLinks(links: { subject: LinkedPersonOrGroup; group?: string }[]) {
      const domainOf = (name: string) => hid.estate.domains.find(({ groups }) => groups.includes(name)).name;
      const stored = links.map(({ subject, group: name }) => ({
        subject,
        group: name && { domain: domainOf(name), name },
      }));
      await storeLinks(environment.DATABASE_URL, stored, sandbox.security.name, clock.now());
    },

    /** A new person, linked to a directory group or with `--requester`. */
    async linkedPerson(name: string, group: string) {
      const person = slack.addPerson({ name });
      expect(await world.ask(sandbox.security, `/hid access link @${name} ${group}`)).toContain('Done');
      return person;
    },
  };

  const groups = linked === true ? ['san-ops'] : linked ? ['san-ops', 'san-platform', 'san-security'] : [];
  const links = [sandbox.first, sandbox.second].flatMap(({ id, name }) =>
    groups.map((group) => ({ subject: { id, name, kind: 'person' as const }, group })),
  );
  if (!linkedByCommand) await world.storeLinks(links);
  await start();
  for (const { subject, group } of linkedByCommand ? links : [])
    await world.type(sandbox.security, `/hid access link @${subject.name} ${group}`);
  return world;
}
