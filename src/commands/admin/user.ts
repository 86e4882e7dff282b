import { warning } from '../../basics/document.ts';
import { sameWord } from '../../basics/words.ts';
import { securityApi } from '../../hid/api/security.ts';
import { USER } from '../../inventory/site-kinds.ts';
import { target } from '../fields/field.ts';
import { secretName } from '../fields/secret.ts';
import { actOn } from '../resources/changes.ts';
import { listCommand, showCommand } from '../resources/reads.ts';
import { collection } from '../resources/resource.ts';
import { ownAccount } from './own-account.ts';

const users = collection('user', USER, {
  columns: { Name: (user) => user.name, Id: (user) => user.id },
  facts: (user) => ({ Id: user.id, Domain: 'local' }),
  identity: (user) => ({ 'The name': user.name }),
  next: (key) => [{ label: 'Change password', line: `user password ${key}` }],
});

export const USER_COMMANDS = [
  listCommand(users, {
    summary: "List the users in HID's local domain",
    empty: "HID's API cannot add one. People in a directory get their roles through a mapping instead.",
    next: [{ label: 'Mappings', line: 'mapping list' }],
  }),

  showCommand(users, { summary: 'Show a local user', example: 'sysadmin' }),

  actOn(users, 'password', {
    summary: "Change a local user's password",
    example: 'sysadmin secret:sysadmin-new',
    roles: ['security'],
    risk: 'guarded',
    fields: { password: target(secretName({ label: 'New password' })) },
    jobVerb: 'updat|chang',
    plan(user, { password }, scope) {
      const own = ownAccount(scope);
      const lockOut = `This ${own.domain ? 'may lock' : 'locks'} hidbot out: it signs in as ${scope.hid.username}. Whoever runs it must put the new password in HID_PASSWORD and restart it.`;
      return {
        title: `Change the password of ${user.name}`,
        write: securityApi.setPassword(user, password, new URL(scope.hid.url).host),
        parts: [
          warning(
            [scope.hid.username, own.name].some((name) => sameWord(name, user.name))
              ? lockOut
              : `Whatever signs in as ${user.name} will need the new password.`,
          ),
        ],
      };
    },
  }),
];
