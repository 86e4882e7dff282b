import { normalizeName } from '../text/words.ts';
import type { ResourceKind } from './kinds/kind.ts';

/** A shorter list is searched sooner than it is indexed. */
const WORTH_INDEXING = 500;

interface Index {
  /** Each item's name and id, made comparable, as "\nname\tid". One search of a string beats 65,000 comparisons. */
  text: string;
  starts: Uint32Array;
}

// Held weakly, so that an index goes when the cache drops its list.
const indexes = new WeakMap<object, Index>();

function indexOf<T>(kind: ResourceKind<T>, items: T[]): Index {
  const known = indexes.get(items);
  if (known) return known;
  const lines = items.map((item) => normalizeName(`\n${kind.name(item)}\t${kind.ids(item).at(-1)}`));
  const starts = new Uint32Array(lines.length + 1);
  for (const [place, line] of lines.entries()) starts[place + 1] = (starts[place] ?? 0) + line.length;
  const index = { text: `${lines.join('')}\n`, starts };
  indexes.set(items, index);
  return index;
}

function lineAt({ starts }: Index, offset: number): number {
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The items, in order, that may match: every one whose name holds `query` or whose id is `id`, and perhaps others. */
export function candidatesFromNameIndex<T>(kind: ResourceKind<T>, items: T[], query: string, id: string): T[] {
  // Two hyphens and a long dash may stand for each other, so only what lies between them is certain.
  const [part = ''] = query
    .split(/--|[–—]/)
    .map(normalizeName)
    .sort((a, b) => b.length - a.length);
  if (items.length < WORTH_INDEXING || part === '') return items;
  const index = indexOf(kind, items);
  const lines: number[] = [];
  for (const needle of id === part ? [part] : [part, `\t${normalizeName(id)}\n`]) {
    for (let at = index.text.indexOf(needle); at >= 0; ) {
      const line = lineAt(index, at);
      lines.push(line);
      // A common query gains nothing from the index.
      if (lines.length > items.length / 8) return items;
      at = index.text.indexOf(needle, index.starts[line + 1] ?? Infinity);
    }
  }
  return [...new Set(lines)].sort((a, b) => a - b).flatMap((line) => items.slice(line, line + 1));
}
