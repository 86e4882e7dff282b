import { formatCommandLine } from '../command-kit/command-line.ts';
import type { Command } from '../command-kit/declaration.ts';
import { resourceWordOf } from '../command-kit/vocabulary.ts';
import { Refusal } from '../text/refusal.ts';
import { isSizeUnit, looksLikeSize } from '../text/sizes.ts';
import type { TypedWord } from '../text/typed-text.ts';
import { closestSpelling, unique } from '../text/words.ts';
import { isFlag, parseArguments, takesSecret } from './arguments.ts';
import { COMMANDS, commandNamed } from './catalogue.ts';
import { commandFor, commandsOf, resourceAt, resourceSpellings, verbAt, verbSpellings } from './command-words.ts';
import { type Reading, readInOtherWords } from './rewording.ts';

// What a line that is no command may have meant. These are only ever offered, and where in doubt there are none.

const plain = (text: string): TypedWord => ({ text, quoted: false });

/** The resources that people mean when they give a verb and no resource. */
const USUAL_RESOURCES = ['volume', 'server'];

/** The reading in its standard form, if its arguments fit it. */
export function lineFor({ command, rest }: Reading): string | undefined {
  try {
    return formatCommandLine(command, parseArguments(command, rest).args, { withTiming: true });
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** The words with a slip in the resource or the verb put right. */
function respelled(words: TypedWord[]): TypedWord[] | undefined {
  const mend = (line: TypedWord[], known: string[]): TypedWord[] | undefined => {
    const [first, ...rest] = line;
    const typed = first?.text.replace(/[?!.]+$/, '') ?? '';
    const meant =
      closestSpelling(
        typed,
        known.filter((each) => !known.includes(each.slice(0, -1))),
      ) ?? closestSpelling(typed, known);
    return meant === undefined ? undefined : [plain(meant), ...rest];
  };
  const before = (rest: TypedWord[]) => words.slice(0, words.length - rest.length);
  const mention = resourceAt(words);
  if (mention) {
    const mended = mend(mention.rest, verbSpellings(commandsOf(mention.resource)));
    return mended && [...before(mention.rest), ...mended];
  }
  const verb = verbAt(COMMANDS, words);
  if (!verb) return mend(words, resourceSpellings()) ?? mend(words, verbSpellings(COMMANDS));
  const mended = /^[a-z-]{4,}$/i.test(verb.rest[0]?.text ?? '') ? mend(verb.rest, resourceSpellings()) : undefined;
  return mended && [...before(verb.rest), ...mended];
}

function afterSlips(words: TypedWord[], left = 2): Reading[] {
  const mended = left > 0 ? respelled(words) : undefined;
  const reading = mended && readInOtherWords(mended);
  return reading ? [reading] : mended ? [...withVerbElsewhere(mended), ...afterSlips(mended, left - 1)] : [];
}

/** A verb that has no resource before or after it, or that comes after the name: "delete ora_old", "volume ora_old delete". */
function withVerbElsewhere(words: TypedWord[]): Reading[] {
  const mention = resourceAt(words);
  if (mention) {
    const verb = verbAt(commandsOf(mention.resource), mention.rest.slice(1));
    return verb?.commands.map((command) => ({ command, rest: [...mention.rest.slice(0, 1), ...verb.rest] })) ?? [];
  }
  const verb = verbAt(COMMANDS, words);
  if (!verb || resourceAt(verb.rest)) return [];
  const usual = verb.commands.filter((command) => USUAL_RESOURCES.includes(resourceWordOf(command)));
  return (usual.length > 0 ? usual : verb.commands.length <= 2 ? verb.commands : []).map((command) => ({
    command,
    rest: verb.rest,
  }));
}

/** Whether a word is spelled as names are and English words are not. */
const looksLikeName = ({ text }: TypedWord): boolean => /^[a-z][\w.*-]*$/i.test(text) && /[\d_]|\w-\w/.test(text);

const MORE_SPACE = /\b(more|another|extra|bigger|larger|grow|expand|extend|increase|resize)\b/i;

/** A wish for storage, as in "I need 500GB for db-1" or "add another 50G to ora_old". */
function forSize(words: TypedWord[], sentence: string): Reading[] {
  const at = words.findIndex(
    ({ text }, index) => looksLikeSize(text) || (/^\d[\d.]*$/.test(text) && isSizeUnit(words[index + 1]?.text ?? '')),
  );
  if (at < 0) return [];
  const size = words
    .slice(at, looksLikeSize(words[at]?.text ?? '') ? at + 1 : at + 2)
    .map(({ text }) => text)
    .join('');
  const [name, another] = words.filter(looksLikeName);
  const sole = another ? undefined : name;
  const flag = (flagName: string, value: string | undefined): TypedWord[] =>
    value ? [plain(`--${flagName}=${value}`)] : [];
  const server = words.find(
    (word, index) => looksLikeName(word) && /^(for|on|to|host|server)$/i.test(words[index - 1]?.text ?? ''),
  );
  const tier = /\b(platinum|gold|silver|bronze)\b(?!-)/i.exec(sentence)?.[1];
  const create = {
    command: commandNamed('volume create'),
    rest: [...flag('size', size.replace('+', '')), ...flag('attach', server?.text), ...flag('tier', tier)],
  };
  if (!MORE_SPACE.test(sentence) && !/^add\b/i.test(sentence)) return [create];
  const isNewSize = words[at - 1]?.text.toLowerCase() === 'to';
  const expand = {
    command: commandNamed('volume expand'),
    rest: [...(sole ? [sole] : []), ...flag(isNewSize ? 'size' : 'by', size)],
  };
  return server ? [expand, create] : [expand];
}

/** Questions that name no command, by the words in them. `withName` is for one that names a single thing. */
const QUESTIONS: { asks: RegExp; command: string; withName?: string }[] = [
  {
    asks: /\b(who|when)\b.*\b(deleted|changed|created|made|detached|attached|expanded|renamed|approved)\b/i,
    command: 'audit list',
    withName: 'audit list --resource',
  },
  {
    asks: /\b(run(ning)? out|fill(s|ing)? up|be full|forecast)\b/i,
    command: 'capacity report',
    withName: 'capacity forecast',
  },
  { asks: /\b(unused|unattached|orphan(ed|s)?|reclaim)\b/i, command: 'capacity reclaim' },
  { asks: /\b(how full|free|space|capacity|utili[sz]ation)\b/i, command: 'capacity report' },
  { asks: /\b(approve|approvals?|pending|waiting)\b/i, command: 'change list --state pending' },
  { asks: /\b(broken|wrong|firing|faults?|problems?)\b/i, command: 'alert list' },
  { asks: /\b(single|one) paths?\b|\bmultipath\b/i, command: 'server check' },
  { asks: /\b(recycle bin|retired)\b/i, command: 'volume list --retired' },
  { asks: /\bmy (roles?|rights|permissions|access)\b/i, command: 'whoami' },
];

function forQuestion(words: TypedWord[], sentence: string): string[] {
  const names = words.filter(looksLikeName).map(({ text }) => text);
  const [name] = names.length === 1 ? names : [];
  const question = QUESTIONS.find(({ asks }) => asks.test(sentence));
  if (question) return [name && question.withName ? `${question.withName} ${name}` : question.command];
  if (name) return [`find ${name}`];
  const mentioned = unique(words.flatMap((_, index) => resourceAt(words.slice(index))?.resource ?? []));
  const list =
    mentioned.length === 1 && /^(what|which|how|are|is|do|any)\b/i.test(sentence)
      ? commandFor(mentioned[0] ?? '', 'list')
      : undefined;
  return list ? [list.name] : [];
}

/** A command that follows some words of courtesy, as in "could you please map ora_old to db-3". */
function afterCourtesy(words: TypedWord[]): Reading[] {
  const start = words.findIndex(
    ({ text }) => !/^(please|pls|can|could|would|you|i|we|i'd|want|need|like|to|hi|hey|hello|how|do),?$/i.test(text),
  );
  const rest = start > 0 ? words.slice(start).filter(({ text }) => !/^please$/i.test(text)) : [];
  if (!resourceAt(rest) && !verbAt(COMMANDS, rest)) return [];
  const reading = readInOtherWords(rest);
  return reading ? [reading] : withVerbElsewhere(rest);
}

/** Taking a volume "from" a server is a detach, and adding one "to" a server with no size is an attach. */
export function verbMeantByPreposition({ command, rest }: Reading): Command | undefined {
  const has = (preposition: string): boolean =>
    rest.slice(1, -1).some(({ text, quoted }) => !quoted && text.toLowerCase() === preposition);
  if (command.name === 'volume delete' && has('from')) return commandNamed('volume detach');
  const hasSize = rest.some(({ text }) => looksLikeSize(text) || /size/.test(text) || isSizeUnit(text));
  return command.name === 'volume create' && has('to') && !hasSize && !rest.some(isFlag)
    ? commandNamed('volume attach')
    : undefined;
}

/** A suggestion repeats words of the line, which must not be done with a password. */
function mayHoldSecret(words: TypedWord[], sentence: string): boolean {
  const about = commandsOf(resourceAt(words)?.resource ?? '');
  return /pas+w|pwd|secret|community|\bkey/i.test(sentence) || about.some(takesSecret);
}

const linesFor = (readings: Reading[]): string[] =>
  unique(
    readings.flatMap(
      (reading) => lineFor({ ...reading, command: verbMeantByPreposition(reading) ?? reading.command }) ?? [],
    ),
  );

/** The standard forms of what the words may have meant, most likely first. */
export function linesProbablyMeant(typed: TypedWord[]): string[] {
  const words = typed.map((word, index) =>
    index === typed.length - 1 ? { ...word, text: word.text.replace(/[?!.]+$/, '') } : word,
  );
  const sentence = words.map(({ text }) => text).join(' ');
  const [first] = words;
  if (first && closestSpelling(first.text, ['help'])) return ['help'];
  const isProse = words.length > 1 && !words.some(isFlag) && !mayHoldSecret(words, sentence);
  const hadPunctuation = words.at(-1)?.text !== typed.at(-1)?.text;
  const attempts = [
    () => linesFor([(hadPunctuation && readInOtherWords(words)) || []].flat()),
    () => linesFor(afterCourtesy(words)),
    () => linesFor(afterSlips(words)),
    () => linesFor(isProse && !resourceAt(words) && /^add\b/i.test(sentence) ? forSize(words, sentence) : []),
    () => linesFor(withVerbElsewhere(words)),
    () => linesFor(isProse ? forSize(words, sentence) : []),
    () => (isProse ? forQuestion(words, sentence) : []),
    () => afterSlips(words).flatMap(({ command }) => (command.name === 'find' ? [] : command.name)),
  ];
  for (const attempt of attempts) {
    const lines = attempt();
    if (lines.length > 0) return lines.slice(0, 3);
  }
  return [];
}
