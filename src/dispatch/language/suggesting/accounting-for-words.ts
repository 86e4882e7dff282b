import type { CommandArgs } from '../../../changes/plan.ts';
import { type Command, resourceWordOfCommand, verbOfCommand } from '../../../command-kit/declaration.ts';
import type { Field } from '../../../command-kit/fields/field.ts';
import { ALL_COMMANDS } from '../../catalogue.ts';
import { isCourtesyWord, verbSynonymsOf } from '../vocabulary.ts';
import { type AnalysedSentence, resourcesIn } from './analysed-sentence.ts';
import { resourceKindForNoun } from './resource-names.ts';
import { isWordOfAmountOrTime } from './sentence.ts';

// A guess goes by key words, so any other word may turn the sentence round, as "but" and "snapshot" do.

/** Words that cannot alter which things are meant. */
const NEUTRAL_WORDS = new Set(
  'a an the this it its them my our me us i we now make and to from on in for of with as at by over'.split(' '),
);

/** Words that only introduce or qualify a field's value. */
const WORDS_FOR_FIELD: Record<string, string> = {
  name: 'called named call name new',
  size: 'more each until',
  count: 'each',
  reason: 'ticket',
  all: 'all every everything',
  like: 'same',
  from: 'away off',
  to: 'give access',
  accounts: 'access',
};

const wordsIn = (text: string): string[] => text.toLowerCase().match(/[a-z']+/g) ?? [];

/** The words that a rule's pattern spells out, in the singular and the plural. */
const keyWordsOfRule = ({ source }: RegExp): string[] =>
  wordsIn(source.replaceAll('?', '').replace(/\\[a-z]/g, ' ')).flatMap((word) => [
    word,
    word.replace(/s$/, ''),
    `${word}s`,
  ]);

/** A verb and its synonyms, as for `attach` in "create a volume and map it to db-3". */
const verbWords = (verb: string | undefined): string[] =>
  ALL_COMMANDS.filter((each) => verbOfCommand(each) === verb).flatMap((each) => [verb ?? '', ...verbSynonymsOf(each)]);

const wordsForField = (name: string, { aliases = [], label }: Field<unknown>): string[] =>
  wordsIn([name, label, ...aliases, ...verbWords(name), WORDS_FOR_FIELD[name]].join(' '));

/** A value as the sentence may have had it: "+50G" comes from 50G, "14d" from 14, and "ds1..3" from ds1 and ds3. */
function spellingsOfValue(value: string): string[] {
  const [, first, stem, last] = /^((.*\D)\d+)\.\.(\d+)$/.exec(value) ?? [];
  const parts = value.split(/[ ,]/).map((part) => part.replace(/^[+@-]|\(\w+\)$/g, ''));
  return [value, ...parts, ...(first ? [first, `${stem}${last}`] : [])].map((each) => each.toLowerCase());
}

/** Whether the members of a list stand together, with at most "and" between them. */
function standTogether(members: string[], words: string[]): boolean {
  const places = members.map((member) => words.indexOf(member.toLowerCase())).filter((at) => at >= 0);
  const span = words.slice(Math.min(...places), Math.max(...places));
  return span.every((word) => word === 'and' || members.some((member) => member.toLowerCase() === word));
}

/** Whether every word of the sentence is one of the command's, one of the rule's, one of the values, or neutral. */
function accountsForEveryWord(command: Command, args: CommandArgs, sentence: AnalysedSentence, rule: RegExp): boolean {
  const filled = Object.entries(command.fields).filter(([name]) => args[name]?.length);
  const known = new Set([
    ...keyWordsOfRule(rule),
    ...wordsIn([command.name, ...verbWords(verbOfCommand(command))].join(' ')),
    ...filled.flatMap(([name, field]) => wordsForField(name, field)),
    // The stated reason is not among the words, so it excuses none of them.
    ...filled.flatMap(([name]) => (name === 'reason' ? [] : (args[name] ?? []).flatMap(spellingsOfValue))),
    ...(args.os?.length ? [sentence.operatingSystem?.word.toLowerCase()] : []),
  ]);
  const resources = [
    resourceWordOfCommand(command),
    ...filled.map(([, { resourceKind }]) => resourceKindForNoun(resourceKind?.noun ?? '')),
    ...(args.all?.length || args.like?.length ? ['volume'] : []),
  ];
  const amounts = ['for', 'until', 'count'].flatMap((name) => args[name] ?? []);
  const words = sentence.request.map((word) => word.toLowerCase());
  const isAccountedFor = (word: string): boolean =>
    NEUTRAL_WORDS.has(word) ||
    isCourtesyWord(word) ||
    known.has(word) ||
    resourcesIn([word]).some((resource) => resources.includes(resource)) ||
    amounts.some((amount) => isWordOfAmountOrTime(word, amount));
  return (
    words.every(isAccountedFor) &&
    filled.every(([name, { resourceKind }]) => !resourceKind || standTogether(args[name] ?? [], words))
  );
}

/** A field that says which existing things are acted on. Leaving out one that narrows would take in more of them. */
const isTargetField = (name: string, { control, narrows }: Field<unknown>): boolean =>
  name === 'all' || ((control.kind === 'lookup' || control.kind === 'subject') && !narrows);

/**
 * The arguments that may be offered for a change or an action. If a word is unexplained, its targets are left to be
 * chosen in the form. There are none to offer for a command that would cover more than the thing that was named.
 */
export function argsSafeToOffer(
  command: Command,
  args: CommandArgs,
  sentence: AnalysedSentence,
  rule: RegExp,
): CommandArgs | undefined {
  if (accountsForEveryWord(command, args, sentence, rule)) return args;
  const targets = Object.entries(command.fields).flatMap(([name, field]) => (isTargetField(name, field) ? name : []));
  const given = Object.values(args).flat();
  const namesSomethingElse = Object.values(sentence.named).some((names) => names.some((name) => !given.includes(name)));
  const asksForTarget = targets.some((name) => command.fields[name]?.required || command.oneOf?.includes(name));
  const creates = command.fields.name?.positional && command.fields.name.required;
  if (namesSomethingElse && !asksForTarget && !creates) return undefined;
  return Object.fromEntries(Object.entries(args).filter(([name]) => !targets.includes(name)));
}
