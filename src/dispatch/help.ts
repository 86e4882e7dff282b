import { decideAccess, joinRoleTitles } from '../access/permissions.ts';
import type { CommandCaller } from '../command-kit/context.ts';
import {
  type Command,
  type CommandAnswer,
  hasRequiredArgs,
  resourceWordOfCommand,
  roleRequirementOf,
  verbOfCommand,
} from '../command-kit/declaration.ts';
import { type Field, flagNameOf } from '../command-kit/fields/field.ts';
import type { CommandServices } from '../command-kit/services.ts';
import { notOfferedMessage } from '../hid/capabilities.ts';
import { factList, footnote, type NextStep, paragraph, warning } from '../text/document.ts';
import { boldText, commandToType, inlineCode, joinRichText, type RichText, richText } from '../text/rich-text.ts';
import { capitalised, joinAsShortList, unique } from '../text/words.ts';
import { isOfferedByServer, withOfferedFields } from './availability.ts';
import { ALL_COMMANDS, COMMAND_GROUPS } from './catalogue.ts';
import { resourceSynonymsOf, verbSynonymsOf } from './language/vocabulary.ts';
import { buildWelcomeForUnlinked } from './menu.ts';

export const callerMayRun = ({ permissions, lacking }: CommandCaller, command: Command): boolean =>
  isOfferedByServer(command, lacking) && decideAccess(permissions, roleRequirementOf(command)).allowed;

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
    ...(choices.length > 0 ? [`One of ${joinAsShortList(choices, 'or', Infinity)}.`] : []),
    ...(aliases.length > 0 ? [`Also ${aliases.map((alias) => `--${alias}`).join(', ')}.`] : []),
  ].join(' ');
}

export const formatSynonyms = (words: string[] = []): string | undefined =>
  words.length > 0 ? words.map((word) => word.replaceAll('-', ' ')).join(', ') : undefined;

/** The command with its everyday arguments. */
export function commandUsage({ name, fields }: Command): string {
  const everyday = Object.entries(fields).filter(([, { placement }]) => !placement);
  const words = everyday.map(([each, field]) =>
    field.required ? fieldUsage(each, field) : `[${fieldUsage(each, field)}]`,
  );
  return [name, ...words].join(' ');
}

export function describeWhoMayRun(command: Command): string {
  if (command.kind === 'read')
    return command.open ? 'Anyone' : command.openToRequesters ? 'Anyone who is linked' : 'Anyone with a role in HID';
  if (command.roles === 'linked') return 'Whoever asked for the change, or could approve it';
  const approval = command.kind === 'change' && command.risk === 'guarded' ? ', with approval' : '';
  const requesters = command.kind === 'change' && command.selfService ? ', or a requester with approval' : '';
  return `${joinRoleTitles(command.roles)}${approval}${requesters}`;
}

export function commandHelp(declared: Command, { lacking }: CommandCaller): CommandAnswer {
  if (declared.needs && !isOfferedByServer(declared, lacking))
    return { title: notOfferedMessage(declared.needs), parts: [] };
  const command = withOfferedFields(declared, lacking);
  const lines = Object.entries(command.fields).map(
    ([name, field]) => richText`${inlineCode(fieldUsage(name, field))}  ${fieldHelp(field)}`,
  );
  const dropped = Object.keys(declared.fields).filter((name) => !(name in command.fields));
  const exampleWorks = !dropped.some((name) => command.example?.includes(flagNameOf(name)));
  const example = command.example && exampleWorks ? [commandToType(`${command.name} ${command.example}`)] : undefined;
  return {
    title: command.summary,
    parts: [
      paragraph([commandToType(commandUsage(command))]),
      paragraph(joinRichText(lines, '\n')),
      factList({
        Example: example,
        [`For ${resourceWordOfCommand(command)}, also`]: formatSynonyms(resourceSynonymsOf(command)),
        [`For ${verbOfCommand(command)}, also`]: formatSynonyms(verbSynonymsOf(command)),
        Who: describeWhoMayRun(command),
      }),
    ],
  };
}

export async function helpAnswer(
  services: CommandServices,
  caller: CommandCaller,
  topic?: string,
): Promise<CommandAnswer> {
  const allowed = ALL_COMMANDS.filter((command) => callerMayRun(caller, command));
  const group = COMMAND_GROUPS.find(({ name }) => name === topic);
  const asked = group?.commands ?? ALL_COMMANDS.filter((command) => resourceWordOfCommand(command) === topic);
  const needs = asked.some((command) => isOfferedByServer(command, caller.lacking)) ? undefined : asked[0]?.needs;
  if (needs) return { title: notOfferedMessage(needs), parts: [] };
  return (
    (await buildWelcomeForUnlinked(services, caller.permissions)) ??
    (group ? groupHelp(allowed, group) : topic ? resourceHelp(allowed, topic, caller) : overview(allowed))
  );
}

const EVERYDAY = ['volume', 'pool', 'server', 'alert', 'find'];

function verbLines(commands: Command[]): RichText {
  const lines = unique(commands.map(resourceWordOfCommand)).map((resource) => {
    const verbs = commands
      .filter((command) => resourceWordOfCommand(command) === resource)
      .map(({ name, summary }) => name.split(' ')[1] ?? summary);
    return richText`${commandToType(resource)}  ${verbs.join(' · ')}`;
  });
  return joinRichText(lines, '\n');
}

const MORE_HELP = richText`${commandToType('help volume')} explains a resource, and ${inlineCode('--help')} any command. A change with arguments missing opens a form.`;

/** The everyday resources in full, and the rest by name under their groups. */
function overview(allowed: Command[]): CommandAnswer {
  const groups = COMMAND_GROUPS.flatMap(({ name, commands }) => {
    const resources = unique(commands.filter((command) => allowed.includes(command)).map(resourceWordOfCommand));
    return resources.length > 0 ? [richText`${commandToType(`help ${name}`)}  ${resources.join(' · ')}`] : [];
  });
  const everyday = verbLines(allowed.filter((command) => EVERYDAY.includes(resourceWordOfCommand(command))));
  return {
    title: 'What you can do',
    parts: [paragraph(everyday), paragraph(joinRichText(groups, '\n')), paragraph(MORE_HELP)],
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
    .filter((command) => verbOfCommand(command) === 'list' && hasRequiredArgs(command, {}))
    .map(({ name }) => ({ label: capitalised(name), line: name }));

function resourceHelp(allowed: Command[], resource: string, { lacking }: CommandCaller): CommandAnswer {
  const commands = allowed.filter((command) => resourceWordOfCommand(command) === resource);
  const lines = commands.map(
    (command) =>
      richText`${boldText(command.summary)}\n${commandToType(commandUsage(withOfferedFields(command, lacking)))}`,
  );
  const parts = lines.length > 0 ? lines.map(paragraph) : [warning('Your roles allow none of these commands.')];
  const synonyms = formatSynonyms(commands[0] && resourceSynonymsOf(commands[0]));
  return {
    title: [commandToType(resource)],
    parts: [
      ...parts,
      footnote(`${synonyms ? `Also called: ${synonyms}. ` : ''}Add --help to a command to see all its flags.`),
    ],
    next: listButtons(commands),
  };
}
