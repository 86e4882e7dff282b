import pLimit from 'p-limit';
import type { Message, Person } from '../../src/sandbox/slack/stand-in.ts';
import { buttonsOf } from '../../src/sandbox/slack/text.ts';
import type { Order } from './orders.ts';
import { type Site, within } from './site.ts';

const PATIENCE = 3000;
const MOST_TRIES = 30;

/** Does as a person would: when nothing seems to come of a deed, does it again. */
async function insist<T>(what: string, deed: () => Promise<unknown>, result: () => T | Promise<T>) {
  let failure: unknown = 'nothing came of it';
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const delivered = await deed().then(
      () => true,
      (error) => {
        failure = error;
        return false;
      },
    );
    const seen = await within(delivered ? PATIENCE : 200, result);
    if (seen) return seen;
  }
  throw new Error(`Could not ${what}: ${failure}`);
}

export const cardsOf = ({ slack, channels }: Site, { name }: Order) =>
  channels.flatMap((channel) => slack.messages(channel)).filter(({ text }) => text.includes(name));

const changeIdIn = ({ blocks }: Message) => /"value":"([^"]+)"/.exec(JSON.stringify(blocks.at(-1)))?.[1];

export async function linkPeople({ people, security, channel }: Site) {
  for (const { name } of people) await security.type(channel, `/hid access link @${name} san-ops`);
  if (!(await within(20_000, () => security.ephemerals.length === people.length)))
    throw new Error('The people could not be linked.');
}

/** Asks for every change, each person for one at a time, and decides on the guarded ones as their cards appear. */
export async function placeOrders(site: Site, orders: Order[], deadline: number) {
  const { people, channels } = site;
  const hands = new Map(people.map((person) => [person, { asking: pLimit(1), deciding: pLimit(1) }]));
  const hasLeft = (state: string, { id }: Order) =>
    site.peek('select 1 from changes where id = $1 and state <> $2', id, state);
  const repeat = ({ doubled }: Order) => ({ deliveries: doubled ? 2 : 1, stale: true });

  async function ask(order: Order, person: Person, index: number) {
    const plan = await insist(
      `plan ${order.line}`,
      () => person.type(channels[index % channels.length], order.line),
      () => person.ephemerals.findLast((each) => each.text.includes(order.name) && buttonsOf(each).includes('Confirm')),
    );
    order.id = changeIdIn(plan);
    await insist(
      `confirm ${order.line}`,
      () => person.click(plan, 'Confirm', repeat(order)),
      () => hasLeft('planned', order),
    );
  }

  async function reject(person: Person, card: Message) {
    await person.click(card, 'Reject', { stale: true });
    const modal = await within(PATIENCE, () => person.modal);
    await modal?.fill('Reason', 'Still in use');
    await modal?.submit();
  }

  async function carry(order: Order, index: number) {
    const [requester, approver] = [index, index + 1].map((each) => people[each % people.length]);
    await hands.get(requester)?.asking(() => ask(order, requester, index));
    if (!order.verdict) return;
    const channel = channels[index % channels.length];
    const card = await cardIn(channel.id, order.name, deadline);
    await hands.get(approver)?.deciding(() =>
      insist(
        `decide on ${order.line}`,
        () => (order.verdict === 'Approve' ? approver.click(card, 'Approve', repeat(order)) : reject(approver, card)),
        () => hasLeft('awaiting approval', order),
      ),
    );
  }

  const cards = new Map<string, Message[]>();
  const watching = setInterval(() => {
    for (const channel of channels) cards.set(channel.id, site.slack.messages(channel));
  }, 200);
  async function cardIn(channel: string, name: string, until: number) {
    const card = await within(until - performance.now(), () =>
      cards.get(channel)?.find(({ text }) => text.includes(name)),
    );
    if (!card) throw new Error(`No card appeared for ${name}.`);
    return card;
  }

  const results = await Promise.allSettled(orders.map(carry));
  clearInterval(watching);
  return results.flatMap((result) => (result.status === 'rejected' ? [String(result.reason)] : []));
}
