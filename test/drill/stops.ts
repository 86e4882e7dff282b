import { setTimeout as sleep } from 'node:timers/promises';
import type { ReceivedRequest } from '../../src/sandbox/hid/api/listener.ts';
import type { Person } from '../../src/sandbox/slack/stand-in.ts';
import { holdNextRequest } from '../support/held-request.ts';
import { approve, askFor, cardToDecideOn, command } from './people.ts';
import type { Order, SpareOrders } from './random-changes.ts';
import { type Site, within } from './site.ts';

/**
 * No call may begin after the stop that forbids it was confirmed.
 *
 * A stop is confirmed when the stand-in shows its answer, and a call begins when the simulator receives it. Both are in
 * this process, so their order takes no clock.
 *
 * A call that passed its last check just before the stop committed may still be on its way. It is excused only if the
 * audit log has its change as `submitting` before the stop, and it arrives within this allowance. It needs milliseconds,
 * and the rest is for a process that waits for a core. A frozen replica can send later still, so no stop is made while
 * one is frozen.
 */
const ALLOWANCE = 500;

export interface Stop {
  name: string;
  forbids(write: ReceivedRequest): boolean;
  /** How many writes HID had received when it was confirmed, when the allowance ran out, and when it began to be undone. */
  writes: { confirmed: number; allowed: number; lifted?: number };
  /** The changes that were being sent when it committed. */
  excused: string[];
}

/** Each kind of stop is made against a delete of its own, whose last checks HID keeps waiting until then. */
export function stopsFor(site: Site, spares: SpareOrders, duringFreeze: () => Promise<void>) {
  const { hid, slack, first: requester, second: approver, security, quiet } = site;
  const made: Stop[] = [];

  async function confirm(name: string, person: Person, line: string, event: string, forbids: Stop['forbids']) {
    const [{ seq: before }] = await site.rows('select max(seq) as seq from audit');
    let confirmed: number | undefined;
    const stopWatching = slack.onChange(({ message }) => {
      if (message?.visibleTo === person.id && /^(Confirmed|Unlinked|Stopped)/.test(message.text))
        confirmed ??= hid.writes().length;
    });
    await command(site, person, line, () => confirmed !== undefined).finally(stopWatching);
    return async () => {
      await sleep(ALLOWANCE);
      const writes = { confirmed, allowed: hid.writes().length };
      const sending = await site.rows(
        `select change_id from audit where event = 'submitting'
        and seq < (select min(seq) from audit where seq > $1 and event || ' ' || summary like $2)`,
        before,
        `${event}%`,
      );
      made.push({ name, forbids, writes, excused: sending.map(({ change_id }) => change_id) });
    };
  }

  async function atLastMoment(makeStop: (order: Order) => ReturnType<typeof confirm>) {
    const order = spares.take('delete');
    await askFor(site, order, requester, quiet);
    const card = await cardToDecideOn(site, order, quiet);
    const held = holdNextRequest(hid, 'GET', new RegExp(`${order.path}$`));
    try {
      await approve(site, order, approver, card);
      if (!(await Promise.race([held.arrived, sleep(30_000, false, { ref: false })])))
        throw new Error(`The last checks of ${order.line} never began.`);
      const record = await makeStop(order);
      held.release();
      await record();
    } finally {
      held.release();
    }
    return order;
  }

  const lift = () => Object.assign(made.at(-1).writes, { lifted: hid.writes().length });
  const hasEnded = ({ id }: Order) =>
    site.peek("select 1 from changes where id = $1 and state not in ('ready', 'submitting')", id);

  const kinds = {
    async 'freeze with the holder killed inside it'() {
      const line = '/hid freeze on --until 4h --reason drill --yes';
      await atLastMoment(() => confirm('freeze', approver, line, 'succeeded Freeze', () => true));
      await duringFreeze();
      lift();
      const isOver = () => site.peek('select 1 where not exists (select from freezes)');
      await command(site, approver, '/hid freeze off --yes', isOver);
    },
    'volume locked': () =>
      atLastMoment(({ name, owns }) =>
        confirm('lock', approver, `/hid volume lock ${name} --yes`, 'succeeded Lock', owns),
      ),
    'change cancelled': () =>
      atLastMoment(({ id, owns }) => confirm('cancel', approver, `/hid change cancel ${id}`, 'cancelled', owns)),
    async 'requester unlinked'() {
      const line = `/hid access unlink @${requester.name}`;
      const order = await atLastMoment(({ owns }) => confirm('unlink', security, line, 'unlinked', owns));
      await within(30_000, () => hasEnded(order));
      lift();
      const from = security.ephemerals.length;
      const isLinked = () => security.ephemerals.slice(from).some(({ text }) => text.startsWith('Done'));
      await command(site, security, `/hid access link @${requester.name} san-ops`, isLinked);
    },
  };
  return { kinds, made };
}

export function callsAfterStops({ hid }: Site, stops: Stop[], orders: Order[]) {
  const received = hid.writes();
  return stops.flatMap(({ name, forbids, writes, excused }) => {
    const wasOnItsWay = (write: ReceivedRequest) =>
      received.indexOf(write) < writes.allowed && excused.includes(orders.find(({ owns }) => owns(write))?.id);
    return received
      .slice(writes.confirmed, writes.lifted)
      .filter((write) => forbids(write) && !wasOnItsWay(write))
      .map(({ method, path }) => `${method} ${path}, after the ${name}`);
  });
}
