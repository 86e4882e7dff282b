import { readTimeSlicer } from '../runtime/time-slicer.ts';
import { compareNaturally } from '../text/words.ts';
import type { ResourceKind } from './kinds/kind.ts';

const WHOLE_NUMBER = /^(0|[1-9]\d{0,14})$/;

/** As `compareNaturally`, which is many times slower than subtracting. */
function compareIds(a: string[], b: string[]): number {
  for (let place = 0; place < a.length; place++) {
    const [mine = '', theirs = ''] = [a[place], b[place]];
    if (mine === theirs) continue;
    const numeric = WHOLE_NUMBER.test(mine) && WHOLE_NUMBER.test(theirs);
    return numeric ? Number(mine) - Number(theirs) : compareNaturally(mine, theirs);
  }
  return 0;
}

// Held weakly, so that a list is sorted once and its order goes when the cache drops it.
const sorted = new WeakMap<object, unknown[]>();

/** The items by id. Neither the list that is given nor the one that is returned may be altered afterwards. */
export function inIdOrder<T>(kind: ResourceKind<T>, items: T[]): T[] {
  const known = sorted.get(items) as T[] | undefined;
  if (known) return known;
  const ordered = items.toSorted((a, b) => compareIds(kind.ids(a), kind.ids(b)));
  sorted.set(items, ordered);
  return ordered;
}

/** Does the work of `inIdOrder` ahead of it, without holding up other work. */
export async function presortInIdOrder<T>(kind: ResourceKind<T>, items: T[]): Promise<void> {
  if (sorted.has(items)) return;
  const sorting = beingSorted.get(items) ?? sortInTurns(kind, items);
  beingSorted.set(items, sorting);
  await sorting;
}

const beingSorted = new WeakMap<object, Promise<void>>();

async function sortInTurns<T>(kind: ResourceKind<T>, items: T[]): Promise<void> {
  // HID usually lists in order already.
  let previous: string[] = [];
  let inOrder = true;
  await readTimeSlicer.each(items, (item) => {
    const ids = kind.ids(item);
    inOrder &&= compareIds(previous, ids) <= 0;
    previous = ids;
  });
  sorted.set(
    items,
    inOrder ? items : await readTimeSlicer.sorted(items, (a, b) => compareIds(kind.ids(a), kind.ids(b))),
  );
}

/** Several parents' lists, each in order, and in the order of their parents' ids. Empty ones are left out. */
export function listsInIdOrder<T>(kind: ResourceKind<T>, lists: T[][]): T[][] {
  const firstIds = (list: T[]): string[] => list.slice(0, 1).flatMap((item) => kind.ids(item));
  return lists
    .filter((list) => list.length > 0)
    .map((list) => inIdOrder(kind, list))
    .sort((a, b) => compareIds(firstIds(a), firstIds(b)));
}
