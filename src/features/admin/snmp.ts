import { ipAddressField } from '../../command-kit/fields/addresses.ts';
import { enumField, wholeNumberField } from '../../command-kit/fields/basic.ts';
import {
  type Field,
  inAdvancedSection,
  onlyWithCapability,
  optional,
  positional,
  withDefault,
  withFlagAliases,
} from '../../command-kit/fields/field.ts';
import { accountNameField, labelField } from '../../command-kit/fields/names.ts';
import { secretField } from '../../command-kit/fields/secret.ts';
import { defineCreateCommand, defineResourceChangeCommand } from '../../command-kit/resources/changes.ts';
import { defineListCommand } from '../../command-kit/resources/reads.ts';
import { defineCollection } from '../../command-kit/resources/resource.ts';
import { defineUpdateCommand, updatableSetting } from '../../command-kit/resources/updates.ts';
import {
  AES_AS_SERVERS_SPELL_IT,
  NO_AUTHENTICATION,
  NO_PRIVACY,
  type SnmpManager,
  snmpApi,
} from '../../hid/api/snmp.ts';
import { SNMP_MANAGER_KIND } from '../../inventory/kinds/administration.ts';
import { numberColumn } from '../../text/columns.ts';
import { factList, warning } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { commandToType, richText } from '../../text/rich-text.ts';
import { lettersAndDigits } from '../../text/words.ts';

const TRAP_PORT = 162;

const managers = defineCollection('snmp', SNMP_MANAGER_KIND, {
  columns: {
    Name: (manager) => manager.name,
    Address: (manager) => manager.address,
    Port: numberColumn((manager) => manager.port),
  },
  facts: ({ address, port, user }) => ({
    Address: address,
    Port: port?.toString(),
    User: user?.username,
    Authentication: user?.authProtocol,
    Privacy: user?.privacyProtocol,
  }),
  identity: (manager) => ({ 'The address': manager.address }),
  checkWith: 'list',
});

const address = withFlagAliases(
  ipAddressField({ label: 'Address', hint: 'Where traps are sent.', example: '192.0.2.162' }),
  'ip',
  'ip-address',
);
const port = wholeNumberField({ label: 'Port', hint: `Traps usually go to ${TRAP_PORT}.` }, 0, 32_000);
const community = onlyWithCapability(
  'community strings',
  withFlagAliases(
    secretField({
      label: 'Community string',
      hint: 'A file in HIDBOT_SECRETS_DIR. HID takes up to 180 characters, and none of \\ , / ; : * ? " < > |',
    }),
    'community-string',
  ),
);
const privacyChoice = enumField<string>(
  { label: 'Privacy protocol', hint: 'AES, which is AES-128, for a new manager otherwise.' },
  ['AES', 'TRIPLE_DES', 'DES', NO_PRIVACY],
);
const privacyProtocol: Field<string> = {
  ...privacyChoice,
  read: (words, scope) =>
    privacyChoice.read(
      lettersAndDigits(words.join('')) === lettersAndDigits(AES_AS_SERVERS_SPELL_IT) ? ['AES'] : words,
      scope,
    ),
};
const VERSION_3 = {
  username: onlyWithCapability(
    'SNMP version 3',
    withFlagAliases(accountNameField({ label: 'User', hint: 'The SNMP version 3 user.' }), 'user'),
  ),
  authProtocol: onlyWithCapability(
    'SNMP version 3',
    enumField<string>({ label: 'Authentication protocol', hint: 'SHA for a new manager otherwise.' }, [
      'SHA',
      'MD5',
      NO_AUTHENTICATION,
    ]),
  ),
  authPassword: onlyWithCapability('SNMP version 3', secretField({ label: 'Authentication password' })),
  privacyProtocol: onlyWithCapability('SNMP version 3', privacyProtocol),
  privacyPassword: onlyWithCapability('SNMP version 3', secretField({ label: 'Privacy password' })),
};

type User = NonNullable<SnmpManager['user']>;

type GivenUser = Partial<User & Record<'authPassword' | 'privacyPassword', string>>;

const PROTOCOLS = [
  { protocol: 'authProtocol', password: 'authPassword', off: NO_AUTHENTICATION },
  { protocol: 'privacyProtocol', password: 'privacyPassword', off: NO_PRIVACY },
] as const;

/** The version 3 user as it will be. A manager with a community string has none. */
function requireValidUser(given: GivenUser, current?: User): User | undefined {
  const {
    username = current?.username,
    authProtocol = current?.authProtocol || 'SHA',
    privacyProtocol = current?.privacyProtocol || (authProtocol === NO_AUTHENTICATION ? NO_PRIVACY : 'AES'),
  } = given;
  if (username === undefined) return undefined;
  if (authProtocol === NO_AUTHENTICATION && privacyProtocol !== NO_PRIVACY)
    throw new Refusal(
      `Privacy needs authentication, so with ${NO_AUTHENTICATION} it must be ${NO_PRIVACY}.`,
      'privacyProtocol',
    );
  const user = { username, authProtocol, privacyProtocol };
  for (const { protocol, password, off } of PROTOCOLS) {
    const isHeld = current !== undefined && current[protocol] !== off;
    if (user[protocol] === off && given[password]) throw new Refusal(`${off} takes no password.`, password);
    if (user[protocol] !== off && !given[password] && !isHeld)
      throw new Refusal(`${user[protocol]} needs a password.`, password);
  }
  return user;
}

const weakSecurityWarnings = ({ authProtocol, privacyProtocol }: GivenUser) =>
  authProtocol === NO_AUTHENTICATION || privacyProtocol === NO_PRIVACY
    ? [warning('Its traps will not be encrypted.')]
    : [];

export const SNMP_COMMANDS = [
  defineListCommand(managers, {
    summary: 'List the SNMP managers to which HID sends traps',
    empty: richText`HID sends no traps until a System Administrator adds one with ${commandToType('snmp add')}.`,
    next: [
      { label: 'Add a manager', line: 'snmp add' },
      { label: 'Update one', line: 'snmp update' },
    ],
  }),

  defineCreateCommand(managers, 'add', {
    summary: 'Send traps to an SNMP manager',
    example: 'noc-2 --address 192.0.2.162 --community secret:snmp',
    roles: ['system'],
    risk: 'guarded',
    fields: {
      name: positional(labelField({ label: 'Name', hint: 'What HID calls this manager.', example: 'noc-2' }, 64)),
      address,
      community: optional(community),
      username: optional(VERSION_3.username),
      authPassword: optional(VERSION_3.authPassword),
      privacyPassword: optional(VERSION_3.privacyPassword),
      authProtocol: inAdvancedSection(optional(VERSION_3.authProtocol)),
      privacyProtocol: inAdvancedSection(optional(VERSION_3.privacyProtocol)),
      port: withDefault(port, TRAP_PORT),
    },
    oneOf: ['community', 'username'],
    plan(values) {
      const { name, address, port } = values;
      const manager = { name, address, port, user: requireValidUser(values) };
      return {
        name,
        write: snmpApi.add(manager, values),
        parts: [factList(managers.facts(manager)), ...weakSecurityWarnings(values)],
      };
    },
  }),

  defineUpdateCommand(managers, 'update', {
    summary: "Change an SNMP manager's address, port or credentials",
    example: 'noc-2 --port 1162',
    roles: ['system'],
    risk: 'guarded',
    settings: {
      address: updatableSetting(address, (manager) => manager.address),
      community: updatableSetting(community, () => undefined),
      port: updatableSetting(port, (manager) => manager.port),
      username: updatableSetting(VERSION_3.username, ({ user }) => user?.username),
      authProtocol: updatableSetting(VERSION_3.authProtocol, ({ user }) => user?.authProtocol || undefined),
      authPassword: updatableSetting(VERSION_3.authPassword, () => undefined),
      privacyProtocol: updatableSetting(VERSION_3.privacyProtocol, ({ user }) => user?.privacyProtocol || undefined),
      privacyPassword: updatableSetting(VERSION_3.privacyPassword, () => undefined),
    },
    async plan(manager, changed, { reader }) {
      const { address = manager.address, port = manager.port ?? TRAP_PORT } = changed;
      const user = requireValidUser(changed, manager.user);
      if (!user && (await reader.offers('SNMP version 3')))
        throw new Refusal("HID does not give this manager's user, so give it again.", 'username');
      return {
        write: snmpApi.update({ name: manager.name, address, port, user }, changed),
        parts: weakSecurityWarnings(changed),
      };
    },
  }),

  defineResourceChangeCommand(managers, 'delete', {
    summary: 'Stop sending traps to an SNMP manager',
    example: 'noc-2 --reason "retired"',
    roles: ['system'],
    risk: 'guarded',
    async plan({ name, address }, _values, { finder }) {
      const last = (await finder.all(SNMP_MANAGER_KIND)).length === 1;
      return {
        write: snmpApi.delete(name),
        parts: [warning(`${address} will get no more traps from HID${last ? ', and there is no other manager' : ''}.`)],
      };
    },
  }),
];
