import { Refusal } from '../text/refusal.ts';
import { joinWords, lettersAndDigits, quoted } from '../text/words.ts';
import { CSV_SEPARATORS, parseCsvRecords } from './read-csv.ts';

export interface ExpectedColumn {
  key: string;
  title: string;
  /** Other titles that mean it. */
  spellings: string[];
  required: boolean;
  /** The key of a heading that will do in its place. */
  alternative?: string | undefined;
  /** It may be spread over several columns, as in WWPN 1 and WWPN 2. */
  repeats: boolean;
  /** Its title may give the unit, as in Size (GB). */
  measured: boolean;
}

export interface HeaderCell {
  title: string;
  heading: ExpectedColumn | undefined;
  unit: string | undefined;
}

export interface HeaderRow {
  separator: string;
  /** Which record it is. */
  index: number;
  cells: HeaderCell[];
}

const MOST_ABOVE = 50;
const MOST_COLUMNS = 200;

function headerCell(title: string, headings: ExpectedColumn[]): HeaderCell {
  const word = lettersAndDigits(title);
  const named = (name: string) =>
    headings.find((heading) => [heading.title, ...heading.spellings].some((each) => lettersAndDigits(each) === name));
  const exact = named(word);
  if (exact) return { title, heading: exact, unit: undefined };

  const [, stem = '', unit] = /^(.+?)(?:in)?([mgt]i?b)$/.exec(word) ?? [];
  if (named(stem)?.measured) return { title, heading: named(stem), unit };
  const numbered = named(word.replace(/(\d{1,2}|[ab])$/, ''));
  return { title, heading: numbered?.repeats ? numbered : undefined, unit: undefined };
}

/** The header is the row, and the separator the one, that gives the most known titles. */
export async function findHeaderRow(text: string, headings: ExpectedColumn[]): Promise<HeaderRow> {
  let best: HeaderRow | undefined;
  let mostKnown = 0;
  // Line by line, a stray quote further down cannot hide the header.
  const lines = text.split(/\r*\n|\r/, MOST_ABOVE);
  for (const separator of CSV_SEPARATORS) {
    const records = await parseCsvRecords(text, separator, MOST_ABOVE).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      return lines.map((line) => line.split(separator));
    });
    for (const [index, record] of records.entries()) {
      const cells = record.slice(0, MOST_COLUMNS).map((title) => headerCell(title, headings));
      const known = new Set(cells.flatMap(({ heading }) => heading ?? [])).size;
      if (known > mostKnown) [best, mostKnown] = [{ separator, index, cells }, known];
    }
  }

  const needed = headings.filter(({ required }) => required);
  const titles = (some: ExpectedColumn[]) => some.map(({ title }) => title);
  if (!best) throw new Refusal(`It has no header. Put a row of titles above the others: ${joinWords(titles(needed))}.`);
  const { cells, index } = best;
  const missing = needed.filter(
    ({ key, alternative }) => !cells.some(({ heading }) => heading && [key, alternative].includes(heading.key)),
  );
  if (missing.length > 0) {
    const found = joinWords(cells.flatMap(({ title }) => (title ? quoted(title) : [])));
    throw new Refusal(
      `The header in row ${index + 1} has no ${joinWords(titles(missing), 'or')} column. It has ${found}.`,
    );
  }
  for (const heading of headings.filter(({ repeats }) => !repeats)) {
    const rivals = cells.filter((cell) => cell.heading === heading).map(({ title }) => quoted(title));
    if (rivals.length > 1)
      throw new Refusal(`In row ${index + 1}, ${joinWords(rivals)} each mean ${heading.title}. Keep one.`);
  }
  return best;
}
