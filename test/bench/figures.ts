import { setTimeout as sleep } from 'node:timers/promises';

export interface Row {
  measure: string;
  hidbot: string;
  baseline?: string;
  target: string;
  met: boolean;
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

export const figure = (value: number, unit: string): string =>
  `${value.toLocaleString('en-US', { maximumFractionDigits: value < 10 ? 2 : value < 100 ? 1 : 0 })} ${unit}`;

type Pair = [hidbot: number, baseline: number];

export const atMost = (measure: string, [hidbot, baseline]: Pair, unit: string, times: number): Row => ({
  measure,
  hidbot: `${figure(hidbot, unit)} (${figure(hidbot / baseline, '×')})`,
  baseline: figure(baseline, unit),
  target: `at most ${times} ×`,
  met: hidbot <= baseline * times,
});

export const faster = (measure: string, [hidbot, baseline]: Pair, times: number): Row => ({
  measure,
  hidbot: `${figure(hidbot, 'ms')} (${figure(baseline / hidbot, '×')} faster)`,
  baseline: figure(baseline, 'ms'),
  target: `at least ${times} × faster`,
  met: hidbot * times <= baseline,
});

export const growth = (measure: string, [small = 0, large = 0]: number[], unit: string): Row => ({
  measure,
  hidbot: `${figure(small, unit)} → ${figure(large, unit)} (${figure(large / small, '×')})`,
  target: 'at most 10 ×',
  met: large <= small * 10,
});

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const from = performance.now();
  await work();
  return performance.now() - from;
}

export async function inTurn<T>(times: number, work: (turn: number) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (let turn = 0; turn < times; turn++) results.push(await work(turn));
  return results;
}

/** Sends to a timetable, whether or not earlier sends have ended. One that fails counts as never ending. */
export async function atRate(perSecond: number, seconds: number, send: (turn: number) => Promise<unknown>) {
  const from = performance.now();
  const sent: Promise<number>[] = [];
  for (let turn = 0; turn < perSecond * seconds; turn++) {
    const wait = from + (turn * 1000) / perSecond - performance.now();
    if (wait > 0) await sleep(wait);
    sent.push(timed(() => send(turn)).catch(() => Infinity));
  }
  return { times: await Promise.all(sent), rate: (sent.length * 1000) / (performance.now() - from) };
}
