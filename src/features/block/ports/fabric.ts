import { ipAddressField } from '../../../command-kit/fields/addresses.ts';
import { positional, withFlagAliases } from '../../../command-kit/fields/field.ts';
import { accountNameField, labelField } from '../../../command-kit/fields/names.ts';
import { secretField } from '../../../command-kit/fields/secret.ts';
import { defineCreateCommand, defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { defineListCommand, defineShowCommand } from '../../../command-kit/resources/reads.ts';
import { defineCollection } from '../../../command-kit/resources/resource.ts';
import { defineUpdateCommand, updatableSetting } from '../../../command-kit/resources/updates.ts';
import { fabricApi } from '../../../hid/api/fabrics.ts';
import { FABRIC_KIND } from '../../../inventory/kinds/administration.ts';
import { factList, warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { isSameName } from '../../../text/words.ts';
import { formatWwpn } from '../../../text/wwpns.ts';
import { wwnField } from './world-wide-names.ts';

const fabrics = defineCollection('fabric', FABRIC_KIND, {
  columns: {
    Name: (fabric) => fabric.name,
    Address: (fabric) => fabric.address,
    'Principal switch': (fabric) => formatWwpn(fabric.wwn),
    Zoning: (fabric) => fabric.zoningPolicy,
  },
  facts: (fabric) => ({
    Address: fabric.port ? `${fabric.address}, port ${fabric.port}` : fabric.address,
    User: fabric.user,
    'Principal switch': formatWwpn(fabric.wwn),
    'Zoning policy': fabric.zoningPolicy,
    'Zone activation': fabric.zoneActivation,
    'Zone name prefix': fabric.zonePrefix,
  }),
  identity: (fabric) => ({ 'The address': fabric.address, 'The principal switch': formatWwpn(fabric.wwn) }),
  next: (key) => [
    { label: 'Update', line: `fabric update ${key}` },
    { label: 'Delete', line: `fabric delete ${key}` },
  ],
});

const FIELDS = {
  name: labelField({ label: 'Name', hint: 'What HID calls this fabric.', example: 'fabric-c' }, 64),
  address: withFlagAliases(
    ipAddressField({
      label: 'Address',
      hint: "The switch's management address, or its active CP's.",
      example: '192.0.2.40',
    }),
    'ip',
  ),
  user: withFlagAliases(accountNameField({ label: 'User', hint: 'An account on the switch.' }), 'username'),
  password: secretField({ label: 'Password' }),
  wwn: withFlagAliases(
    wwnField({ label: 'Principal switch WWN', hint: 'With or without colons.', example: '10:00:00:05:33:00:00:0C' }),
    'principal-switch-wwn',
  ),
};

export const FABRIC_COMMANDS = [
  defineListCommand(fabrics, {
    summary: 'List the fabric switches on which HID makes zones',
    empty: richText`HID makes no zones until a System Administrator adds one with ${commandToType('fabric add')}.`,
    next: [{ label: 'Add a fabric', line: 'fabric add' }],
  }),

  defineShowCommand(fabrics, { summary: 'Show a fabric switch', example: 'fabric-a' }),

  defineCreateCommand(fabrics, 'add', {
    summary: 'Add a fabric switch, so that HID can make zones on it',
    example: 'fabric-c --address 192.0.2.40 --user admin --password secret:switch --wwn 10:00:00:05:33:00:00:0C',
    roles: ['system'],
    risk: 'guarded',
    fields: { ...FIELDS, name: positional(FIELDS.name) },
    plan: ({ name, address, user, wwn, password }) => ({
      name,
      write: fabricApi.add({ name, address, user, wwn }, password),
      parts: [factList({ Address: address, User: user, 'Principal switch': formatWwpn(wwn) })],
    }),
  }),

  defineUpdateCommand(fabrics, 'update', {
    summary: 'Rename a fabric switch, or change how HID signs in to it',
    example: 'fabric-a --password secret:switch',
    roles: ['system'],
    risk: 'guarded',
    settings: {
      name: updatableSetting(FIELDS.name, (fabric) => fabric.name),
      address: updatableSetting(FIELDS.address, (fabric) => fabric.address),
      user: updatableSetting(FIELDS.user, (fabric) => fabric.user),
      password: updatableSetting(FIELDS.password, () => undefined),
      wwn: updatableSetting(
        FIELDS.wwn,
        (fabric) => fabric.wwn,
        (digits) => [formatWwpn(digits)],
      ),
    },
    async plan(fabric, { password, ...changed }, { finder }) {
      const others = (await finder.all(FABRIC_KIND)).filter(({ name }) => name !== fabric.name);
      const namesake = others.find(({ name }) => isSameName(name, changed.name ?? fabric.name));
      if (namesake) throw new Refusal(`There is already a fabric named ${namesake.name}.`, 'name');
      return { write: fabricApi.update(fabric.name, { ...fabric, ...changed }, password) };
    },
  }),

  defineResourceChangeCommand(fabrics, 'delete', {
    summary: 'Remove a fabric switch from HID',
    example: 'fabric-b --reason "replaced"',
    roles: ['system'],
    risk: 'guarded',
    plan: ({ name }) => ({
      write: fabricApi.delete(name),
      parts: [warning(`HID will no longer make or remove zones on ${name} when volumes are attached or detached.`)],
    }),
  }),
];
