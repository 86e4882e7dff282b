import { setTimeout as sleep } from 'node:timers/promises';
import { queryFor } from './estate.ts';
import { atMost, atRate, faster, inTurn, median, type Row, timed } from './figures.ts';
import { type Hid, newFolder, type Program, startHid, startRig } from './rig.ts';

export async function acks(): Promise<Row[]> {
  const hid = await startHid();
  const rigs = [await startRig('hidbot', hid), await startRig('baseline', hid)];
  const times: [number[], number[]] = [[], []];
  for (const rig of rigs) {
    await rig.link();
    await inTurn(100, (turn) => rig.ask(rig.person(turn), 'pool list', 'gold-1'));
  }
  // The two take turns, so that a busy moment on the machine falls on both.
  await inTurn(3, async () => {
    for (const [place, { person, channel }] of rigs.entries()) {
      const sent = await atRate(50, 2, (turn) => person(turn).type(channel, '/hid pool list'));
      times[place]?.push(...sent.times);
    }
  });
  return [atMost('Ack at 50 commands a second, median', [median(times[0]), median(times[1])], 'ms', 1.5)];
}

export async function searching(program: Program, hid: Hid, volumes: number, turns: number) {
  const rig = await startRig(program, hid);
  await rig.link();
  const person = rig.person();
  const list = async (turn: number) =>
    (await rig.ask(person, `volume list --match ${queryFor(turn, volumes)}`, '40 volumes')).ms;
  const cold = await list(0);
  const lists = await inTurn(turns, (turn) => list(turn + 1));

  await person.type(rig.channel, '/hid volume expand');
  const modal = await rig.slack.waitFor(() => person.modal);
  const lookups = await inTurn(turns, (turn) =>
    timed(async () => {
      const options = await modal.search('Volumes', queryFor(turn + turns + 1, volumes));
      if (options.length !== 40) throw new Error(`${program} suggested ${options.length} volumes instead of 40.`);
    }),
  );
  const memory = rig.peakMemory();
  await rig.stop();
  return { cold, list: median(lists), lookup: median(lookups), memory };
}

export async function search(): Promise<Row[]> {
  const hid = await startHid({ volumes: 65_000 });
  const bot = await searching('hidbot', hid, 65_000, 100);
  const baseline = await searching('baseline', hid, 65_000, 9);
  return [
    faster('`volume list --match`, 65,000 volumes, warm', [bot.list, baseline.list], 20),
    faster('Type-ahead, 65,000 volumes, warm', [bot.lookup, baseline.lookup], 20),
    atMost('Peak memory with 65,000 volumes loaded', [bot.memory, baseline.memory], 'MB', 1.5),
  ];
}

export async function start(): Promise<Row[]> {
  const hid = await startHid();
  const folder = await newFolder();
  const starting = async (program: Program, rest: number) => {
    const rig = await startRig(program, hid, { folder });
    await sleep(rest);
    const memory = rig.memory();
    await rig.stop();
    return { ms: rig.startMs, memory };
  };
  const starts = await inTurn(5, async () => [await starting('hidbot', 0), await starting('baseline', 0)] as const);
  const [bot, baseline] = await Promise.all([starting('hidbot', 5000), starting('baseline', 5000)]);
  const ms = (place: 0 | 1) => median(starts.map((pair) => pair[place].ms));
  return [
    atMost('Start to connected', [ms(0), ms(1)], 'ms', 3.5),
    atMost('Idle memory', [bot.memory, baseline.memory], 'MB', 2),
  ];
}
