import { setTimeout as sleep } from 'node:timers/promises';
import { queryFor } from './estate.ts';
import { atRate, figure, inTurn, type Row } from './figures.ts';
import { type Hid, startHid, startRig } from './rig.ts';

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
  return `/hid ${lines[turn % lines.length]}`;
}

export async function site(): Promise<Row[]> {
  const hid = await startHid({ systems: 8, volumes: 65_000, servers: 2000 });
  const rig = await startRig('hidbot', hid, { crowd: 21 });
  const { slack, channel, person } = rig;
  await rig.link();
  const refresher = person(20);
  const { message } = await rig.ask(refresher, `volume list --match ${queryFor(0, 65_000)}`, '320 volumes');
  await hid.calls();

  let loading = true;
  const refreshing = (async () => {
    while (loading) await rig.answerTo(refresher, () => refresher.click(message, 'Refresh'));
  })();
  const { times, rate } = await atRate(200, 15, (turn) => person(turn % 20).type(channel, lineFor(turn)));
  loading = false;

  const answers = () => rig.people.slice(0, 20).flatMap(({ ephemerals }) => ephemerals);
  const sentAt = performance.now();
  while (answers().length < times.length) await sleep(50);
  const backlog = performance.now() - sentAt;
  await refreshing;
  const wrong = answers().find(({ text }) => !/^(Volumes|Servers|Pools)/.test(text));
  if (wrong) throw new Error(`Under load, hidbot answered: ${slack.textOf(wrong)}`);
  const [slowest, memory] = [Math.max(...times), rig.peakMemory()];
  const load = `${figure(rate, 'commands')} a second, ${await listsRead(hid)} lists reloaded, last answer ${figure(backlog, 'ms')} after the last ack`;
  return [
    {
      measure: '8 systems of 65,000 volumes, refreshing: slowest ack',
      hidbot: `${figure(slowest, 'ms')} (${load})`,
      target: 'at most 1 s',
      met: slowest <= 1000,
    },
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
