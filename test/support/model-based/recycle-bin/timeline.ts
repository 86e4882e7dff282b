import type { World } from '../../world.ts';
import type { Trouble } from './rules.ts';
import type { Outage } from './script.ts';

const SYSTEM = '410395';

const MESSAGE_METHODS = ['chat.postMessage', 'chat.update'];
const ALL_METHODS = [
  ...MESSAGE_METHODS,
  ...['chat.postEphemeral', 'chat.getPermalink', 'response_url', 'auth.test', 'apps.connections.open', 'views.publish'],
  ...['conversations.info', 'conversations.open', 'conversations.history', 'conversations.replies'],
  ...['users.info', 'usergroups.users.list'],
];

export type Timeline = ReturnType<typeof startTimeline>;

/** Lets time pass with every timer running, and begins and ends outages on the way. */
export function startTimeline({ clock, hid, slack, start, stop }: World) {
  const troubles: Trouble[] = [];
  const agenda: { at: number; task(): unknown }[] = [];
  const current = (kind: Trouble['kind']) => troubles.find((each) => each.kind === kind && each.to > clock.now());
  const at = (time: number, task: () => unknown) => void agenda.push({ at: time, task });

  function failSlack(methods: string[]) {
    const mends = methods.map((method) => slack.inject({ method, times: Infinity, fault: { status: 503 } }));
    return () => mends.map((mend) => mend());
  }

  /** Each gives what ends it. */
  const begin: Record<Outage, () => Promise<() => unknown>> = {
    'HID down': async () => hid.inject({ times: Infinity, fault: { status: 503 } }),
    async 'array inaccessible'() {
      hid.setAccessible(SYSTEM, false);
      return () => hid.setAccessible(SYSTEM, true);
    },
    'Slack down': async () => failSlack(ALL_METHODS),
    'Slack takes no messages': async () => failSlack(MESSAGE_METHODS),
    async 'bot down'() {
      await stop();
      return startOnceSlackIsUp;
    },
  };

  /** The bot does not start without Slack. */
  async function startOnceSlackIsUp() {
    const slackDown = current('Slack down');
    if (!slackDown) return start();
    troubles.push({ kind: 'bot down', from: clock.now(), to: slackDown.to });
    at(slackDown.to, startOnceSlackIsUp);
  }

  async function pass(ms: number) {
    const end = clock.now() + ms;
    for (agenda.sort((a, b) => a.at - b.at); agenda[0]?.at <= end; agenda.sort((a, b) => a.at - b.at)) {
      const next = agenda.shift();
      await clock.advance(next.at - clock.now());
      await next.task();
    }
    await clock.advance(end - clock.now());
  }

  return {
    troubles,
    at,
    pass,
    presentTroubles: () => troubles.filter(({ to }) => to > clock.now()).map(({ kind }) => kind),
    canReachBot: () => !current('bot down') && !current('Slack down'),
    untilAllIsWell: () => pass(Math.max(0, ...troubles.map(({ to }) => to - clock.now()))),
    async outage(kind: Outage, ms: number) {
      if (current(kind)) return;
      const trouble = { kind, from: clock.now(), to: clock.now() + ms };
      troubles.push(trouble);
      at(trouble.to, await begin[kind]());
    },
  };
}
