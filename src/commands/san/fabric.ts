import { facts, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { code, say } from '../../basics/text.ts';
import { sameWord } from '../../basics/words.ts';
import { fabricApi } from '../../hid/api/fabrics.ts';
import { FABRIC } from '../../inventory/site-kinds.ts';
import { alsoCalled, target } from '../fields/field.ts';
import { accountName, formatWwpn, ipAddress, label, wwn } from '../fields/names.ts';
import { secretName } from '../fields/secret.ts';
import { actOn, makeNew } from '../resources/changes.ts';
import { listCommand, showCommand } from '../resources/reads.ts';
import { collection } from '../resources/resource.ts';
import { setting, updateOf } from '../resources/updates.ts';

const fabrics = collection('fabric', FABRIC, {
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
  name: label({ label: 'Name', example: 'fabric-c' }, 64),
  address: alsoCalled(
    ipAddress({
      label: 'Address',
      hint: "The switch's management address, or its active CP's.",
      example: '192.0.2.40',
    }),
    'ip',
  ),
  user: alsoCalled(accountName({ label: 'User', hint: 'An account on the switch.' }), 'username'),
  password: secretName({ label: 'Password' }),
  wwn: alsoCalled(wwn({ label: 'Principal switch WWN', example: '10:00:00:05:33:00:00:0C' }), 'principal-switch-wwn'),
};

export const FABRIC_COMMANDS = [
  listCommand(fabrics, {
    summary: 'List the fabric switches on which HID makes zones',
    empty: say`HID makes no zones until a System Administrator adds one with ${code('/hid fabric add')}.`,
    next: [{ label: 'Add a fabric', line: 'fabric add' }],
  }),

  showCommand(fabrics, { summary: 'Show a fabric switch', example: 'fabric-a' }),

  makeNew(fabrics, 'add', {
    summary: 'Add a fabric switch, so that HID can make zones on it',
    example: 'fabric-c --address 192.0.2.40 --user admin --password secret:switch --wwn 10:00:00:05:33:00:00:0C',
    roles: ['system'],
    risk: 'guarded',
    fields: { ...FIELDS, name: target(FIELDS.name) },
    plan: ({ name, address, user, wwn, password }) => ({
      name,
      write: fabricApi.add({ name, address, user, wwn }, password),
      parts: [facts({ Address: address, User: user, 'Principal switch': formatWwpn(wwn) })],
    }),
  }),

  updateOf(fabrics, 'update', {
    summary: 'Rename a fabric switch, or change how HID signs in to it',
    example: 'fabric-a --password secret:switch',
    roles: ['system'],
    risk: 'guarded',
    settings: {
      name: setting(FIELDS.name, (fabric) => fabric.name),
      address: setting(FIELDS.address, (fabric) => fabric.address),
      user: setting(FIELDS.user, (fabric) => fabric.user),
      password: setting(FIELDS.password, () => undefined),
      wwn: setting(
        FIELDS.wwn,
        (fabric) => fabric.wwn,
        (digits) => [formatWwpn(digits)],
      ),
    },
    async plan(fabric, { password, ...changed }, { finder }) {
      const others = (await finder.all(FABRIC)).filter(({ name }) => name !== fabric.name);
      const namesake = others.find(({ name }) => sameWord(name, changed.name ?? fabric.name));
      if (namesake) throw new Refusal(`There is already a fabric named ${namesake.name}.`, 'name');
      return { write: fabricApi.update(fabric.name, { ...fabric, ...changed }, password) };
    },
  }),

  actOn(fabrics, 'delete', {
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
