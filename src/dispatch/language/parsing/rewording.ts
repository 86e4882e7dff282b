import { type Command, resourceWordOfCommand, verbOfCommand } from '../../../command-kit/declaration.ts';
import { closestSpelling } from '../../../text/spelling-suggestions.ts';
import type { TypedWord } from '../../../text/typed-text.ts';
import { wwpnsInText } from '../../../text/wwpns.ts';
import { ALL_COMMANDS, requireCommandNamed } from '../../catalogue.ts';
import {
  commandsOfResource,
  commandsWithVerbAmong,
  commandWithResourceAndVerb,
  type MatchedResourceWord,
  matchLeadingResource,
  matchLeadingVerb,
  resourceSpellings,
  verbSpellings,
} from '../command-words.ts';
import { isFlag } from './arguments.ts';

// Lines that are not in the standard form, and yet mean one command beyond doubt. A change is found only by its verb.

export interface MatchedCommand {
  command: Command;
  rest: TypedWord[];
  isBareWord?: true;
}

const ARTICLES = ['a', 'an', 'the', 'all', 'me', 'new'];
/** A WWID or a server's LUN, which only `find` takes, as it does a WWPN. */
const SEARCHABLE = /[\da-f]{17}|^\S+ lun ?\d+$|^lun ?\d+ (on|of) \S+$/i;

const countTargets = (words: TypedWord[]): number => (words.some(isFlag) ? words.findIndex(isFlag) : words.length);

function withoutArticles(words: TypedWord[]): TypedWord[] {
  const [first, ...rest] = words;
  return first && !first.quoted && ARTICLES.includes(first.text.toLowerCase()) && rest.length > 0
    ? withoutArticles(rest)
    : words;
}

/** What a resource answers when no verb is given. */
const overviewOf = (resource: string): Command | undefined =>
  commandWithResourceAndVerb(resource, 'list') ??
  commandWithResourceAndVerb(resource, 'report') ??
  commandWithResourceAndVerb(resource, 'show');

/** "show pools" and "show pool" ask for the list, and "list volume ora_old" does too. */
function matchFor(command: Command, { resource, plural }: MatchedResourceWord, rest: TypedWord[]): MatchedCommand {
  const wantsList = verbOfCommand(command) === 'show' && (plural || countTargets(rest) === 0);
  return { command: (wantsList && commandWithResourceAndVerb(resource, 'list')) || command, rest };
}

function resourceFirst(mention: MatchedResourceWord): MatchedCommand | undefined {
  const { resource, plural, rest } = mention;
  const commands = commandsOfResource(resource);
  const [only] = commands;
  if (only?.name === 'whoami' && rest.length > 0) return undefined;
  if (only && !verbOfCommand(only))
    return {
      command: only,
      rest: only.name === 'find' && rest.length > 1 && /^(is|for)$/.test(rest[0]?.text ?? '') ? rest.slice(1) : rest,
    };
  const verb = matchLeadingVerb(commands, rest);
  if (verb?.commands[0]) return matchFor(verb.commands[0], { ...mention, plural: false }, verb.rest);

  const [name] = rest;
  const overview = overviewOf(resource);
  if (
    name &&
    !name.quoted &&
    !isFlag(name) &&
    /^[a-z-]+$/i.test(name.text) &&
    !/^(in|on|of|for)$/i.test(name.text) &&
    closestSpelling(name.text, verbSpellings(commands))
  )
    return undefined;
  if (plural || countTargets(rest) === 0) return overview && { command: overview, rest };
  const show = commandWithResourceAndVerb(resource, 'show');
  return show && countTargets(rest) === 1 ? { command: show, rest } : undefined;
}

function verbFirst(words: TypedWord[]): MatchedCommand | undefined {
  const verb = matchLeadingVerb(ALL_COMMANDS, words);
  if (!verb) return undefined;
  const asks = verb.commands.some((command) => verbOfCommand(command) === 'show' || verbOfCommand(command) === 'list');
  const mention = matchLeadingResource(verb.rest) ?? matchLeadingResource(withoutArticles(verb.rest));
  if (mention) {
    const command = verb.commands.find((each) => resourceWordOfCommand(each) === mention.resource);
    const all = command?.fields.all && /^all$/i.test(verb.rest[0]?.text ?? '') ? verb.rest.slice(0, 1) : [];
    // "spare disks" names some disks, and asks for nothing to be done to them.
    if (command?.name === 'disk spare' && mention.plural) return undefined;
    if (command) return matchFor(command, mention, [...all, ...mention.rest]);
    // As in "show status", "show capacity" and "show volumes".
    const [only] = commandsOfResource(mention.resource);
    const read = only && !verbOfCommand(only) ? only : overviewOf(mention.resource);
    return asks && read ? { command: read, rest: mention.rest } : undefined;
  }

  if (asks)
    return verb.commands.some((command) => verbOfCommand(command) === 'show') && countTargets(verb.rest) === 1
      ? { command: requireCommandNamed('find'), rest: verb.rest }
      : undefined;
  const owner = verb.commands.find(({ ownsBareVerb }) => ownsBareVerb);
  return owner && (owner.kind === 'read' || verb.rest.length > 0) ? { command: owner, rest: verb.rest } : undefined;
}

/** A word by itself is something to look for, unless it is nearly one of the bot's own. */
function bareName(words: TypedWord[]): MatchedCommand | undefined {
  const [first] = words;
  if (!first || countTargets(words) !== 1) return undefined;
  const spelled = first.text.replace(/[?!.]+$/, '');
  const isNearMiss =
    !first.quoted &&
    /^[a-z-]+$/i.test(spelled) &&
    [[...resourceSpellings(), 'help'], verbSpellings(ALL_COMMANDS)].some((known) =>
      known.some((each) => closestSpelling(spelled, [each])),
    );
  return isNearMiss ? undefined : { command: requireCommandNamed('find'), rest: words, isBareWord: true };
}

export function matchRewordedCommand(words: TypedWord[]): MatchedCommand | undefined {
  const mention = matchLeadingResource(words);
  const verb = matchLeadingVerb(ALL_COMMANDS, words);
  const match = mention ? resourceFirst(mention) : verb ? verbFirst(words) : bareName(words);
  // To most people a drive is a disk, and not one of a file cluster's system drives.
  if (match?.command.name === 'drive list' && !words.some(isFlag)) return undefined;
  if (match) return match;
  const line = words.map(({ text }) => text).join(' ');
  const isSearchable = SEARCHABLE.test(line) || wwpnsInText(line).length > 0;
  if (verb || words.some(isFlag) || !isSearchable || (mention && !/^lun/i.test(line))) return undefined;
  const asksForChange = commandsWithVerbAmong(words).some(({ name }) => /^server (create|.*-wwpn)/.test(name));
  return asksForChange ? undefined : { command: requireCommandNamed('find'), rest: words };
}
