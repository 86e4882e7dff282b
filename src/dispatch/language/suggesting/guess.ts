import type { CommandArgs } from '../../../changes/plan.ts';
import { formatCommandLine } from '../../../command-kit/command-line.ts';
import { verbOfCommand } from '../../../command-kit/declaration.ts';
import type { Field } from '../../../command-kit/fields/field.ts';
import { requireCommandNamed } from '../../catalogue.ts';
import { argsSafeToOffer } from './accounting-for-words.ts';
import type { AnalysedSentence } from './analysed-sentence.ts';
import { resourceKindForNoun } from './resource-names.ts';

/** A command, with the arguments that the sentence alone would not give it. */
export type GuessedCommand = [command: string, args?: Record<string, string | string[] | undefined>];

/** If the text fits, the guesses that follow from it. With none, the next rule is tried. */
export type GuessRule = [text: RegExp, guesses: (sentence: AnalysedSentence) => (GuessedCommand | false | undefined)[]];

export const ANY_TEXT_PATTERN = /./;

/** Fits text that has one of these as whole words, outside the marks that stand for names. */
export const wholeWordPattern = (words: string): RegExp => new RegExp(`(?<![<\\w-])(${words})(?![\\w>-])`);

export const isNonEmpty = (names: string[]): boolean => names.length > 0;

/** Fields whose values cannot be told from the other words of a sentence. */
const NEVER_FILLED = ['like', 'on', 'match', 'sort', 'page', 'at', 'type', 'permission', 'hostMode', 'ports'];

function valuesFor(
  name: string,
  field: Field<unknown>,
  sentence: AnalysedSentence,
  creates: boolean,
): (string | undefined)[] {
  const { metavar, control, positional } = field;
  const kind = resourceKindForNoun(metavar.replace(',…', ''));
  // A target that HID does not know is kept, so that the answer can offer the name that was meant.
  if (kind) return sentence.named[kind].length > 0 || !positional || creates ? sentence.named[kind] : sentence.newNames;
  if (name === 'os') return [sentence.operatingSystem?.name];
  if (name === 'name' && positional) return sentence.newNames.slice(0, 1);
  if (name === 'wwpns' && field.placement !== 'advanced') return sentence.wwpns;
  if (metavar === 'address' && creates) return sentence.addresses;
  if (name === 'csv') return [/\b(csv|excel|spreadsheet|xlsx)\b/.test(sentence.text) ? 'true' : undefined];
  if (name === 'since' || name === 'until') return [sentence.duration ?? sentence.moment];
  if (name === 'for') return [sentence.duration ?? (control.kind === 'choice' ? sentence.moment : undefined)];
  if (['size', 'count', 'lun', 'person', 'reason'].includes(name)) return [sentence[name as 'size']];
  const options = control.kind === 'choice' && !field.placement ? control.options : [];
  return options
    .map(({ value }) => value)
    .filter((value) => value.length > 3 && new RegExp(`(^| )${value}s?( |$)`).test(sentence.text));
}

/** The guess as a command line, with every field filled that the sentence has one clear value for. */
export function commandLineOfGuess(
  [name, given = {}]: GuessedCommand,
  sentence: AnalysedSentence,
  rule: RegExp,
): string | undefined {
  if (name.startsWith('help')) return name;
  const command = requireCommandNamed(name);
  const creates = ['create', 'add'].includes(verbOfCommand(command) ?? '');
  const args: CommandArgs = {};
  for (const [fieldName, field] of Object.entries(command.fields)) {
    if (field.secret) continue;
    const isGiven = fieldName in given;
    const found =
      isGiven || NEVER_FILLED.includes(fieldName) ? [given[fieldName]] : valuesFor(fieldName, field, sentence, creates);
    const values = found.flatMap((value) => value ?? []);
    if (values.length === 1 || field.takes === 'list') args[fieldName] = values;
  }
  const offered = command.kind === 'read' ? args : argsSafeToOffer(command, args, sentence, rule);
  const line = offered && formatCommandLine(command, offered);
  // An action has no plan, so its form is where a wrong guess is noticed.
  return line && command.kind === 'action' ? `${line} --form` : line;
}
