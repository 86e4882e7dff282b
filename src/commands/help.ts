import { authorize, roleTitles, type Standing } from '../access/standing.ts';
import { facts, footnote, paragraph, warning } from '../basics/document.ts';
import { code, joinText, say, strong, type Text } from '../basics/text.ts';
import { unique } from '../basics/words.ts';
import { notOffered } from '../hid/capabilities.ts';
import { isOffered, withOfferedFields } from './availability.ts';
import { COMMANDS, GROUPS, resourceIn } from './catalogue.ts';
import { type Answer, type Command, needOf } from './command.ts';
import type { Caller, Services } from './context.ts';
import { type Field, flagOf } from './fields/field.ts';

export const mayRun = ({ standing, lacking }: Caller, command: Command): boolean =>
  isOffered(command, lacking) && authorize(standing, needOf(command)).allowed;

export function spelling(name: string, { positional, metavar }: Field<unknown>): string {
  if (positional) return `<${metavar.replace(',…', '…')}>`;
  return metavar ? `${flagOf(name)} <${metavar}>` : flagOf(name);
}

/** The command with its everyday arguments. */
export function usageOf({ name, fields }: Command): string {
  const everyday = Object.entries(fields).filter(([, { placement }]) => !placement);
  const words = everyday.map(([each, field]) =>
    field.required ? spelling(each, field) : `[${spelling(each, field)}]`,
  );
  return ['/hid', name, ...words].join(' ');
}

export function whoMay(command: Command): string {
  if (command.kind === 'read') return command.open ? 'Anyone' : 'Anyone who is linked';
  if (command.roles === 'linked') return 'Whoever asked for the change, or could approve it';
  const approval = command.kind === 'change' && command.risk === 'guarded' ? ', with approval' : '';
  const requesters = command.kind === 'change' && command.selfService ? ', or a requester with approval' : '';
  return `${roleTitles(command.roles)}${approval}${requesters}`;
}

export function commandHelp(declared: Command, { lacking }: Caller): Answer {
  if (declared.needs && !isOffered(declared, lacking)) return { title: notOffered(declared.needs), parts: [] };
  const command = withOfferedFields(declared, lacking);
  const lines = Object.entries(command.fields).map(
    ([name, field]) => say`${code(spelling(name, field))}  ${field.hint ?? field.label}`,
  );
  const dropped = Object.keys(declared.fields).filter((name) => !(name in command.fields));
  const exampleWorks = !dropped.some((name) => command.example?.includes(flagOf(name)));
  const example = command.example && exampleWorks ? [code(`/hid ${command.name} ${command.example}`)] : undefined;
  return {
    title: command.summary,
    parts: [
      paragraph([code(usageOf(command))]),
      paragraph(joinText(lines, '\n')),
      facts({ Example: example, Who: whoMay(command) }),
    ],
  };
}

/** For someone who can do nothing yet: why, and whom to ask. */
async function welcome({ access }: Services, standing: Standing): Promise<Answer | undefined> {
  if (standing.roles.length > 0 || standing.requester) return undefined;
  const why: Text = standing.doubt
    ? `Your roles cannot be checked just now. ${standing.doubt}`
    : say`You are not linked to a HID role yet. ${await access.whomToAsk()}`;
  return {
    title: 'hidbot runs Hitachi storage from Slack',
    parts: [
      paragraph(why),
      paragraph(say`${code('/hid whoami')} shows your Slack id, and your roles once you have some.`),
    ],
  };
}

export async function help(services: Services, caller: Caller, topic?: string): Promise<Answer> {
  const allowed = COMMANDS.filter((command) => mayRun(caller, command));
  const group = GROUPS.find(({ name }) => name === topic);
  const asked = group?.commands ?? COMMANDS.filter((command) => resourceIn(command) === topic);
  const needs = asked.some((command) => isOffered(command, caller.lacking)) ? undefined : asked[0]?.needs;
  if (needs) return { title: notOffered(needs), parts: [] };
  return (
    (await welcome(services, caller.standing)) ??
    (group ? groupHelp(allowed, group) : topic ? resourceHelp(allowed, topic, caller) : overview(allowed))
  );
}

const EVERYDAY = ['volume', 'pool', 'server', 'alert', 'find'];

function verbLines(commands: Command[]): Text {
  const lines = unique(commands.map(resourceIn)).map((resource) => {
    const verbs = commands
      .filter((command) => resourceIn(command) === resource)
      .map(({ name, summary }) => name.split(' ')[1] ?? summary);
    return say`${code(`/hid ${resource}`)}  ${verbs.join(' · ')}`;
  });
  return joinText(lines, '\n');
}

const MORE_HELP = say`${code('/hid help volume')} explains a resource, and ${code('--help')} any command. A change with arguments missing opens a form.`;

/** The everyday resources in full, and the rest by name under their groups. */
function overview(allowed: Command[]): Answer {
  const groups = GROUPS.flatMap(({ name, commands }) => {
    const resources = unique(commands.filter((command) => allowed.includes(command)).map(resourceIn));
    return resources.length > 0 ? [say`${code(`/hid help ${name}`)}  ${resources.join(' · ')}`] : [];
  });
  const everyday = verbLines(allowed.filter((command) => EVERYDAY.includes(resourceIn(command))));
  return {
    title: 'What you can do',
    parts: [paragraph(everyday), paragraph(joinText(groups, '\n')), paragraph(MORE_HELP)],
  };
}

function groupHelp(allowed: Command[], { title, commands }: (typeof GROUPS)[number]): Answer {
  return {
    title,
    parts: [paragraph(verbLines(commands.filter((command) => allowed.includes(command)))), paragraph(MORE_HELP)],
  };
}

function resourceHelp(allowed: Command[], resource: string, { lacking }: Caller): Answer {
  const commands = allowed.filter((command) => resourceIn(command) === resource);
  const lines = commands.map(
    (command) => say`${strong(command.summary)}\n${code(usageOf(withOfferedFields(command, lacking)))}`,
  );
  const parts = lines.length > 0 ? lines.map(paragraph) : [warning('Your roles allow none of these commands.')];
  return { title: `/hid ${resource}`, parts: [...parts, footnote('Add --help to a command to see all its flags.')] };
}

export async function menu(services: Services, standing: Standing): Promise<Answer> {
  const held = standing.roles.length > 0 ? roleTitles(standing.roles, 'and') : 'requester';
  const jobs = COMMANDS.flatMap(({ menu, name }) => (menu ? [{ label: menu, line: name }] : []));
  return (
    (await welcome(services, standing)) ?? {
      title: 'What would you like to do?',
      parts: [footnote(`You are a ${held}.`)],
      next: [...jobs, { label: 'All commands', line: 'help' }],
    }
  );
}
