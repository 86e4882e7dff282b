import { setTimeout as sleep } from 'node:timers/promises';
import { queryFor } from './estate.ts';
import { atRate, figure, inTurn, type Row } from './figures.ts';
import { type Hid, isProgressNotice, type Rig, startHid, startRig } from './rig.ts';

const listsRead = async (hid: Hid): Promise<number> =>
  (await hid.calls()).filter(({ call }) => /^GET \/v1\/storage-systems\/\d+\/volumes$/.test(call)).length;

function lineFor(turn: number): string {
  const query = queryFor(turn, 65_000);
  const lines = [
    `volume list --match ${query}`,
    `volume list --system ${500_001 + (turn % 7)} --match ${query}`,
    `volume list --system 410395 --page ${1 + (turn % 3000)}`,
    `server list --match host-${100 + (turn % 1900)}`,
    'pool list --system 410395',
  ];
  return lines[turn % lines.length] ?? '';
}

/** Eight large systems, all of whose volumes one person reloads again and again until `stop` is called. */
async function startSite() {
  const hid = await startHid({ systems: 8, volumes: 65_000, servers: 2000 });
  const rig = await startRig('hidbot', hid, { crowd: 21 });
  await rig.link();
  const refresher = rig.person(20);
  const { message } = await rig.ask(refresher, `volume list --match ${queryFor(0, 65_000)}`, '320 volumes');
  await hid.calls();

  let loading = true;
  const refreshing = (async () => {
    while (loading) await rig.answerTo(refresher, () => refresher.click(message, 'Refresh'), isProgressNotice);
  })();
  // A failure is reported by `stop`. Left unhandled until then, it would end the run with no clean-up.
  refreshing.catch(() => {});
  async function stop(): Promise<number> {
    loading = false;
    await refreshing;
    return listsRead(hid);
  }
  return { rig, stop };
}

/** Sends reads to a timetable. Each is typed in a channel of its own, which tells whose answer is whose. */
async function sendReads({ slack, person }: Rig, perSecond: number, seconds: number) {
  const channels = Array.from({ length: perSecond * seconds }, (_, turn) =>
    slack.addChannel({ name: `load-${perSecond}-${turn}` }),
  );
  const sentAt = new Map<string, number>();
  const answered: number[] = [];
  const busy: number[] = [];
  let wrong: string | undefined;
  const stop = slack.onChange(({ message }) => {
    const from = sentAt.get(message?.channel ?? '');
    if (!message || from === undefined || isProgressNotice(message)) return;
    sentAt.delete(message.channel);
    const refused = message.text.includes('hidbot is busy');
    if (!refused && !/^(Volumes|Servers|Pools)/.test(message.text)) wrong = slack.textOf(message);
    (refused ? busy : answered).push(performance.now() - from);
  });
  const { times: acks, rate } = await atRate(perSecond, seconds, async (turn) => {
    const channel = channels[turn];
    if (!channel) return;
    sentAt.set(channel.id, performance.now());
    // `type` would look through every channel for mentions.
    await person(turn % 20).typeRaw(channel, lineFor(turn));
  });
  for (let waited = 0; sentAt.size > 0 && waited < 30_000; waited += 50) await sleep(50);
  stop();
  answered.push(...[...sentAt].map(() => Infinity));
  if (wrong) throw new Error(`Under load, hidbot answered: ${wrong}`);
  const load = `${figure(rate, 'commands')} a second, ${figure(answered.length, 'answered')}, ${figure(busy.length, 'refused as busy')}`;
  return { acks, answered, busy, load };
}

const within = (measure: string, ms: number, seconds: number, note?: string): Row => ({
  measure,
  hidbot: figure(ms, 'ms') + (note ? ` (${note})` : ''),
  target: `at most ${seconds} s`,
  met: ms <= seconds * 1000,
});

export async function site(): Promise<Row[]> {
  const { rig, stop } = await startSite();
  const steady = await sendReads(rig, 100, 15);
  const rush = await sendReads(rig, 200, 15);
  const [lists, memory] = [await stop(), rig.peakMemory()];
  // A refusal is no answer, so it counts as one that never came.
  const times = [...steady.answered.toSorted((a, b) => a - b), ...steady.busy.map(() => Infinity)];
  const nearlyAll = times[Math.ceil(times.length * 0.99) - 1] ?? Infinity;
  return [
    within(
      '8 systems of 65,000 volumes, refreshing, at 100 commands a second: 99% of answers',
      nearlyAll,
      2,
      steady.load,
    ),
    within('The same at 200 a second: slowest ack', Math.max(...rush.acks), 1, `${lists} lists reloaded`),
    within('The same: slowest answer or "busy"', Math.max(...rush.answered, ...rush.busy), 3, rush.load),
    { measure: 'The same: peak memory', hidbot: figure(memory, 'MB'), target: 'under 600 MB', met: memory < 600 },
  ];
}

export async function crowd(): Promise<Row[]> {
  const hid = await startHid({ volumes: 65_000 });
  const rig = await startRig('hidbot', hid, { crowd: 100 });
  await rig.link();
  // The crowd's profiles take all of users.info's burst, so the look-ups for the link must have been repaid.
  await sleep(1500);
  await Promise.all(rig.people.map((person) => rig.ask(person, 'volume list', '65,000 volumes')));
  const calls = await listsRead(hid);
  return [
    { measure: '100 people ask for one cold list', hidbot: `${calls} to HID`, target: 'one call', met: calls === 1 },
  ];
}

export async function jobs(): Promise<Row[]> {
  const hid = await startHid();
  const rig = await startRig('hidbot', hid);
  await rig.link();
  await inTurn(200, (turn) =>
    rig.ask(rig.person(turn), `volume create job_${turn} --size 1GiB --pool gold-1 --yes`, 'Confirmed'),
  );
  for (let sent = 0; sent < 200; await sleep(500))
    sent += (await hid.calls()).filter(({ call }) => /^POST .*volume/.test(call)).length;

  await hid.calls();
  await sleep(10_000);
  const calls = await hid.calls();
  const busiest = Math.max(
    ...calls.map(({ at }) => calls.filter((each) => each.at >= at && each.at < at + 1000).length),
  );
  const refused = rig.slack.calls.filter(({ error }) => error).length + rig.slack.violations.length;
  return [
    {
      measure: '200 jobs running: calls to HID',
      hidbot: `${figure(calls.length / 10, 'a second')} (${busiest} in the busiest)`,
      target: 'at most 5 a second',
      met: calls.length > 0 && calls.length <= 50,
    },
    {
      measure: 'The same: calls that Slack refused',
      hidbot: `${refused} of ${rig.slack.calls.length}`,
      target: 'none',
      met: refused === 0,
    },
  ];
}
