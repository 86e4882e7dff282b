import { setTimeout as sleep } from 'node:timers/promises';
import { newsFor, UNKNOWN_ERROR } from './delivery-checks.ts';
import { type SpareOrders, shuffled } from './random-changes.ts';
import { type Site, within } from './site.ts';
import { stopsFor } from './stops.ts';

const BETWEEN_ROUNDS = 30_000;
/** Far more than the bot tolerates between replicas, and too little for a plan to expire when it is undone. */
export const CLOCK_STEP = 5 * 60_000;
const WRITES = /volume/;

/** A round has every kind of fault, in an order that the seed gives. Rounds go on while `busy` holds. */
export async function injectFaults(
  site: Site,
  spares: SpareOrders,
  random: () => number,
  mostRounds: number,
  busy: () => boolean,
) {
  const { hid, slack, postgres, replicas, channels } = site;
  const done: string[] = [];
  const takeOvers: { after: string; seconds: number }[] = [];

  async function holder() {
    const find = async () => {
      const lease = await site.peek('select pid from lease where until > $1', Date.now());
      return replicas.find((replica) => replica.pid() === lease?.pid);
    };
    const replica = await within(30_000, find);
    if (!replica) throw new Error('No replica holds the lease.');
    return replica;
  }

  async function replaceHolder(after: string, how: 'kill' | 'freeze', undo: 'start' | 'wake') {
    const replica = await holder();
    const from = performance.now();
    await replica[how]();
    await within(60_000, () => site.peek('select 1 from lease where pid <> $1', replica.pid()));
    takeOvers.push({ after, seconds: (performance.now() - from) / 1000 });
    await replica[undo]();
  }

  const armed = {
    'tokens expired': () => hid.expireTokens(),
    'HID write reset': () => hid.inject({ method: 'POST', path: WRITES, fault: 'reset' }),
    'HID read reset': () => hid.inject({ method: 'GET', times: 2, fault: 'reset' }),
    'HID reply lost': () => hid.inject({ method: 'POST', path: WRITES, fault: 'lose-reply' }),
    'Slack 429 on a post': () => slack.inject({ method: 'chat.postMessage', fault: { retryAfter: 2 } }),
    'Slack 429 on an edit': () => slack.inject({ method: 'chat.update', fault: { retryAfter: 1 } }),
    'Slack reply lost': () => slack.inject({ method: 'chat.postMessage', fault: 'lose-reply' }),
    'unknown Slack error on a post': () =>
      slack.inject({ method: 'chat.postMessage', fault: { error: UNKNOWN_ERROR } }),
    'unknown Slack error on an edit': () => slack.inject({ method: 'chat.update', fault: { error: UNKNOWN_ERROR } }),
  };
  const outages = {
    'holder killed': () => replaceHolder('a kill', 'kill', 'start'),
    'holder frozen': () => replaceHolder('a freeze', 'freeze', 'wake'),
    'PostgreSQL restarted': () => postgres.stop().then(postgres.start),
  };
  const stops = stopsFor(site, spares, outages['holder killed']);
  const news = newsFor(site, spares);

  async function inTurn(faults: [string, () => Promise<unknown>][]) {
    for (const [name, cause] of faults) {
      // A fault is only a test if it finds work under way.
      const sent = hid.writes().length;
      await within(1000, () => hid.writes().length > sent + 1);
      await sleep(random() * 200);
      await cause();
      done.push(name);
    }
  }

  async function interrupt() {
    const faults = shuffled(Object.entries({ ...outages, ...stops.kinds }), random);
    await inTurn([
      ['busy channel closed', async () => slack.removeBot(channels[0])],
      ...faults.slice(0, 1),
      ['clocks stepped back', () => site.setClockError(-CLOCK_STEP)],
      ...faults.slice(1, 4),
    ]);
    slack.inviteBot(channels[0]);
    await inTurn([
      ...faults.slice(4, -1),
      ['clocks stepped forward', () => site.setClockError(0)],
      ...faults.slice(-1),
    ]);
  }

  for (let round = 1; round <= mostRounds; round++) {
    for (const [name, arm] of Object.entries(armed)) {
      arm();
      done.push(name);
    }
    await Promise.all([interrupt(), ...Object.values(news.kinds).map((cause) => cause())]);
    done.push(...Object.keys(news.kinds));
    if (round < mostRounds && (await within(BETWEEN_ROUNDS, () => !busy()))) break;
  }
  return { done, takeOvers, stops: stops.made, news };
}
