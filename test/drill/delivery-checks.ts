import type { Channel } from '../../src/sandbox/slack/stand-in.ts';
import { textOf } from '../../src/sandbox/slack/text.ts';
import { approve, askFor, cardsOf, cardToDecideOn } from './people.ts';
import type { Order, SpareOrders } from './random-changes.ts';
import { type Site, within } from './site.ts';

export const UNKNOWN_ERROR = 'brand_new_error';
/** The minute in which a message must find its way to someone, and time for the outages that go on meanwhile. */
const NEWS_TAKES = 90_000;

const showsAlert = ({ slack }: Site, where: Channel, description: string) =>
  slack
    .messages(where)
    .flatMap((card) => [card, ...slack.thread(card)])
    .some((message) => message.text.startsWith('Critical') && textOf(message).includes(description));

/** Every firing alert and ended change must reach a person while its channel still will not take it. */
export function newsFor(site: Site, spares: SpareOrders) {
  const { hid, slack, onCall, second: subscriber, quiet } = site;
  const [requester, approver] = site.people;
  const alerts: string[] = [];
  const unheard: string[] = [];
  const closures = [
    [slack.removeBot, slack.inviteBot],
    [slack.archive, slack.unarchive],
    [slack.restrictBot, slack.unrestrictBot],
    [(channel: Channel) => slack.restrictBot(channel, UNKNOWN_ERROR), slack.unrestrictBot],
  ];

  async function awaitEnding(order: Order) {
    const stateNow = async () =>
      (
        await site.peek(
          "select state from changes where id = $1 and state not in ('awaiting approval', 'ready', 'submitting', 'running')",
          order.id,
        )
      )?.state;
    await within(NEWS_TAKES, stateNow);
    const isTold = async () => {
      const state = await stateNow();
      return state && cardsOf(site, order).some(({ text }) => text.toLowerCase().startsWith(state));
    };
    if (!(await within(NEWS_TAKES, isTold))) unheard.push(`the end of ${order.line}`);
  }

  async function awaitAlert(description: string) {
    const isTold = () => [onCall, slack.dmWith(subscriber)].some((where) => showsAlert(site, where, description));
    if (!(await within(NEWS_TAKES, isTold))) unheard.push(description);
  }

  const kinds = {
    async 'subscribed channel closed'() {
      const order = spares.take('delete');
      await askFor(site, order, requester, onCall);
      const card = await cardToDecideOn(site, order, onCall);
      const [close, open] = closures[alerts.length % closures.length];
      const location = `HDD99-${alerts.length}`;
      const description = `Drive ${location} has failed.`;
      close(onCall);
      alerts.push(description);
      hid.failPart('410395', 'disk', { location, description });
      await approve(site, order, approver, card);
      await Promise.all([awaitEnding(order), awaitAlert(description)]);
      open(onCall);
    },
    async 'card refused in every layout'() {
      const order = spares.take('rename');
      const when = (args: { channel?: unknown }) =>
        args.channel === quiet.id && JSON.stringify(args).includes(order.name);
      for (const method of ['chat.postMessage', 'chat.update'])
        slack.inject({ method, times: Infinity, fault: { error: UNKNOWN_ERROR }, when });
      await askFor(site, order, requester, quiet);
      await awaitEnding(order);
    },
  };

  return {
    kinds,
    unheard,
    missingFromChannel: () => alerts.filter((description) => !showsAlert(site, onCall, description)),
  };
}
