import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { TimeSlicer } from '../../src/runtime/time-slicer.ts';

/** Time that passes only when a step says so, and a count of the event loop's rounds. */
function watchTheLoop() {
  const watch = { ms: 0, rounds: 0 };
  const now = vi.spyOn(performance, 'now').mockImplementation(() => watch.ms);
  let immediate = setImmediate(function count() {
    watch.rounds++;
    immediate = setImmediate(count);
  });
  onTestFinished(() => {
    clearImmediate(immediate);
    now.mockRestore();
  });
  return watch;
}

test('two long loops take turns, and the event loop runs between them', async () => {
  const [turns, watch] = [new TimeSlicer(20), watchTheLoop()];
  const steps: { name: string; round: number }[] = [];
  async function loop(name: string) {
    await turns.next();
    for (let step = 0; step < 3; step++) {
      await turns.pauseIfDue();
      steps.push({ name, round: watch.rounds });
      watch.ms += 100;
    }
  }
  await Promise.all([loop('a'), loop('b')]);
  expect(steps.map(({ name }) => name).join('')).toBe('ababab');
  expect(new Set(steps.map(({ round }) => round)).size).toBe(6);
});

test('a crowd is woken in order, and only as many at once as fit in a slice', async () => {
  const [turns, watch] = [new TimeSlicer(20), watchTheLoop()];
  const places = Array.from({ length: 100 }, (_, place) => place);
  const woken: number[] = [];
  const perRound = new Map<number, number>();
  await Promise.all(
    places.map(async (place) => {
      await turns.next();
      woken.push(place);
      perRound.set(watch.rounds, (perRound.get(watch.rounds) ?? 0) + 1);
      watch.ms += 5;
    }),
  );
  expect(woken).toEqual(places);
  expect([...new Set(perRound.values())]).toEqual([4]);
});

test('last steps go ahead of the line, in their own order', async () => {
  const turns = new TimeSlicer(20);
  const order: number[] = [];
  const waits = [turns.next(), turns.nextAhead(), turns.next(), turns.nextAhead()];
  await Promise.all(waits.map((wait, place) => wait.then(() => order.push(place))));
  expect(order).toEqual([1, 3, 0, 2]);
});

test('a sort in turns gives what a plain one does, with equal items in their first order', async () => {
  for (const length of [0, 1, 2049, 9001]) {
    const items = fc.sample(fc.nat(50), { seed: 1, numRuns: length }).map((key, place) => ({ key, place }));
    const byKey = (a: { key: number }, b: { key: number }) => a.key - b.key;
    expect(await new TimeSlicer(20).sorted(items, byKey)).toEqual(items.toSorted(byKey));
  }
});
