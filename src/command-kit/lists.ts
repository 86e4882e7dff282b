import { inIdOrder } from '../inventory/id-order.ts';
import { displayName, type ResourceKind, shortUniqueKey } from '../inventory/kinds/kind.ts';
import { readTimeSlicer } from '../runtime/time-slicer.ts';
import { dataTable } from '../text/data-table.ts';
import { footnote, type NextStep, paragraph, shownColumn, type TableColumn, table } from '../text/document.ts';
import { Refusal } from '../text/refusal.ts';
import { joinRichText, type RichText } from '../text/rich-text.ts';
import { formatSize } from '../text/sizes.ts';
import { createNameContainsOrFitsTest } from '../text/wildcards.ts';
import {
  capitalised,
  compareNaturally,
  countWithNoun,
  joinAsShortList,
  lettersAndDigits,
  quoteAndTruncate,
} from '../text/words.ts';
import type { CommandAnswer } from './declaration.ts';
import { phraseField, wholeNumberField, wordField } from './fields/basic.ts';
import { type FieldValues, optional, withDefault } from './fields/field.ts';

const PAGE_SIZE = 20;
/** Few enough to read and to format without holding up other work. */
const ROWS_PER_READ = 500;

/** The flags that every list takes. */
export const COMMON_LIST_FIELDS = {
  match: optional(
    phraseField({ label: 'Match', hint: 'Only rows that hold this text, or fit a pattern such as ora_*.' }, 100),
  ),
  sort: optional(
    wordField({ label: 'Sort', hint: 'A column to sort by. Figures go largest first.' }, 'column', String),
  ),
  page: withDefault(wholeNumberField({ label: 'Page', hint: 'Which 20 rows to show.' }, 1, 100_000), 1),
};

interface List<T> {
  noun: string;
  plural?: string;
  /** Narrows the title, as in "in gold-1". */
  where?: (string | undefined | false)[];
  items: T[];
  columns: Record<string, TableColumn<T>>;
  /** Further columns that only an export has, because the screen has no room for them or they are slow to read. */
  readExportColumns?(items: T[]): Promise<Record<string, TableColumn<T>>>;
  /** The columns that come first in Slack, where a phone shows only a few. A file keeps the order above. */
  lead?: string[];
  /** Applies --match. Without it, every text column is searched. */
  search?(items: T[], query: string): Promise<T[]>;
  /** For a list that has applied --match itself: how many items there were before. */
  beforeMatch?: number;
  /** What to do when there is nothing to list. */
  empty?: RichText;
  total?(items: T[]): string;
  next?: NextStep[];
  /** The command that shows one row in full, under the row's name. */
  open?: ((item: T) => NextStep | undefined) | undefined;
  /** For a list whose `open` does something else with a row. */
  rowsPrompt?: string;
  /** Shows each row as a line, since a table's cells cannot link to a channel. A file still has the columns. */
  asLine?(item: T): RichText;
  /** Steps that act on the rows in sight. */
  nextForPage?(shown: T[]): NextStep[];
}

/** One page of a list, filtered and sorted as asked. Only that page's rows are ever formatted. */
export async function listAnswer<T>(
  { match, sort, page }: FieldValues<typeof COMMON_LIST_FIELDS>,
  list: List<T>,
): Promise<CommandAnswer> {
  // Everyone who waited for a list from HID gets here at the same moment.
  await readTimeSlicer.nextAhead();
  const { beforeMatch = list.items.length } = list;
  const matched = match === undefined || list.beforeMatch !== undefined;
  const found = matched ? list.items : await (list.search?.(list.items, match) ?? filterByAnyColumn(list, match));
  const items = sort === undefined ? found : await sorted(found, list.columns, sort);
  const unfiltered = `Without --match there ${beforeMatch === 1 ? 'is' : 'are'} ${countWithNoun(beforeMatch, list.noun, list.plural)}.`;
  return pagedListAnswer(
    { match, page },
    {
      ...list,
      length: items.length,
      readExportColumns: async () => (await list.readExportColumns?.(items)) ?? {},
      rows: async (first, most) => items.slice(first, first + most),
      empty: beforeMatch > 0 ? unfiltered : list.empty,
      total: list.total?.(items),
    },
  );
}

interface PagedList<T> extends Omit<List<T>, 'items' | 'search' | 'total' | 'readExportColumns'> {
  readExportColumns?(): Promise<Record<string, TableColumn<T>>>;
  length: number;
  rows(first: number, most: number): Promise<T[]>;
  total?: string | undefined;
}

/** One page of a list that is too long to load whole, and so filters and sorts itself. */
export async function pagedListAnswer<T>(
  { match, page }: Omit<FieldValues<typeof COMMON_LIST_FIELDS>, 'sort'>,
  list: PagedList<T>,
): Promise<CommandAnswer> {
  const { noun, plural = `${noun}s`, length, next } = list;
  const where = [...(list.where ?? []), match !== undefined && `matching ${quoteAndTruncate(match)}`].filter(Boolean);
  if (length === 0) {
    const title = ['No', plural, ...where].join(' ');
    const hedged = { title: `${title}, as far as can be seen`, parts: [] };
    return { title, parts: list.empty ? [paragraph(list.empty)] : [], hedged, next };
  }

  const pages = Math.ceil(length / PAGE_SIZE);
  const number = Math.min(page, pages);
  const first = (number - 1) * PAGE_SIZE;
  const shown = await list.rows(first, PAGE_SIZE);
  const range = pages > 1 ? `${first + 1}–${first + shown.length} of ` : '';
  return {
    title: [capitalised(plural), ...where].join(' '),
    parts: [
      list.asLine
        ? paragraph(joinRichText(shown.map(list.asLine), '\n'))
        : table(shown, leading(list.lead ?? [], list.columns)),
      footnote([range + countWithNoun(length, noun, plural), list.total].filter(Boolean).join(' · ')),
    ],
    page: { number, of: pages },
    rows: shown.flatMap((item) => list.open?.(item) ?? []),
    rowsPrompt: list.rowsPrompt,
    async whole() {
      const columns = { ...list.columns, ...(await list.readExportColumns?.()) };
      const all = dataTable([], columns);
      for (let from = 0; from < length; from += ROWS_PER_READ) {
        await readTimeSlicer.pauseIfDue();
        all.rows.push(...dataTable(await list.rows(from, ROWS_PER_READ), columns).rows);
      }
      return all;
    },
    next: [...(list.nextForPage?.(shown) ?? []), ...(next ?? [])],
  };
}

function leading<T>(titles: string[], columns: Record<string, TableColumn<T>>): Record<string, TableColumn<T>> {
  const rank = (title: string): number => (titles.includes(title) ? titles.indexOf(title) : titles.length);
  return Object.fromEntries(Object.entries(columns).sort(([a], [b]) => rank(a) - rank(b)));
}

export function filterByAnyColumn<T>(
  { items, columns }: Pick<List<T>, 'items' | 'columns'>,
  query: string,
): Promise<T[]> {
  const texts = Object.values(columns)
    .map(shownColumn)
    .filter((column) => typeof column === 'function');
  const holdsQuery = createNameContainsOrFitsTest(query);
  return readTimeSlicer.filter(items, (item) => texts.some((text) => holdsQuery(text(item) ?? '')));
}

async function sorted<T>(items: T[], columns: Record<string, TableColumn<T>>, title: string): Promise<T[]> {
  const titles = Object.keys(columns);
  const named = columns[titles.find((each) => lettersAndDigits(each) === lettersAndDigits(title)) ?? ''];
  if (!named) {
    const choices = joinAsShortList(
      titles.map((each) => each.toLowerCase()),
      'or',
      20,
    );
    throw new Refusal(`There is no column ${quoteAndTruncate(title)}. Sort by ${choices}.`, 'sort');
  }
  const column = shownColumn(named);
  if (typeof column === 'function')
    return readTimeSlicer.sorted(items, (a, b) => compareNaturally(column(a) ?? '', column(b) ?? ''));
  return readTimeSlicer.sorted(items, (a, b) => (column.value(b) ?? 0) - (column.value(a) ?? 0));
}

/** Opens a row by its key, which no other thing of the same name shares. */
export const nextStepForRow =
  <T>(command: string, kind: ResourceKind<T>) =>
  (item: T): NextStep => ({ label: displayName(kind, item), line: `${command} ${shortUniqueKey(kind, item)}` });

export function sortedById<T>(kind: ResourceKind<T>, items: T[]): T[] {
  return [...inIdOrder(kind, items)];
}

type Figure<T> = (item: T) => number | undefined;

export const sumOf = <T>(items: T[], figure: Figure<T>): number =>
  items.reduce((total, item) => total + (figure(item) ?? 0), 0);

export const formatOptionalSize = (bytes: number | undefined): string | undefined =>
  bytes === undefined ? undefined : formatSize(bytes);
