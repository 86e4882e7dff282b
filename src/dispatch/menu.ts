import { isLinked, joinRoleTitles, type PersonPermissions } from '../access/permissions.ts';
import type { CommandAnswer } from '../command-kit/declaration.ts';
import type { CommandServices } from '../command-kit/services.ts';
import { footnote, paragraph } from '../text/document.ts';
import { commandToType, type RichText, richText } from '../text/rich-text.ts';
import { ALL_COMMANDS } from './catalogue.ts';

/** For someone who can do nothing yet: why, and whom to ask. */
export async function describeWhyUnlinked(
  { access }: CommandServices,
  { doubt }: PersonPermissions,
): Promise<RichText> {
  return doubt
    ? `Your roles cannot be checked just now. ${doubt}`
    : richText`You are not linked to a HID role yet. ${await access.whomToAsk()}`;
}

export async function buildWelcomeForUnlinked(
  services: CommandServices,
  permissions: PersonPermissions,
): Promise<CommandAnswer | undefined> {
  if (isLinked(permissions)) return undefined;
  return {
    title: 'hidbot runs Hitachi storage from Slack',
    parts: [
      paragraph(await describeWhyUnlinked(services, permissions)),
      paragraph(richText`${commandToType('whoami')} shows your Slack id, and your roles once you have some.`),
    ],
  };
}

export async function menuAnswer(services: CommandServices, permissions: PersonPermissions): Promise<CommandAnswer> {
  const offersFiles = services.hid.lastKnownCapabilities?.has('file storage') ?? true;
  const held = permissions.roles.length > 0 ? joinRoleTitles(permissions.roles, 'and') : 'requester';
  const jobs = ALL_COMMANDS.flatMap(({ menu, name }) => (menu ? [{ label: menu, line: name }] : []));
  return (
    (await buildWelcomeForUnlinked(services, permissions)) ?? {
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
