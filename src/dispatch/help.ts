import { decideAccess, joinRoleTitles, type Permissions } from '../access/permissions.ts';
import type { Caller } from '../command-kit/context.ts';
import {
  type Command,
  type CommandAnswer,
  hasRequiredArgs,
  type NextStep,
  roleRequirementOf,
} from '../command-kit/declaration.ts';
import { type Field, flagNameOf } from '../command-kit/fields/field.ts';
import type { Services } from '../command-kit/services.ts';
import { resourceWordOf, verbOf, verbSynonymsOf } from '../command-kit/vocabulary.ts';
import { notOfferedMessage } from '../hid/capabilities.ts';
import { facts, footnote, paragraph, warning } from '../text/document.ts';
import { code, joinText, say, strong, type Text } from '../text/rich-text.ts';
import { capitalised, joinWords, unique } from '../text/words.ts';
import { isOffered, withOfferedFields } from './availability.ts';
import { COMMAND_GROUPS, COMMANDS } from './catalogue.ts';

export const mayRun = ({ permissions, lacking }: Caller, command: Command): boolean =>
  isOffered(command, lacking) && decideAccess(permissions, roleRequirementOf(command)).allowed;

export function fieldUsage(name: string, { positional, metavar }: Field<unknown>): string {
  if (positional) return `<${metavar.replace(',…', '…')}>`;
  return metavar ? `${flagNameOf(name)} <${metavar}>` : flagNameOf(name);
}

/** What a field means, with its choices where its usage has no room for them, and its other spellings. */
export function fieldHelp({ hint, label, control, metavar, aliases = [] }: Field<unknown>): string {
  const choices =
    control.kind === 'choice' && metavar.startsWith('name') ? control.options.map(({ value }) => value) : [];
  return [
    hint ?? `${label}.`,
    ...(choices.length > 0 ? [`One of ${joinWords(choices, 'or', Infinity)}.`] : []),
    ...(aliases.length > 0 ? [`Also ${aliases.map((alias) => `--${alias}`).join(', ')}.`] : []),
  ].join(' ');
}

export const describeOtherWords = (words: string[] = []): string | undefined =>
  words.length > 0 ? words.map((word) => word.replaceAll('-', ' ')).join(', ') : undefined;

/** The command with its everyday arguments. */
export function commandUsage({ name, fields }: Command): string {
  const everyday = Object.entries(fields).filter(([, { placement }]) => !placement);
  const words = everyday.map(([each, field]) =>
    field.required ? fieldUsage(each, field) : `[${fieldUsage(each, field)}]`,
  );
  return ['/hid', name, ...words].join(' ');
}

export function describeWhoMayRun(command: Command): string {
  if (command.kind === 'read') return command.open ? 'Anyone' : 'Anyone who is linked';
  if (command.roles === 'linked') return 'Whoever asked for the change, or could approve it';
  const approval = command.kind === 'change' && command.risk === 'guarded' ? ', with approval' : '';
  const requesters = command.kind === 'change' && command.selfService ? ', or a requester with approval' : '';
  return `${joinRoleTitles(command.roles)}${approval}${requesters}`;
}

export function commandHelp(declared: Command, { lacking }: Caller): CommandAnswer {
  if (declared.needs && !isOffered(declared, lacking)) return { title: notOfferedMessage(declared.needs), parts: [] };
  const command = withOfferedFields(declared, lacking);
  const lines = Object.entries(command.fields).map(
    ([name, field]) => say`${code(fieldUsage(name, field))}  ${fieldHelp(field)}`,
  );
  const dropped = Object.keys(declared.fields).filter((name) => !(name in command.fields));
  const exampleWorks = !dropped.some((name) => command.example?.includes(flagNameOf(name)));
  const example = command.example && exampleWorks ? [code(`/hid ${command.name} ${command.example}`)] : undefined;
  return {
    title: command.summary,
    parts: [
      paragraph([code(commandUsage(command))]),
      paragraph(joinText(lines, '\n')),
      facts({
        Example: example,
        [`For ${resourceWordOf(command)}, also`]: describeOtherWords(command.resourceSynonyms),
        [`For ${verbOf(command)}, also`]: describeOtherWords(verbSynonymsOf(command)),
        Who: describeWhoMayRun(command),
      }),
    ],
  };
}

/** For someone who can do nothing yet: why, and whom to ask. */
async function welcome({ access }: Services, permissions: Permissions): Promise<CommandAnswer | undefined> {
  if (permissions.roles.length > 0 || permissions.requester) return undefined;
  const why: Text = permissions.doubt
    ? `Your roles cannot be checked just now. ${permissions.doubt}`
    : say`You are not linked to a HID role yet. ${await access.whomToAsk()}`;
  return {
    title: 'hidbot runs Hitachi storage from Slack',
    parts: [
      paragraph(why),
      paragraph(say`${code('/hid whoami')} shows your Slack id, and your roles once you have some.`),
    ],
  };
}

export async function helpAnswer(services: Services, caller: Caller, topic?: string): Promise<CommandAnswer> {
  const allowed = COMMANDS.filter((command) => mayRun(caller, command));
  const group = COMMAND_GROUPS.find(({ name }) => name === topic);
  const asked = group?.commands ?? COMMANDS.filter((command) => resourceWordOf(command) === topic);
  const needs = asked.some((command) => isOffered(command, caller.lacking)) ? undefined : asked[0]?.needs;
  if (needs) return { title: notOfferedMessage(needs), parts: [] };
  return (
    (await welcome(services, caller.permissions)) ??
    (group ? groupHelp(allowed, group) : topic ? resourceHelp(allowed, topic, caller) : overview(allowed))
  );
}

const EVERYDAY = ['volume', 'pool', 'server', 'alert', 'find'];

function verbLines(commands: Command[]): Text {
  const lines = unique(commands.map(resourceWordOf)).map((resource) => {
    const verbs = commands
      .filter((command) => resourceWordOf(command) === resource)
      .map(({ name, summary }) => name.split(' ')[1] ?? summary);
    return say`${code(`/hid ${resource}`)}  ${verbs.join(' · ')}`;
  });
  return joinText(lines, '\n');
}

const MORE_HELP = say`${code('/hid help volume')} explains a resource, and ${code('--help')} any command. A change with arguments missing opens a form.`;

/** The everyday resources in full, and the rest by name under their groups. */
function overview(allowed: Command[]): CommandAnswer {
  const groups = COMMAND_GROUPS.flatMap(({ name, commands }) => {
    const resources = unique(commands.filter((command) => allowed.includes(command)).map(resourceWordOf));
    return resources.length > 0 ? [say`${code(`/hid help ${name}`)}  ${resources.join(' · ')}`] : [];
  });
  const everyday = verbLines(allowed.filter((command) => EVERYDAY.includes(resourceWordOf(command))));
  return {
    title: 'What you can do',
    parts: [paragraph(everyday), paragraph(joinText(groups, '\n')), paragraph(MORE_HELP)],
  };
}

function groupHelp(allowed: Command[], { title, commands }: (typeof COMMAND_GROUPS)[number]): CommandAnswer {
  return {
    title,
    parts: [paragraph(verbLines(commands.filter((command) => allowed.includes(command)))), paragraph(MORE_HELP)],
    next: listButtons(commands),
  };
}

const listButtons = (commands: Command[]): NextStep[] =>
  commands
    .filter((command) => verbOf(command) === 'list' && hasRequiredArgs(command, {}))
    .map(({ name }) => ({ label: capitalised(name), line: name }));

function resourceHelp(allowed: Command[], resource: string, { lacking }: Caller): CommandAnswer {
  const commands = allowed.filter((command) => resourceWordOf(command) === resource);
  const lines = commands.map(
    (command) => say`${strong(command.summary)}\n${code(commandUsage(withOfferedFields(command, lacking)))}`,
  );
  const parts = lines.length > 0 ? lines.map(paragraph) : [warning('Your roles allow none of these commands.')];
  const synonyms = describeOtherWords(commands[0]?.resourceSynonyms);
  return {
    title: `/hid ${resource}`,
    parts: [
      ...parts,
      footnote(`${synonyms ? `Also called: ${synonyms}. ` : ''}Add --help to a command to see all its flags.`),
    ],
    next: listButtons(commands),
  };
}

export async function menuAnswer(services: Services, permissions: Permissions): Promise<CommandAnswer> {
  const offersFiles = services.hid.lastKnownCapabilities?.has('file storage') ?? true;
  const held = permissions.roles.length > 0 ? joinRoleTitles(permissions.roles, 'and') : 'requester';
  const jobs = COMMANDS.flatMap(({ menu, name }) => (menu ? [{ label: menu, line: name }] : []));
  return (
    (await welcome(services, permissions)) ?? {
      title: 'What would you like to do?',
      parts: [footnote(`You are a ${held}.`)],
      next: [
        ...jobs,
        ...(offersFiles ? [{ label: 'File storage', line: 'help file' }] : []),
        { label: 'All commands', line: 'help' },
      ],
    }
  );
}
