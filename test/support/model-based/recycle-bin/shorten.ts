import type { Step } from './script.ts';

/** Takes steps out of a script, for as long as it still fails without them. */
export async function shorten(script: Step[], fails: (script: Step[]) => Promise<boolean>): Promise<Step[]> {
  let shortest = script;
  for (const size of [8, 3, 1, 1]) {
    for (let from = shortest.length - size; from >= 0; from -= size) {
      const shorter = shortest.toSpliced(from, size);
      if (await fails(shorter)) shortest = shorter;
    }
  }
  return shortest;
}
