import { positional } from '../../command-kit/fields/field.ts';
import { secretField } from '../../command-kit/fields/secret.ts';
import { defineResourceChangeCommand } from '../../command-kit/resources/changes.ts';
import { defineListCommand, defineShowCommand } from '../../command-kit/resources/reads.ts';
import { defineCollection } from '../../command-kit/resources/resource.ts';
import { securityApi } from '../../hid/api/security.ts';
import { USER_KIND } from '../../inventory/kinds/administration.ts';
import { warning } from '../../text/document.ts';
import { isSameName } from '../../text/words.ts';
import { botAccountName } from './bot-account.ts';

const users = defineCollection('user', USER_KIND, {
  columns: { Name: (user) => user.name, Id: (user) => user.id },
  facts: (user) => ({ Id: user.id, Domain: 'local' }),
  identity: (user) => ({ 'The name': user.name }),
  next: (key) => [{ label: 'Change password', line: `user password ${key}` }],
});

export const USER_COMMANDS = [
  defineListCommand(users, {
    summary: "List the users in HID's local domain",
    empty: "HID's API cannot add one. People in a directory get their roles through a mapping instead.",
    next: [{ label: 'Mappings', line: 'mapping list' }],
  }),

  defineShowCommand(users, { summary: 'Show a local user', example: 'sysadmin' }),

  defineResourceChangeCommand(users, 'password', {
    summary: "Change a local user's password",
    example: 'sysadmin secret:sysadmin-new',
    roles: ['security'],
    risk: 'guarded',
    fields: { password: positional(secretField({ label: 'New password' })) },
    jobVerb: 'updat|chang',
    plan(user, { password }, scope) {
      const own = botAccountName(scope);
      const lockOut = `This ${own.domain ? 'may lock' : 'locks'} hidbot out: it signs in as ${scope.hid.username}. Whoever runs it must put the new password in HID_PASSWORD and restart it.`;
      return {
        title: `Change the password of ${user.name}`,
        write: securityApi.setPassword(user, password, new URL(scope.hid.url).host),
        parts: [
          warning(
            [scope.hid.username, own.name].some((name) => isSameName(name, user.name))
              ? lockOut
              : `Whatever signs in as ${user.name} will need the new password.`,
          ),
        ],
      };
    },
  }),
];
