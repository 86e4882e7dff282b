import { Refusal } from '../text/refusal.ts';
import { joinAsShortList, lettersAndDigits } from '../text/words.ts';
import { MAX_COLUMNS } from './limits.ts';
import { CSV_SEPARATORS, parseCsvRecords } from './read-csv.ts';

export interface ExpectedColumn {
  key: string;
  title: string;
  /** Other titles that mean it. */
  spellings: string[];
  /** Titles that mean it only where no other column does, such as FQDN. */
  fallbacks?: string[];
  /** Titles, in lower case and without punctuation, that mean it if a cell also has its `shape`. */
  pattern?: RegExp;
  shape?: RegExp;
  required: boolean;
  /** The key of a heading that will do in its place. */
  alternative?: string | undefined;
  /** It may be spread over several columns, as in WWPN 1 and WWPN 2. */
  repeats: boolean;
  /** Its title may give the unit, as in Size (GB). */
  measured: boolean;
  /** Rows often have the same value, so its cells may have been merged, and one value may do for all. */
  shared?: boolean;
  /** The values to offer, when one is asked for. */
  choices?: string[];
}

export interface HeaderCell {
  title: string;
  heading: ExpectedColumn | undefined;
  unit: string | undefined;
  /** Set when the title alone does not settle the heading. */
  by?: 'pattern' | 'fallback';
}

export interface HeaderRow {
  /** Which record it is. */
  index: number;
  /** The first record under it. */
  bodyIndex: number;
  cells: HeaderCell[];
  /** How many headings it names. */
  known: number;
}

const MOST_ABOVE = 50;
/** What stands under a heading in a header of two rows: Fabric A under WWPN, or GB under Size. */
const SUBHEADING = /^((fabric|hba|port|path|wwpn|wwn)(\d|[a-d])|[ab]|[mgt]i?b)$/;

export const unitInTitle = (title: string): string | undefined =>
  /(?<![a-z])[mgt]i?b(?![a-z])/i.exec(title)?.[0].toLowerCase();

function headerCell(title: string, headings: ExpectedColumn[]): HeaderCell {
  const word = lettersAndDigits(title);
  const named = (name: string) =>
    headings.find((heading) => [heading.title, ...heading.spellings].some((each) => lettersAndDigits(each) === name));
  const exact = named(word);
  if (exact) return { title, heading: exact, unit: undefined };

  const [, stem = '', unit] = /^(.*?)(?:in)?([mgt]i?b)(?:each)?$/.exec(word) ?? [];
  const measured = stem ? named(stem) : headings.find((heading) => heading.measured);
  if (unit && measured?.measured) return { title, heading: measured, unit };
  const numbered = named(word.replace(/(\d{1,2}|[ab])$/, ''));
  if (numbered?.repeats) return { title, heading: numbered, unit: undefined };
  const fallback = headings.find(({ fallbacks }) => fallbacks?.some((each) => lettersAndDigits(each) === word));
  if (fallback) return { title, heading: fallback, unit: undefined, by: 'fallback' };
  const likely = headings.find(({ pattern }) => pattern?.test(word));
  return { title, heading: likely, unit: undefined, ...(likely && { by: 'pattern' }) };
}

function titlesWithSubheadings(titles: string[], below: string[]): string[] | undefined {
  const given = below.filter(Boolean);
  if (given.length === 0 || below[0] || !given.every((cell) => SUBHEADING.test(lettersAndDigits(cell))))
    return undefined;
  return Array.from({ length: Math.max(titles.length, below.length) }, (_, index) =>
    below[index] ? `${titles.slice(0, index + 1).findLast(Boolean) ?? ''} ${below[index]}` : (titles[index] ?? ''),
  );
}

/** The row with the most known titles. Where none is known, it is a first row of words alone, over rows with figures. */
export function findHeaderRow(records: string[][], headings: ExpectedColumn[]): HeaderRow | undefined {
  const rows = records.slice(0, MOST_ABOVE).map((record, index): HeaderRow => {
    const joined = titlesWithSubheadings(record, records[index + 1] ?? []);
    const cells = (joined ?? record).slice(0, MAX_COLUMNS).map((title) => headerCell(title, headings));
    const known = new Set(cells.flatMap(({ heading }) => heading ?? [])).size;
    return { index, bodyIndex: index + (joined ? 2 : 1), cells, known };
  });
  const best = rows.reduce<HeaderRow | undefined>((a, b) => (b.known > (a?.known ?? 0) ? b : a), undefined);
  if (best) return best;
  const first = rows.find(({ cells }) => cells.filter(({ title }) => title).length > 1);
  const hasFigures = (index: number) => /\d/.test(records[index]?.join() ?? '');
  return first && !hasFigures(first.index) && hasFigures(first.bodyIndex) ? first : undefined;
}

export function noHeaderRefusal(headings: ExpectedColumn[]): Refusal {
  const needed = headings.flatMap(({ required, title }) => (required ? title : []));
  return new Refusal(`It has no header. Put a row of titles above the others: ${joinAsShortList(needed)}.`);
}

/** The separator is the one that gives the most known titles. */
export async function findCsvHeader(
  text: string,
  headings: ExpectedColumn[],
): Promise<HeaderRow & { separator: string }> {
  let best: (HeaderRow & { separator: string }) | undefined;
  // Line by line, a stray quote further down cannot hide the header.
  const lines = text.split(/\r*\n|\r/, MOST_ABOVE);
  for (const separator of CSV_SEPARATORS) {
    const records = await parseCsvRecords(text, separator, MOST_ABOVE).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      return lines.map((line) => line.split(separator));
    });
    const header = findHeaderRow(records, headings);
    if (header && header.known > (best?.known ?? -1)) best = { ...header, separator };
  }
  if (!best) throw noHeaderRefusal(headings);
  return best;
}

export const missingColumns = (cells: HeaderCell[], headings: ExpectedColumn[]): ExpectedColumn[] =>
  headings.filter(
    ({ required, key, alternative }) =>
      required && !cells.some(({ heading }) => heading && [key, alternative].includes(heading.key)),
  );
