import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { causesOfFailure, compareRecords, writesTo } from './checks.ts';
import { injectFaults } from './faults.ts';
import { cardsOf, linkPeopleAndSubscribe, placeOrders } from './people.ts';
import { ordersFor, randomFrom, spareOrdersFor } from './random-changes.ts';
import { buildSite, type Site, within } from './site.ts';
import { callsAfterStops } from './stops.ts';

const TAKE_OVER_TARGET = 15;

const { values } = parseArgs({
  options: { changes: { type: 'string', default: '1000' }, seed: { type: 'string', default: `${Date.now() % 1e6}` } },
});
const [changes, seed] = [Number(values.changes), Number(values.seed)];
if (!Number.isInteger(changes) || changes < 20 || !Number.isInteger(seed)) {
  console.error('--changes takes a whole number from 20 up, and --seed any whole number.');
  process.exit(2);
}
// A card needs one edit, or two if it is decided on, and Slack's budget allows one in 1.5 s.
const timeLimit = 120_000 + changes * 2000;

const tally = (items: string[]) =>
  [...new Set(items)].map((item) => `${items.filter((each) => each === item).length} ${item}`).join(', ');

const isQuiet = (site: Site) =>
  site.peek(`select 1
    where not exists (select from changes where state in ('ready', 'submitting', 'running'))
    and not exists (select from outbox where due_at is not null)`);

async function drill(site: Site) {
  const random = randomFrom(seed);
  const orders = ordersFor(site.hid, changes, random);
  const rounds = Math.ceil(changes / 50);
  const spares = spareOrdersFor(site.hid, rounds);
  const begunAt = performance.now();
  const deadline = begunAt + timeLimit;
  console.log(`${changes} changes, seed ${seed}, ${site.people.length} people, ${site.channels.length} channels`);
  await Promise.all(site.replicas.map((replica) => replica.start()));
  await linkPeopleAndSubscribe(site);

  let busy = true;
  const placing = placeOrders(site, orders, deadline).finally(() => {
    busy = false;
  });
  const faults = await injectFaults(site, spares, random, rounds, () => busy && performance.now() < deadline);
  const timeUp = sleep(Math.max(0, deadline - performance.now()), ['The time ran out.'], { ref: false });
  const unplaced = await Promise.race([placing, timeUp]);
  await within(deadline - performance.now(), () => isQuiet(site));

  const everyOrder = [...orders, ...spares.taken];
  const { states, findings } = await compareRecords(site, everyOrder);
  findings['calls that began after a stop'] = callsAfterStops(site, faults.stops, everyOrder);
  findings['alerts and endings that reached nobody'] = faults.news.unheard;
  findings['alerts missing from their reopened channel'] = faults.news.missingFromChannel();
  findings['requests that could not be made'] = unplaced;
  findings[`take-overs slower than ${TAKE_OVER_TARGET} s`] = faults.takeOvers
    .filter(({ seconds }) => seconds > TAKE_OVER_TARGET)
    .map(({ after, seconds }) => `${seconds.toFixed(1)} s after ${after}`);

  const calls = (method: string) => site.slack.calls.filter((call) => call.method === method);
  const limited = site.slack.calls.filter(({ error }) => error === 'ratelimited').length;
  const doubled = orders.filter((order) => order.doubled).length;
  console.log(
    `Asked for: ${tally(orders.map(({ kind }) => kind))}; ${doubled} with doubled clicks; ${spares.taken.length} more by the faults`,
  );
  console.log(`Faults: ${tally(faults.done)}`);
  const byDm = everyOrder.filter((order) => cardsOf(site, order).some(({ channel }) => channel.startsWith('D')));
  console.log(`Cards copied to a DM: ${byDm.length}`);
  for (const kind of ['a kill', 'a freeze']) {
    const times = faults.takeOvers.filter(({ after }) => after === kind).map(({ seconds }) => seconds.toFixed(1));
    console.log(`Take-over after ${kind}: ${times.join(', ')} s (target ${TAKE_OVER_TARGET} s)`);
  }
  console.log(`Outcomes: ${tally(states)}`);
  for (const cause of await causesOfFailure(site)) console.log(`    ${cause}`);
  console.log(`HID: ${writesTo(site).length} writes`);
  console.log(
    `Slack: ${calls('chat.postMessage').length} posts (55 a minute in each channel), ` +
      `${calls('chat.update').length} edits (40 a minute in all), ${limited} answered with 429`,
  );
  console.log(`Took ${Math.round((performance.now() - begunAt) / 1000)} s of at most ${timeLimit / 1000}\n`);
  for (const [check, found] of Object.entries(findings)) {
    console.log(`${found.length} ${check}`);
    for (const each of found.slice(0, 10)) console.log(`    ${each}`);
  }
  return Object.values(findings).every((found) => found.length === 0);
}

const site = await buildSite(changes);
// A frozen replica would outlive the drill.
process.on('exit', () => site.replicas.map((replica) => replica.kill()));
const passed = await drill(site).catch((error: unknown) => console.error(error));
await site.close();
console.log(passed ? '\nThe drill passed.' : '\nThe drill FAILED.');
// After a failure, people may still be clicking.
if (!passed) process.exit(1);
