import pLimit from 'p-limit';
import type { Channel, Message, Person } from '../../src/sandbox/slack/stand-in.ts';
import { buttonsOf } from '../../src/sandbox/slack/text.ts';
import { answersTo } from '../support/process.ts';
import type { Order } from './random-changes.ts';
import { type Site, within } from './site.ts';

const PATIENCE = 3000;
const MOST_TRIES = 30;
const CARD_TAKES = 90_000;

/** Does as a person would: when nothing seems to come of an action, does it again. */
async function insist<T>(what: string, action: () => Promise<unknown>, result: () => T | Promise<T>) {
  let failure: unknown = 'nothing came of it';
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const delivered = await action().then(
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

/** Types a command, again if need be, until it has had its result. */
export const command = (site: Site, person: Person, line: string, result: () => unknown, where = site.channel) =>
  insist(line, () => person.type(where, line), result);

/** The order's cards: in the channel where it was asked for, and in its requester's DM. */
export const cardsOf = ({ slack, channels, onCall, quiet }: Site, { name, requester }: Order) =>
  [...channels, onCall, quiet, ...(requester ? [slack.dmWith(requester)] : [])]
    .flatMap((channel) => slack.messages(channel))
    .filter(({ text }) => text.includes(name));

const changeIdIn = ({ blocks }: Message) => /"value":"([^"]+)"/.exec(JSON.stringify(blocks.at(-1)))?.[1];
const hasLeft = (site: Site, state: string, { id }: Order) =>
  site.peek('select 1 from changes where id = $1 and state <> $2', id, state);
const repeat = ({ doubled }: Order) => ({ deliveries: doubled ? 2 : 1, stale: true });

export async function linkPeopleAndSubscribe(site: Site) {
  const { first, second, security, channel, onCall } = site;
  const people = [...site.people, first, second];
  for (const { name } of people) await security.type(channel, `/hid access link @${name} san-ops`);
  if (!(await within(20_000, () => answersTo(security).length === people.length)))
    throw new Error('The people could not be linked.');
  await command(site, second, '/hid alert subscribe', () => answersTo(second).length > 0, onCall);
}

export async function askFor(site: Site, order: Order, person: Person, where: Channel) {
  const plan = await insist(
    `plan ${order.line}`,
    () => person.type(where, order.line),
    () => person.ephemerals.findLast((each) => each.text.includes(order.name) && buttonsOf(each).includes('Confirm')),
  );
  order.id = changeIdIn(plan);
  order.requester = person;
  await insist(
    `confirm ${order.line}`,
    () => person.click(plan, 'Confirm', repeat(order)),
    () => hasLeft(site, 'planned', order),
  );
}

async function awaitCard({ name }: Order, ms: number, cards: () => Message[] | undefined) {
  const card = await within(ms, () => cards()?.find(({ text }) => text.includes(name)));
  if (!card) throw new Error(`No card appeared for ${name}.`);
  return card;
}

export const cardToDecideOn = ({ slack }: Site, order: Order, where: Channel) =>
  awaitCard(order, CARD_TAKES, () => slack.messages(where));

const decide = (site: Site, order: Order, action: () => Promise<unknown>) =>
  insist(`decide on ${order.line}`, action, () => hasLeft(site, 'awaiting approval', order));

export const approve = (site: Site, order: Order, person: Person, card: Message) =>
  decide(site, order, () => person.click(card, 'Approve', repeat(order)));

const reject = (site: Site, order: Order, person: Person, card: Message) =>
  decide(site, order, async () => {
    await person.click(card, 'Reject', { stale: true });
    const modal = await within(PATIENCE, () => person.modal);
    await modal?.fill('Reason', 'Still in use');
    await modal?.submit();
  });

/** Asks for every change, each person for one at a time, and decides on the guarded ones as their cards appear. */
export async function placeOrders(site: Site, orders: Order[], deadline: number) {
  const { people, channels } = site;
  const hands = new Map(people.map((person) => [person, { asking: pLimit(1), deciding: pLimit(1) }]));
  const cards = new Map<string, Message[]>();
  const watching = setInterval(() => {
    for (const channel of channels) cards.set(channel.id, site.slack.messages(channel));
  }, 200);

  async function carry(order: Order, index: number) {
    const [requester, approver] = [index, index + 1].map((each) => people[each % people.length]);
    const channel = channels[index % channels.length];
    await hands.get(requester)?.asking(() => askFor(site, order, requester, channel));
    if (!order.verdict) return;
    const card = await awaitCard(order, deadline - performance.now(), () => cards.get(channel.id));
    await hands
      .get(approver)
      ?.deciding(() => (order.verdict === 'Approve' ? approve : reject)(site, order, approver, card));
  }

  const results = await Promise.allSettled(orders.map(carry));
  clearInterval(watching);
  return results.flatMap((result) => (result.status === 'rejected' ? [String(result.reason)] : []));
}
