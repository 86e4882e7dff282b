import { isIP } from 'node:net';
import { isSizeUnit, looksLikeSize } from '../../../text/sizes.ts';
import { WEEKDAYS } from '../../../text/times.ts';
import { type TypedWord, unquotedWord } from '../../../text/typed-text.ts';
import { unique } from '../../../text/words.ts';
import { isWwpn } from '../../../text/wwpns.ts';
import { ALL_COMMANDS } from '../../catalogue.ts';
import { matchLeadingResource, matchLeadingVerb } from '../command-words.ts';
import { isCourtesyWord } from '../vocabulary.ts';

// Picks out of a sentence what can be told by its shape alone: sizes, times, addresses, and words that may be names.

export interface SentenceWordsAndValues {
  /** Without their punctuation, and without the reason. */
  words: string[];
  /** The words that HID may know as names. */
  candidates: string[];
  /** Those of them that are spelled as names are and English words are not, or that follow "called". */
  nameLike: string[];
  size: string | undefined;
  count: string | undefined;
  lun: string | undefined;
  /** As in 2h. */
  duration: string | undefined;
  /** The words after "since" or "until", or a day that stands alone. */
  moment: string | undefined;
  wwpns: string[];
  addresses: string[];
  /** Addresses and networks as an export lists them, as in 192.0.2.0/24(rw). */
  clients: string[];
  path: string | undefined;
  person: string | undefined;
  reason: string | undefined;
}

const MOST_CANDIDATES = 20;
const FIGURES: Record<string, number> = {
  ...{ a: 1, an: 1, one: 1, two: 2, three: 3, four: 4, five: 5, six: 6, seven: 7, eight: 8, ten: 10, twelve: 12 },
  ...{ last: 1, past: 1, this: 1, next: 1 },
};
const COMMON_WORDS = new Set(
  `a about all am an and any are as at back be by can could do does for from full give has have here how i if in is it its
  last left like log logs many me more much my need no not now of off on one or our out over same size so some
  storage that the them there this to today up us used want was we what when where which who why will with you`.split(
    /\s+/,
  ),
);
const TICKET = /^(chg|inc|ritm|req|task|cr|sr)-?\d{3,}$/i;
const CLIENT = /^\d+(\.\d+){3}(\/\d+)?(\(\w+\))?$/;
const DAY = `(?:today|tonight|tomorrow|yesterday|${WEEKDAYS.join('|')}|\\d{4}-\\d\\d-\\d\\d)`;
const CLOCK = '\\d{1,2}(?::\\d\\d(?: ?[ap]m)?| ?[ap]m)';
const TIME_UNIT = '(m|mins?|minutes?|h|hrs?|hours?|d|days?|w|weeks?|months?)';
const MOMENT = new RegExp(`\\b(?:(?:since|until|till|til) (${CLOCK})(?! ${DAY})|(${DAY})(?: (?:at )?(${CLOCK}))?)\\b`);

const isBotWord = (word: string): boolean =>
  Boolean(matchLeadingResource([unquotedWord(word)]) ?? matchLeadingVerb(ALL_COMMANDS, [unquotedWord(word)]));
/** No volume is as small as 30m, so that is a time. */
const isSize = (word = ''): boolean => looksLikeSize(word) && !/^\d{1,3}m$/.test(word);

function durationIn(text: string): string | undefined {
  const pattern = `(?<![\\w.-])(?:(\\d{1,3}) ?|(${Object.keys(FIGURES).join('|')}) (?=\\w{3}))${TIME_UNIT}(?![\\w-])`;
  const [, digits, figure = '', unit] = new RegExp(pattern).exec(text) ?? [];
  if (!unit) return /\b(overnight|last night)\b/.test(text) ? '12h' : undefined;
  const amount = Number(digits ?? FIGURES[figure]);
  const days = unit.startsWith('w') ? 7 : unit.startsWith('mo') ? 30 : undefined;
  return days ? `${amount * days}d` : amount + unit.charAt(0);
}

/** Whether a word may have gone into a count or a length of time, as "2" and "weeks" go into 14d. */
export function isWordOfAmountOrTime(word: string, amount: string): boolean {
  const figure = String(FIGURES[word] ?? word.replace(/^x|x$/, ''));
  return (
    new RegExp(`^(${TIME_UNIT}|x)$`).test(word) ||
    [figure, ...['', 'm', 'h', 'd', 'w', 'month'].map((unit) => durationIn(figure + unit))].includes(amount)
  );
}

/** Sets "2x1TB", "mkvol" and "Get-Volume" apart, and joins "10 gigs", so that each size is one word. */
function wordsOf(typed: TypedWord[]): string[] {
  const apart = (text: string): string =>
    text
      .replace(/^([1-9]\d*x)(?=\d+[a-z]+\W*$)/i, '$1,')
      .replace(/^(what|who|where|how)s$/i, '$1')
      .replace(/^(Get|New|Remove|Resize|Rename)-(?=[A-Z][a-z]+$)/, '$1,')
      .replace(/^pure(?=vol|host|array|port|drive)|^crit$/i, (short) => (/^crit/i.test(short) ? 'critical' : ''))
      .replace(/^(mk|rm|ls)(?=(vol|lun|ldev|host|pool|fs|port)s?$)/, (verb) => `${verb === 'mk' ? 'make' : verb},`);
  const pieces = typed.flatMap(({ text, quoted }) => (quoted ? text : apart(text).split(/[,;]/)));
  const words = pieces.map((piece) => piece.replace(/^\(+|('s)?[?!.:]*$|(?<!\(\w+)\)[?!.:]*$/g, '')).filter(Boolean);
  const joins = (at: number): boolean => /^\+?\d[\d.]*$/.test(words[at] ?? '') && isSizeUnit(words[at + 1] ?? '');
  return words.flatMap((word, at) => (joins(at) ? word + words[at + 1] : joins(at - 1) ? [] : word));
}

/** As in "x4", "4 x 1TB" and "four gold volumes". */
function countIn(words: string[]): string | undefined {
  const [, after, before] = /(?:^| )(?:x ?(\d{1,3})|(\d{1,3}) ?x)(?: |$)/.exec(words.join(' ')) ?? [];
  const plural = words.findIndex((word) => /^(vol(ume)?|lun|ldev|disk|datastore)s$/.test(word));
  const leading = words
    .slice(Math.max(0, plural - 4), Math.max(0, plural))
    .map((word) => FIGURES[word] ?? Number(word));
  return after ?? before ?? leading.find((figure) => figure > 1)?.toString();
}

export function extractWordsAndValues(typed: TypedWord[]): SentenceWordsAndValues {
  const isPhrase = ({ text, quoted }: TypedWord): boolean => quoted && text.split(' ').length > 2;
  const reasonAt = typed.findIndex(
    (word, at) => at > 1 && (isPhrase(word) || /^(because|reason:?|-|–|—)$/i.test(word.text)),
  );
  const given = wordsOf(reasonAt < 0 ? typed : typed.slice(0, reasonAt));
  const words = given.filter((word) => !TICKET.test(word));
  const text = words.join(' ').toLowerCase();
  const stated =
    reasonAt < 0
      ? []
      : typed
          .slice(reasonAt)
          .filter((word, at) => at > 0 || word.quoted)
          .map((word) => word.text);
  const isLabelled = (at: number): boolean =>
    /(^| )(called|named|with (the )?name|label(l?ed)?|(call|name) (it|them))$/i.test(
      words.slice(Math.max(0, at - 3), at).join(' '),
    );
  const isDetail = (word: string): boolean =>
    looksLikeSize(word) ||
    isWwpn(word) ||
    (CLIENT.test(word) && !isIP(word)) ||
    /^(x\d+|\d+x|\d{1,4}[%a-z]*|[<@].*|\d{4}-\d\d-\d\d|\d+:\d\d([ap]m)?)$/i.test(word);
  const candidates = words.filter(
    (word, at) =>
      isLabelled(at) ||
      !(isDetail(word) || COMMON_WORDS.has(word.toLowerCase()) || isCourtesyWord(word) || isBotWord(word)),
  );
  const labelled = words.filter((_, at) => isLabelled(at));
  const quotedWords = typed.filter(({ quoted }) => quoted).map((word) => word.text);
  const access = /\b(rw|read[ /-]?write)\b/.test(text) ? '(rw)' : /\b(ro|read[ -]?only)\b/.test(text) ? '(ro)' : '';
  const [, clockAlone, day, clock] = MOMENT.exec(text) ?? [];
  return {
    words,
    candidates: unique(candidates).slice(0, MOST_CANDIDATES),
    nameLike: unique([
      ...labelled,
      ...candidates.filter(
        (word) => !isIP(word) && !/[/\\]/.test(word) && (/[\d_*]/.test(word) || quotedWords.includes(word)),
      ),
    ]).slice(0, MOST_CANDIDATES),
    size: words.find(isSize),
    count: countIn(text.split(' ')),
    lun: /\b(?:lun|hlu)(?: id| number)? ?(\d{1,4})(?![\w:.-])/.exec(text)?.[1],
    duration: durationIn(
      words
        .filter((word) => !isSize(word))
        .join(' ')
        .toLowerCase(),
    ),
    moment: clockAlone ?? ([day, clock].filter(Boolean).join(' ') || undefined),
    wwpns: words.filter((word) => isWwpn(word)),
    addresses: words.filter((word) => isIP(word) && !isWwpn(word)),
    clients: words.filter((word) => CLIENT.test(word)).map((word) => (word.endsWith(')') ? word : word + access)),
    path: words.find((word) => /^(\/|\\\\|[\w.-]+:\/)/.test(word)),
    person: words.map((word) => /^(?:<@\w+\||@)([\w.-]+)>?$/.exec(word)?.[1]).find(Boolean),
    reason: [...given.filter((word) => TICKET.test(word)), ...stated].join(' ') || undefined,
  };
}
