import { expect } from 'vitest';
import type { Environment } from '../../src/config.ts';
import { startWorld } from './world.ts';

/** A world whose channel is subscribed, with an on-call group and a leads group to mention. Polls are 5 minutes apart. */
export async function onCallWorld(flags = '--mention @oncall', settings: Environment = {}) {
  const world = await startWorld({ settings: { HIDBOT_ALERT_INTERVAL: '5m', ...settings } });
  const { slack, clock, first, second } = world;
  const oncall = slack.addUserGroup({ handle: 'oncall', members: [first] }).id;
  const leads = slack.addUserGroup({ handle: 'leads', members: [second] }).id;
  await world.type(first, `/hid alert subscribe ${flags}`);

  const everything = (where = world.channel) => world.cards(where).flatMap((card) => [card, ...slack.thread(card)]);
  const seen = new Set<object>();
  return {
    ...world,
    oncall,
    leads,
    titles: (where = world.channel) => world.cards(where).map(({ text }) => text),
    /** Skips ahead, which makes one poll, and lets Slack catch up. */
    async poll(minutes = 5) {
      clock.jump(minutes * 60_000);
      await world.pass(20);
    },
    /** The cards and replies posted since it was last called. `loud` is whether the channel itself shows it. */
    posted(where = world.channel) {
      const fresh = everything(where).filter((message) => !seen.has(message));
      for (const message of fresh) seen.add(message);
      return fresh.map(({ text, pings, threadTs, broadcast }) => ({ text, pings, loud: !threadTs || !!broadcast }));
    },
  };
}

const having =
  (loud: boolean) =>
  (text: string, ...pings: string[]) => ({ text: expect.stringContaining(text), pings, loud });
export const loud = having(true);
export const quiet = having(false);
