import { setTimeout as sleep } from 'node:timers/promises';
import type { DialectName } from '../../src/sandbox/hid/dialects/index.ts';
import { figure, type Row } from './figures.ts';
import { type Hid, type Rig, startHidProcess, startRig } from './rig.ts';
import type { SlowSite } from './slow-site-process.ts';

const WITHIN_MS = 2000;
const MOST_CALLS = 20;

/** Each command, and words that only its whole answer holds. */
const COMMANDS = [
  ['volume show site_501', 'host-501'],
  ['find site_5011', 'host-'],
  ['volume create bench --size 1GiB --count 2 --pool gold-1 --attach host-5', 'Confirm'],
  ['volume expand site_502 --size +1GiB', 'Confirm'],
  ['volume attach site_503 --to host-7', 'Confirm'],
  ['volume detach site_504 --from host-504', 'Confirm'],
  ['volume delete site_510', 'Confirm'],
] as const;

interface Cost {
  what: string;
  ms: number;
  calls: number;
}

const startSite = (dialect: DialectName, servers: number): Promise<Hid> =>
  startHidProcess('slow-site-process.ts', { dialect, servers, volumes: 10_000, callMs: 100 } satisfies SlowSite);

/** A bot that has just started, and whose first poll for alerts is over. */
async function coldBot(hid: Hid): Promise<Rig> {
  const rig = await startRig('hidbot', hid);
  await rig.link();
  while ((await hid.calls()).length > 0) await sleep(400);
  return rig;
}

/** Types a command, and waits past any notice of progress for its answer. */
async function costOf(
  rig: Rig,
  hid: Hid,
  line: string,
  expected: string,
): Promise<Cost & { firstMs: number; first: string }> {
  const person = rig.person();
  await hid.calls();
  const from = performance.now();
  let { message, ms: firstMs } = await rig.answerTo(person, () => person.type(rig.channel, `/hid ${line}`));
  const first = rig.slack.textOf(message);
  while (rig.slack.textOf(message).startsWith('⏳')) ({ message } = await rig.answerTo(person, async () => {}));
  const ms = performance.now() - from;
  if (!JSON.stringify(message.blocks).includes(expected))
    throw new Error(`"${line}" was answered with: ${rig.slack.textOf(message)}`);
  return { what: line.replace(/ (site_|bench).*/, ''), ms, firstMs, first, calls: (await hid.calls()).length };
}

/** From the click that lets a change go, to its write's arrival at HID. */
async function costOfSending(rig: Rig, hid: Hid, line: string): Promise<Cost & { showedProgress: boolean }> {
  const { slack, channel } = rig;
  const plan = (await rig.ask(rig.person(), line, '')).message;
  const cards = slack.messages(channel).length;
  let click = () => rig.person().click(plan, 'Confirm');
  if (/^volume (attach|detach|delete)/.test(line)) {
    await click();
    await slack.waitFor(() => slack.messages(channel).length > cards, 'the card');
    click = () => rig.person(1).click(slack.messages(channel)[cards] ?? plan, 'Approve');
  }
  let showedProgress = false;
  const stop = slack.onChange(({ message }) => {
    showedProgress ||= message !== undefined && slack.textOf(message).includes('have answered');
  });
  await hid.calls();
  const from = Date.now();
  await click();
  const calls: { at: number; call: string }[] = [];
  const writeAt = () => calls.findIndex(({ call }) => /^(POST|DELETE) (?!\/v1\/security)/.test(call));
  for (; writeAt() < 0; await sleep(50)) calls.push(...(await hid.calls()));
  stop();
  for (const card = () => slack.messages(channel)[cards]; !card()?.text.startsWith('Succeeded'); ) await sleep(100);
  await sleep(1000);
  const what = line.replace(/ (site_|bench).*/, '');
  return { what, ms: (calls[writeAt()]?.at ?? Infinity) - from, calls: writeAt() + 1, showedProgress };
}

function worstOf(measure: string, costs: Cost[], withinMs = WITHIN_MS): Row {
  const [slowest] = costs.toSorted((a, b) => b.ms - a.ms);
  const [dearest] = costs.toSorted((a, b) => b.calls - a.calls);
  if (!slowest || !dearest) throw new Error(`Nothing was measured for ${measure}.`);
  return {
    measure,
    hidbot: `${figure(slowest.ms / 1000, 's')} (${slowest.what}), ${dearest.calls} calls (${dearest.what})`,
    target: `${withinMs === Infinity ? '' : `${withinMs / 1000} s, `}${MOST_CALLS} calls`,
    met: slowest.ms <= withinMs && dearest.calls <= MOST_CALLS,
  };
}

async function eachOf<T, R>(items: readonly T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for (const item of items) results.push(await work(item));
  return results;
}

const CHANGES = COMMANDS.slice(2).map(([line]) => line);
const asksEveryServer = (line: string) => /^volume (attach|delete)/.test(line);

async function successorRows(servers: number): Promise<Row[]> {
  const hid = await startSite('current', servers);
  const cold = await eachOf(COMMANDS, async ([line, expected]) => {
    const rig = await coldBot(hid);
    return costOf(rig, hid, line, expected).finally(rig.stop);
  });
  const rig = await coldBot(hid);
  const sending = await eachOf(CHANGES, (line) => costOfSending(rig, hid, line));
  const site = `Successor, ${figure(servers, 'servers')}`;
  const within = servers > 600 ? Infinity : WITHIN_MS;
  return [
    worstOf(`${site}, cold: show, find and five plans`, cold, within),
    worstOf(`${site}: from approval to the write`, sending, within),
  ];
}

async function hidRows(servers: number): Promise<Row[]> {
  const hid = await startSite('2015', servers);
  const rig = await coldBot(hid);
  const cold = await costOf(rig, hid, ...COMMANDS[0]);
  const warm = await eachOf(COMMANDS, ([line, expected]) => costOf(rig, hid, line, expected));
  const sending = await eachOf(
    CHANGES.filter((line) => !asksEveryServer(line)),
    (line) => costOfSending(rig, hid, line),
  );
  const site = `HID, ${figure(servers, 'servers')}`;
  const within = servers > 600 ? Infinity : WITHIN_MS;
  const rows = [
    {
      measure: `${site}, cold: \`volume show\``,
      hidbot: `what is known after ${figure(cold.firstMs / 1000, 's')}; all after ${figure(cold.ms / 1000, 's')} and ${figure(cold.calls, 'calls')}`,
      target: 'what is known within 2 s',
      met: cold.firstMs <= WITHIN_MS && cold.first.includes('site_501'),
    },
    worstOf(`${site}, attachments read: show, find and five plans`, warm, within),
    worstOf(`${site}: from approval to the write, but for an attach or a delete`, sending, within),
  ];
  if (servers > 600) return rows;
  const slow = await eachOf(CHANGES.filter(asksEveryServer), (line) => costOfSending(rig, hid, line));
  return [
    ...rows,
    ...slow.map(({ what, ms, calls, showedProgress }) => ({
      measure: `${site}: from approval to the write, for ${what}`,
      hidbot: `${figure(ms / 1000, 's')}, ${calls} calls, ${showedProgress ? 'with' : 'without'} progress on the card`,
      target: '10 s, with progress',
      met: ms <= 10_000 && showedProgress,
    })),
  ];
}

export const SLOW_SITE_BENCHMARKS = {
  'slow-successor': () => successorRows(600),
  'slow-hid': () => hidRows(600),
  'slow-successor-x10': () => successorRows(6000),
  'slow-hid-x10': () => hidRows(6000),
};
