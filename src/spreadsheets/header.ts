import { Refusal } from '../text/refusal.ts';
import { joinAsShortList, lettersAndDigits, quoteAndTruncate } from '../text/words.ts';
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
  /** If the sheet lacks it, a value is asked for each name. */
  askedByName?: boolean;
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

const BARE_UNIT = /^(in)?[mgt]i?b$/;
/** What a row of units has under the names, once its punctuation is gone. */
const NO_NAME = /^(|na|units?|text|string)$/;

export const unitInTitle = (title: string): string | undefined =>
  /(?<![a-z])[mgt]i?b(?![a-z])/i.exec(title)?.[0].toLowerCase();

const headingNamed = (word: string, headings: ExpectedColumn[]) =>
  headings.find((heading) => [heading.title, ...heading.spellings].some((each) => lettersAndDigits(each) === word));

function headerCell(title: string, headings: ExpectedColumn[]): HeaderCell {
  const word = lettersAndDigits(title);
  const named = (name: string) => headingNamed(name, headings);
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

const hasFigure = (record: string[] = []): boolean => record.some((cell) => /^\d/.test(cell));

/** A row of units has one under the size, and no name or figure. What it says of the other columns is of no use. */
function titlesWithUnit(titles: string[], below: string[], headings: ExpectedColumn[]): string[] | undefined {
  if (hasFigure(below) || !below.some((cell) => BARE_UNIT.test(lettersAndDigits(cell)))) return undefined;
  const cells = titles.map((title) => headerCell(title, headings));
  const under = (index: number) => lettersAndDigits(below[index] ?? '');
  const sizeIndex = cells.findIndex(({ heading }, index) => heading?.measured && BARE_UNIT.test(under(index)));
  const size = cells[sizeIndex];
  if (!size || !NO_NAME.test(under(cells.findIndex(({ heading }) => heading === headings[0])))) return undefined;
  const unit = under(sizeIndex).replace(/^in/, '');
  if (size.unit && size.unit[0] !== unit[0])
    throw new Refusal(
      `${quoteAndTruncate(size.title)} has another unit under it, ${quoteAndTruncate(below[sizeIndex] ?? '')}. Keep one.`,
    );
  return size.unit ? titles : titles.with(sizeIndex, `${size.title} ${below[sizeIndex]}`);
}

function titlesWithSubheadings(titles: string[], below: string[]): string[] | undefined {
  const given = below.filter(Boolean);
  if (given.length === 0 || below[0] || !given.every((cell) => SUBHEADING.test(lettersAndDigits(cell))))
    return undefined;
  return Array.from({ length: Math.max(titles.length, below.length) }, (_, index) =>
    below[index] ? `${titles.slice(0, index + 1).findLast(Boolean) ?? ''} ${below[index]}` : (titles[index] ?? ''),
  );
}

/** The row with the most known titles. Where none is known, it is the first row of words over a row with figures. */
export function findHeaderRow(records: string[][], headings: ExpectedColumn[]): HeaderRow | undefined {
  const rows = records.slice(0, MOST_ABOVE).map((record, index): HeaderRow => {
    const below = records[index + 1] ?? [];
    const joined =
      titlesWithUnit(record.slice(0, MAX_COLUMNS), below, headings) ?? titlesWithSubheadings(record, below);
    const cells = (joined ?? record).slice(0, MAX_COLUMNS).map((title) => headerCell(title, headings));
    // Beside figures, GB, host1 and vmhba2 are values, though each could be a title.
    const isData = hasFigure(record) && !cells.some(({ title }) => headingNamed(lettersAndDigits(title), headings));
    const known = isData ? 0 : new Set(cells.flatMap(({ heading }) => heading ?? [])).size;
    return { index, bodyIndex: index + (joined ? 2 : 1), cells, known };
  });
  const best = rows.reduce<HeaderRow | undefined>((a, b) => (b.known > (a?.known ?? 0) ? b : a), undefined);
  return (
    best ??
    rows.find(
      ({ index, bodyIndex, cells }) =>
        cells.filter(({ title }) => title).length > 1 && !hasFigure(records[index]) && hasFigure(records[bodyIndex]),
    )
  );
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
