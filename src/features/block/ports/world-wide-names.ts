import { type FieldWording, wordField } from '../../../command-kit/fields/basic.ts';
import type { Field } from '../../../command-kit/fields/field.ts';
import { Refusal } from '../../../text/refusal.ts';
import { quoteAndTruncate, unique } from '../../../text/words.ts';
import { isNodeNameOfListedPort, isWwpn, parseWwpn, wwpnDigits } from '../../../text/wwpns.ts';

// World wide names are taken in any form in which hosts print them.

export interface WorldWideNames {
  /** Every name that is not labelled as a node's. */
  wwpns: string[];
  wwnns: string[];
}

const WWN_DIGIT_COUNT = 16;
const MOST_WWPNS = 64;

const NODE = '\0node';
const PORT = '\0port';
const label = (names: string) => new RegExp(`(?<![a-z(])(?:hba |n_port )?(?:${names})(?![g-z)])[ .:=]*`, 'gi');
/** AIX calls the node name Device Specific.(Z8), and the port name Network Address. */
const NODE_LABEL = label(
  String.raw`wwnn|nwwn|node[ _-]?(?:world ?wide ?name|wwn|name|address)|world ?wide ?node ?name|device specific\.\(z8\)`,
);
const PORT_LABEL = label(
  String.raw`(?:wwpns?|pwwn)(?: ?\d(?=: |=))?|port[ _-]?(?:world ?wide ?name|wwn|name|address)|world ?wide ?port ?name|network address`,
);
/** Words that say where a name was found, and nothing of its kind. */
const ADAPTER =
  /(?<!\S)(?:\/sys\/class\/fc_host\/host\d+\/|(?:vmhba|hba|fcs|host)\d{1,3}:?(?!\S)|wwn ?[:=]|wwn(?!\S))/gi;
const ESXI_PAIR = /\bfc\.([\da-f]{16}):([\da-f]{16})\b/gi;

/** PowerCLI prints a name as one decimal number. If that ends in zeros, a spreadsheet has rounded it. */
function fromDecimal(piece: string): string {
  if (!/^\d{19,20}$/.test(piece) || piece.endsWith('0000')) return piece;
  const hex = BigInt(piece).toString(16);
  return /^(1000|2...|5...|c050)[\da-f]{12}$/.test(hex) ? hex : piece;
}

const piecesIn = (words: string[]): string[] =>
  words
    .join(' ')
    .replace(/[\s,;"'\0]+/g, ' ')
    .replace(ADAPTER, (found, at: number, all: string) => (/(node|port) $/i.test(all.slice(0, at)) ? found : ' '))
    .replace(NODE_LABEL, ` ${NODE} `)
    .replace(PORT_LABEL, ` ${PORT} `)
    .replace(ESXI_PAIR, ` ${NODE} $1 ${PORT} $2 `)
    .split(/[ /]+/)
    .filter(Boolean)
    .map(fromDecimal);

const isLabel = (piece: string | undefined): boolean => piece === NODE || piece === PORT;

/** Takes colons, dashes, 0x and labels, each of which holds up to the next. Spaces split a name into several words, which are joined again. */
export function parseWorldWideNames(words: string[]): WorldWideNames {
  const pieces = piecesIn(words);
  const found: { name: string; kind: string | undefined }[] = [];
  let typed: string[] = [];
  let kind: string | undefined;
  for (const [index, piece] of pieces.entries()) {
    const next = pieces[index + 1];
    if (isLabel(piece)) {
      if (next === undefined || (isLabel(next) && next !== piece))
        throw new Refusal(
          `In ${quoteAndTruncate(words.join(' '))}, a label has no name after it. Give the port names alone.`,
        );
      kind = piece;
      continue;
    }
    typed.push(piece);
    const digits = typed.map(wwpnDigits).join('');
    const goesOn = next !== undefined && !isLabel(next) && next.length < WWN_DIGIT_COUNT;
    if (digits.length < WWN_DIGIT_COUNT && goesOn) continue;
    if (!isWwpn(digits))
      throw new Refusal(`${quoteAndTruncate(typed.join(' '))} is not a WWPN, which is ${WWN_DIGIT_COUNT} hex digits.`);
    found.push({ name: digits, kind });
    typed = [];
  }
  const labelled = (wanted: string) => found.flatMap((each) => (each.kind === wanted ? each.name : []));
  const wwnns = unique(labelled(NODE)).filter((name) => !labelled(PORT).includes(name));
  const wwpns = unique(found.map(({ name }) => name)).filter((name) => !wwnns.includes(name));
  if (wwpns.length === 0)
    throw new Refusal(`${quoteAndTruncate(words.join(' '))} has no port name (WWPN) in it. A node name is not a path.`);
  if (wwpns.filter((name) => !isNodeNameOfListedPort(name, wwpns)).length > MOST_WWPNS)
    throw new Refusal(`At most ${MOST_WWPNS} can be given at once.`);
  return { wwpns, wwnns };
}

export function worldWideNamesField(wording: FieldWording): Field<WorldWideNames> {
  return { ...wordField(wording, 'wwpn,…', (typed) => parseWorldWideNames([typed])), takes: 'list' };
}

export function wwpnsField(wording: FieldWording): Field<string[]> {
  return { ...wordField(wording, 'wwpn,…', (typed) => parseWorldWideNames([typed]).wwpns), takes: 'list' };
}

export function wwnField(wording: FieldWording): Field<string> {
  return wordField(wording, 'wwn', (typed) => {
    const wwn = parseWwpn(typed);
    if (wwn) return wwn;
    throw new Refusal(`${quoteAndTruncate(typed)} is not a WWN, which is ${WWN_DIGIT_COUNT} hex digits.`);
  });
}
