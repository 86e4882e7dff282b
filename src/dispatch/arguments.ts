import type { CommandArgs } from '../changes/plan.ts';
import type { Command } from '../command-kit/declaration.ts';
import { type Field, flagNameOf } from '../command-kit/fields/field.ts';
import { LEAKED_SECRET_ADVICE, requireSecretName } from '../command-kit/fields/secret.ts';
import { Refusal } from '../text/refusal.ts';
import { code, say } from '../text/rich-text.ts';
import { isSizeUnit } from '../text/sizes.ts';
import type { TypedWord } from '../text/typed-text.ts';
import { didYouMean, lettersAndDigits, quoted } from '../text/words.ts';

export const isFlag = ({ text, quoted }: TypedWord): boolean => !quoted && /^--?[a-z]/i.test(text.replace(/^-+/, '-'));

export const splitCommaLists = (words: string[]): string[] =>
  words.flatMap((word) => word.split(',').map((item) => item.trim())).filter(Boolean);

/** Other tools' ways to give a secret, which would pass for a name here: password=…, and user:password@host. */
const SPELLED_OUT = /^(passw(or)?d|pass|pwd?|community)[=:]\S|^key=|^(?!secret:)[^\s:@]+:[^\s@]+@/i;

/** Sorts a command's words into its fields. It looks nothing up, so it can run before the 3 s that Slack allows are up. */
export function parseArguments(command: Command, words: TypedWord[]): CommandArgs {
  if (takesSecret(command) && words.some(({ text }) => SPELLED_OUT.test(text))) throw spelledOut(command);
  const args: CommandArgs = {};
  const rest = [...words];
  const targets = takeValues(rest, Infinity);
  // With the targets out of the way, a flag can safely take every word up to the next flag.
  const greedy = targets.length > 0 || !Object.values(command.fields).some((field) => field.positional);

  for (let flag = rest.shift(); flag; flag = rest.shift()) {
    const [, spelled = '', attached] = /^-+([^=]*)(?:=(.*))?$/s.exec(flag.text) ?? [];
    const [name, field] = fieldFor(command, spelled);
    if (field.control.kind === 'file')
      throw new Refusal(say`A file is attached in the form, which ${code(`/hid ${command.name}`)} opens.`);
    const values = attached === undefined ? [] : [attached];
    if (field.takes === 'nothing') values[0] ??= 'true';
    while (rest[0] && !isFlag(rest[0]) && wants(field, values, rest[0].text, greedy))
      values.push(...takeValues(rest, 1));

    const given = field.takes === 'list' ? splitCommaLists(values) : [values.join(' ').trim()].filter(Boolean);
    if (field.secret) for (const typed of given.length > 0 ? given : ['']) requireSecretName(typed, field.label);
    // As curl takes it: --user name:password.
    if (takesSecret(command) && /^user(name)?$/.test(name) && !field.chosen && given.join().includes(':'))
      throw spelledOut(command);
    if (given.length === 0 && values.length > 0 && field.clearable) given.push('');
    if (given.length === 0) throw new Refusal(say`${code(flagNameOf(name))} needs a value. ${seeHelp(command)}`);
    if (args[name] && field.takes !== 'list' && args[name][0] !== given[0]) {
      throw new Refusal(say`${code(flagNameOf(name))} is given twice, with different values.`);
    }
    args[name] = field.takes === 'list' ? [...(args[name] ?? []), ...given] : given;
    targets.push(...takeValues(rest, Infinity));
  }
  return { ...args, ...placeTargets(command, args, targets) };
}

function takeValues(words: TypedWord[], most: number): string[] {
  const end = words.findIndex(isFlag);
  return words.splice(0, Math.min(most, end < 0 ? words.length : end)).map(({ text }) => text);
}

function wants({ takes }: Field<unknown>, taken: string[], next: string, greedy: boolean): boolean {
  const last = taken.at(-1);
  if (last === undefined) return true;
  if (takes === 'size') return last === '+' || (/\d$/.test(last) && isSizeUnit(next));
  if (takes === 'list') return greedy || last.endsWith(',') || next.startsWith(',');
  return takes === 'phrase' && greedy;
}

function fieldFor(command: Command, spelled: string): [string, Field<unknown>] {
  const fields = Object.entries(command.fields);
  const found = fields.find(([name, { aliases = [] }]) =>
    [name, ...aliases].map(lettersAndDigits).includes(lettersAndDigits(spelled)),
  );
  if (found) return found;
  const flags = [
    ...fields.map(([name]) => flagNameOf(name).slice(2)),
    ...fields.flatMap(([, { aliases = [] }]) => aliases),
  ];
  const suggestion = didYouMean(spelled, flags, '--');
  if (takesSecret(command))
    throw new Refusal(
      say`${command.name} was given a flag that it does not have.${suggestion} ${seeHelp(command)} ${LEAKED_SECRET_ADVICE}`,
    );
  throw new Refusal(say`${command.name} has no flag ${quoted(`--${spelled}`)}.${suggestion} ${seeHelp(command)}`);
}

function placeTargets(command: Command, flagged: CommandArgs, targets: string[]): CommandArgs {
  const args: CommandArgs = {};
  for (const [name, { positional, takes, secret, label }] of Object.entries(command.fields)) {
    if (!positional || flagged[name] || targets.length === 0) continue;
    const words = targets.splice(0, takes === 'word' ? 1 : targets.length);
    args[name] = takes === 'list' ? splitCommaLists(words) : [words.join(' ').trim()].filter(Boolean);
    if (secret) for (const typed of args[name]) requireSecretName(typed, label);
  }
  const [extra] = targets;
  if (extra === undefined) return args;
  if (takesSecret(command))
    throw new Refusal(
      say`${command.name} was given more words than it takes. ${seeHelp(command)} ${LEAKED_SECRET_ADVICE}`,
    );
  throw new Refusal(
    say`${command.name} did not expect ${quoted(extra)}. A name with spaces goes in quotes. ${seeHelp(command)}`,
  );
}

const takesSecret = ({ fields }: Command): boolean => Object.values(fields).some(({ secret }) => secret);

const spelledOut = (command: Command): Refusal =>
  new Refusal(
    say`A secret is given as ${code('secret:NAME')}, after its own flag. ${seeHelp(command)} ${LEAKED_SECRET_ADVICE}`,
  );

const seeHelp = ({ name }: Command) => say`See ${code(`/hid ${name} --help`)}.`;
