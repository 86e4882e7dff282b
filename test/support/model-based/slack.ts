import { expect } from 'vitest';
import type { Channel, Message, Person } from '../../../src/sandbox/slack/stand-in.ts';
import { buttonsOf, textOf, type World } from '../world.ts';

const SYSTEM = '410395';
const PARTS = ['fan', 'battery', 'cache', 'memory', 'powerSupply', 'port'] as const;
const UNKNOWN_ERROR = 'brand_new_error';

export const CLOSURES = ['without the bot', 'archived', 'restricted', 'closed by an unknown error'] as const;
type Closure = (typeof CLOSURES)[number];

/** The private channel that changes are asked for in and alerts go to, with all that can go wrong with it. */
export async function subscribedChannel(world: World, subscriber: Person, reached: Set<string>) {
  const { slack, hid } = world;
  const channel = slack.addChannel({ name: 'on-call', private: true });
  await world.type(subscriber, '/hid alert subscribe', channel);
  const healthy = [...PARTS];
  const firing: { part: (typeof PARTS)[number]; description: string }[] = [];
  let closure: Closure | undefined;

  /** Every card that has shown each change, by its id. A card can turn into a line that shows none of it. */
  const cards = new Map<string, Set<Message>>();
  const hadApprove = new Set<Message>();
  slack.onChange(({ message }) => {
    if (!message || message.visibleTo || message.threadTs) return;
    const id = /^Change (\w+)( · .*)?$/m.exec(textOf(message))?.[1];
    if (id) cards.set(id, (cards.get(id) ?? new Set<Message>()).add(message));
    if (buttonsOf(message).includes('Approve')) hadApprove.add(message);
  });
  const cardsOf = (id: string) => [...(cards.get(id) ?? [])];

  const showsAlert = (where: Channel, description: string) =>
    slack
      .messages(where)
      .flatMap((card) => [card, ...slack.thread(card)])
      .some((message) => message.text.startsWith('Critical') && textOf(message).includes(description));

  return {
    closure: () => closure,
    /** Nobody can type in an archived channel. */
    placeToAsk: () => (closure === 'archived' ? world.channel : channel),
    cardsOf,
    /** The card whose Approve button others can press, if need be from a client that is behind. */
    cardToDecideOn: (id: string) => cardsOf(id).find((card) => hadApprove.has(card) && !card.channel.startsWith('D')),

    close(how: Closure) {
      closure = how;
      if (how === 'without the bot') slack.removeBot(channel);
      else if (how === 'archived') slack.archive(channel);
      else slack.restrictBot(channel, how === 'restricted' ? undefined : UNKNOWN_ERROR);
    },
    open() {
      closure = undefined;
      for (const undo of [slack.inviteBot, slack.unarchive, slack.unrestrictBot]) undo(channel);
    },
    /** DMs are spared: a message that Slack takes nowhere can reach nobody. */
    refuseMessages(method: string, times: number) {
      slack.inject({ method, times, fault: { error: UNKNOWN_ERROR }, when: (args) => args.channel === channel.id });
    },

    /** Each part fails once, so that no message about an earlier failure can stand for a later one. */
    failPart() {
      const part = healthy.shift();
      if (!part) return;
      const description = `Failure number ${healthy.length}.`;
      hid.failPart(SYSTEM, part, { description });
      firing.push({ part, description });
    },
    repairPart() {
      const oldest = firing.shift();
      if (oldest) hid.repairParts(SYSTEM, oldest.part);
    },

    checkAlertsReachedSomeone() {
      for (const { part, description } of firing) {
        if (showsAlert(channel, description)) continue;
        const byDm = showsAlert(slack.dmWith(subscriber), description);
        expect(byDm, `the ${part} alert has reached a person (channel ${closure ?? 'open'})`).toBe(true);
        if (closure) reached.add(`alert by DM, channel ${closure}`);
      }
    },
  };
}
