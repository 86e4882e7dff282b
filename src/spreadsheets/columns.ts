import { Refusal } from '../text/refusal.ts';
import {
  countWithNoun,
  isSameName,
  joinAsShortList,
  lettersAndDigits,
  normalizeName,
  quoteAndTruncate,
  truncate,
  unique,
} from '../text/words.ts';
import { type SheetQuestions, UnansweredQuestionsRefusal } from './clarifying-questions.ts';
import { columnLetters, type GridRow } from './grid.ts';
import { type ExpectedColumn, type HeaderCell, type HeaderRow, missingColumns, unitInTitle } from './header.ts';

/** What an import looks for in a sheet. */
export interface ExpectedSheetLayout {
  /** The first is the one that names a row. */
  headings: ExpectedColumn[];
  /** Titles, in lower case and without punctuation, of columns that have no bearing on this import. */
  incidental?: RegExp;
  /** Likewise, the titles that the bot's own export adds. */
  exported?: string[] | undefined;
}

const BOOKKEEPING =
  /^(|no|nr|sno|row|line|item|(notes?|comments?|remarks?)\d?|owner|contact|email|team|requeste[rd](by)?|requestor|approved(by)?|approver|(ticket|change|request)(id|no|number|ref)?|ref|reference|(request|due)?date|purpose|justification|app|application|env|environment|department|dept|project|costcent(re|er))$/;
const SECRET = /passw|passphrase|pwd|secret|community|credential|token|chap/;
const LEAVE_OUT = 'leave out';
/** A Slack form holds 100 blocks. */
const MOST_ASKED = 60;
const MOST_ASKED_BY_NAME = 25;
const MOST_ASKED_SINGLY = 4;

interface Column extends HeaderCell {
  index: number;
  values: string[];
}

const nameOf = ({ title, index }: Column): string =>
  title ? quoteAndTruncate(truncate(title, 40)) : `column ${columnLetters(index)}`;

/** Takes the heading from each column whose title suggests one that the rest of the sheet does not bear out. */
function confirmedColumns(header: HeaderRow, body: GridRow[]): Column[] {
  return header.cells.map((cell, index) => {
    const values = body.flatMap(({ record }) => record[index] || []);
    const { heading, by } = cell;
    const plainly = header.cells.findIndex((other) => other.heading === heading && !other.by);
    // As a column of full host names does beside one of short names.
    const repeatsIt = () =>
      body.every(({ record }) => isSameName(record[index]?.split('.')[0] ?? '', record[plainly] ?? ''));
    const redundant = by === 'fallback' && plainly >= 0 && (values.length === 0 || repeatsIt());
    const unfounded = by === 'pattern' && (plainly >= 0 || !values.some((value) => heading?.shape?.test(value)));
    return { ...cell, index, values, heading: redundant || unfounded ? undefined : heading };
  });
}

function rivalries(
  columns: Column[],
  { headings }: ExpectedSheetLayout,
): { heading: ExpectedColumn; rivals: Column[] }[] {
  return headings
    .map((heading) => ({ heading, rivals: columns.filter((column) => column.heading === heading) }))
    .filter(({ heading, rivals }) => !heading.repeats && rivals.length > 1);
}

/** A sheet made by hand may have some of those titles, and mean something by them. */
export const isOwnExport = (columns: HeaderCell[], { exported }: ExpectedSheetLayout): boolean =>
  exported?.every((word) => columns.some(({ title }) => lettersAndDigits(title) === word)) ?? false;

/** The columns that are not understood, and are not known to be of no account. */
function doubtfulColumns(columns: Column[], layout: ExpectedSheetLayout): Column[] {
  const { headings, incidental, exported } = layout;
  const isExport = isOwnExport(columns, layout);
  const lacksOwnValues = missingColumns(columns, headings).some(({ shared, askedByName }) => !shared && !askedByName);
  return columns.filter(({ title, heading, values, by }) => {
    const word = lettersAndDigits(title);
    if (heading || values.length === 0 || SECRET.test(word) || by === 'fallback') return false;
    const ofNoAccount =
      (title !== '' && BOOKKEEPING.test(word)) || incidental?.test(word) || (isExport && exported?.includes(word));
    return lacksOwnValues || !ofNoAccount || (by === 'pattern' && values.some((value) => /[\da-f:]{16}/i.test(value)));
  });
}

/** Asks what each holds, and gives back those that are still open. */
function askAbout(doubtful: Column[], columns: Column[], { headings }: ExpectedSheetLayout, questions: SheetQuestions) {
  if (doubtful.length > MOST_ASKED)
    throw new Refusal(
      `It has ${countWithNoun(doubtful.length, 'column')} that are not known. Delete those not needed.`,
    );
  const settled = columns.filter((column) => !doubtful.includes(column));
  const free = headings.filter((heading) => heading.repeats || !settled.some((each) => each.heading === heading));
  const leaveOut = { value: LEAVE_OUT, label: 'Leave it out' };
  const options = [...free.map(({ key, title }) => ({ value: key, label: title })), leaveOut];
  const open = doubtful.filter((column) => {
    const title = column.title && `, ${nameOf(column)},`;
    const answer = questions.ask({ label: `What does column ${columnLetters(column.index)}${title} hold?`, options });
    column.heading = free.find(({ key }) => key === answer);
    column.unit = column.heading?.measured ? (column.unit ?? unitInTitle(column.title)) : undefined;
    return answer === undefined;
  });
  const allLeftOut =
    doubtful.length > MOST_ASKED_SINGLY &&
    questions.ask({
      label: `What about the rest of these ${doubtful.length} columns?`,
      options: [{ value: LEAVE_OUT, label: 'Leave them out' }],
    });
  return allLeftOut ? [] : open;
}

function askForAllRows(missing: ExpectedColumn[], { headings }: ExpectedSheetLayout, questions: SheetQuestions) {
  const wanted = headings.filter(
    ({ key, shared }) => shared && missing.some((each) => each.key === key || each.alternative === key),
  );
  return wanted.flatMap((heading) => {
    const value = questions.ask({
      label: `${heading.title} for all rows`,
      hint: `The sheet has no ${heading.title} column.`,
      options: heading.choices?.map((choice) => ({ value: choice, label: choice })),
    });
    return value === undefined ? [] : { heading, value };
  });
}

/** Each answer is the value for the rows of one name. A row that is left without one is refused later, by its number. */
function askByName(missing: ExpectedColumn[], names: string[], questions: SheetQuestions) {
  return missing
    .filter(({ askedByName }) => askedByName)
    .flatMap((heading) =>
      names.flatMap((name) => {
        const value = questions.ask({ label: `${heading.title} of ${quoteAndTruncate(name)}` });
        return value === undefined ? [] : { heading, name, value };
      }),
    );
}

/** Some exports give a node name a row of its own, which only a column of types tells from a port's. */
function requireNoRowOfNodeName(columns: Column[]): void {
  const types = columns.find(({ values }) => values.some((value) => /^(wwnn|nwwn|node ?(wwn|name))$/i.test(value)));
  if (types) throw new Refusal(`Under ${nameOf(types)}, some rows are marked as node names. Delete those rows.`);
}

/** Settles what each column holds, and the values of each that is missing. It asks whatever is open. */
export function matchHeaderToExpectedColumns(
  header: HeaderRow,
  body: GridRow[],
  layout: ExpectedSheetLayout,
  questions: SheetQuestions,
) {
  const columns = confirmedColumns(header, body);
  requireNoRowOfNodeName(columns);
  const contested = rivalries(columns, layout);
  const rivals = contested.flatMap((each) => each.rivals);
  const unknown = doubtfulColumns(columns, layout);
  const doubtful = columns.filter((column) => rivals.includes(column) || unknown.includes(column));
  const open = askAbout(doubtful, columns, layout, questions);

  const clashes = [
    ...contested.filter((each) => each.rivals.some((column) => open.includes(column))),
    ...rivalries(columns, layout),
  ];
  const absent = missingColumns(columns, layout.headings).filter(
    (heading) => !clashes.some((clash) => clash.heading === heading),
  );
  const forAllRows = askForAllRows(absent, layout, questions);
  const names = unique(columns.find(({ heading }) => heading === layout.headings[0])?.values.map(normalizeName) ?? []);
  const tooManyNames = names.length > MOST_ASKED_BY_NAME;
  const byName = tooManyNames ? [] : askByName(absent, names, questions);
  const missing = absent.filter(
    ({ key, alternative }) =>
      ![...forAllRows, ...byName].some(({ heading }) => [key, alternative].includes(heading.key)),
  );
  const unexplained = open.filter((column) => unknown.includes(column));
  const row = header.index + 1;
  const lacking = joinAsShortList(
    missing.map(({ title }) => title),
    'or',
  );
  const reasons = [
    missing.length > 0 &&
      `The header in row ${row} has no ${lacking} column. It has ${joinAsShortList(columns.filter(({ title }) => title).map(nameOf))}.`,
    ...clashes.map(
      (each) => `In row ${row}, ${joinAsShortList(each.rivals.map(nameOf))} each mean ${each.heading.title}.`,
    ),
    unexplained.length > 0 && `It is not clear what is in ${joinAsShortList(unexplained.map(nameOf))}.`,
  ].filter(Boolean);
  if (reasons.length === 0) return { columns, forAllRows, byName };
  const canBeAsked = ({ shared, askedByName }: ExpectedColumn) => shared || (askedByName && !tooManyNames);
  const answerable = open.length > 0 || clashes.length > 0 || missing.every(canBeAsked);
  throw new (answerable ? UnansweredQuestionsRefusal : Refusal)(reasons.join(' '));
}
