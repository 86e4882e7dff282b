import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { ipAddressField } from '../../../command-kit/fields/addresses.ts';
import { requireMaxLength, wordField } from '../../../command-kit/fields/basic.ts';
import { optional, positional, withFlagAliases } from '../../../command-kit/fields/field.ts';
import { resourceField } from '../../../command-kit/fields/references.ts';
import { secretField } from '../../../command-kit/fields/secret.ts';
import { COMMON_LIST_FIELDS, formatOptionalSize, listAnswer, sortedById } from '../../../command-kit/lists.ts';
import { defineCreateCommand, defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { defineCollection } from '../../../command-kit/resources/resource.ts';
import { type StorageSystem, type SystemCapacity, systemApi } from '../../../hid/api/systems.ts';
import { displayName, uniqueKey } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND, SYSTEM_KIND, VOLUME_KIND } from '../../../inventory/kinds/storage.ts';
import { sizeColumn } from '../../../text/columns.ts';
import { factList, paragraph, warning } from '../../../text/document.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { countWithNoun, isSameName } from '../../../text/words.ts';

const capacityFacts = (capacity: SystemCapacity) => ({
  Usable: formatOptionalSize(capacity.usable),
  'In pools': formatOptionalSize(capacity.inPools),
  'Not in a pool': formatOptionalSize(capacity.outsidePools),
  Used: formatOptionalSize(capacity.used),
  Free: formatOptionalSize(capacity.free),
  Subscribed: formatOptionalSize(capacity.subscribed),
});

const systems = defineCollection('system', SYSTEM_KIND, {
  columns: {
    Serial: (system) => system.id,
    Model: (system) => system.model,
    Usable: sizeColumn((system) => system.capacity.usable),
    Used: sizeColumn((system) => system.capacity.used),
    Free: sizeColumn((system) => system.capacity.free),
    Status: (system) => (system.accessible ? 'Accessible' : 'Not accessible'),
  },
  facts: (system) => ({ Serial: system.id, Model: system.model, 'Service processor': system.svpAddress }),
  identity: (system) => ({ 'The address': system.svpAddress }),
});

const systemList = defineReadCommand({
  name: 'system list',
  summary: 'List the storage systems',
  openToRequesters: true,
  fields: COMMON_LIST_FIELDS,
  async read(values, { finder, reader }) {
    const [all, names] = await Promise.all([finder.all(SYSTEM_KIND), reader.systemNames.read()]);
    return listAnswer<StorageSystem>(values, {
      noun: 'system',
      items: sortedById(SYSTEM_KIND, all),
      columns: { ...systems.columns, Name: ({ id }) => names.get(id) },
      lead: ['Name', 'Serial'],
      open: ({ id }) => ({ label: names.get(id) || id, line: `system show id:${id}` }),
      empty: 'HID manages no storage system yet.',
      next: [{ label: 'Add a system', line: 'system add' }],
    });
  },
});

const systemShow = defineReadCommand({
  name: 'system show',
  summary: 'Show a storage system',
  openToRequesters: true,
  fields: {
    system: positional(
      optional(resourceField(SYSTEM_KIND, { label: 'System', hint: 'Its name or its serial number.' })),
    ),
  },
  async read(values, { finder, reader }) {
    const { id } = values.system ?? (await finder.only(SYSTEM_KIND));
    const system = await reader.read(systemApi.get(id));
    return {
      title: `System ${displayName(SYSTEM_KIND, system)}`,
      parts: [
        ...(system.accessible ? [] : [warning('HID cannot reach it: it is initialising, or cut off.')]),
        factList({
          Serial: system.id,
          Model: system.model,
          Firmware: system.firmware,
          'Service processor': system.svpAddress,
          Controllers: system.controllerAddresses.join(', '),
          Cache: formatOptionalSize(system.cache),
          'Unused disks': system.unusedDisks?.toString(),
        }),
        factList(capacityFacts(system.capacity)),
      ],
      next: Object.entries({
        Pools: 'pool list',
        'Parity groups': 'parity-group list',
        Disks: 'disk list',
        Ports: 'port list',
        Settings: 'settings show',
      }).map(([label, command]) => ({ label, line: `${command} --system ${uniqueKey(SYSTEM_KIND, system)}` })),
    };
  },
});

const systemSummary = defineReadCommand({
  name: 'system summary',
  summary: 'Total the capacity of all systems',
  openToRequesters: true,
  fields: {},
  async read(_values, { reader }) {
    const { systems, capacity } = await reader.read(systemApi.summary());
    return { title: `Capacity of ${countWithNoun(systems, 'system')}`, parts: [factList(capacityFacts(capacity))] };
  },
});

const SIGN_IN = {
  username: withFlagAliases(
    wordField({ label: 'User name', hint: 'An account on the service processor.' }, 'name', (typed) =>
      requireMaxLength(typed, 256),
    ),
    'user',
  ),
  password: secretField({ label: 'Password' }),
};

export const SYSTEM_COMMANDS = [
  systemList,
  systemShow,
  systemSummary,

  defineCreateCommand(systems, 'add', {
    summary: 'Have HID manage a storage system',
    example: '192.0.2.50 --username maintenance --password secret:array',
    roles: ['system'],
    risk: 'guarded',
    fields: {
      address: positional(
        ipAddressField({ label: 'Address', hint: 'Of its service processor (SVP).', example: '192.0.2.50' }),
      ),
      ...SIGN_IN,
    },
    isNamed: (system, address) => isSameName(system.svpAddress, address),
    plan: ({ address, username, password }) => ({
      name: address,
      write: systemApi.add(address, { username, secretName: password }),
      parts: [factList({ 'Service processor': address, 'Signs in as': username })],
    }),
    report: (system) => [
      factList(systems.facts(system)),
      ...(system.accessible ? [] : [paragraph('HID is still reading it, and takes no change to it until that ends.')]),
      paragraph(richText`See what its free disks can make: ${commandToType(`parity-group options ${system.id}`)}`),
    ],
  }),

  defineResourceChangeCommand(systems, 'update', {
    summary: 'Change the account that HID uses for a system',
    example: '410395 --username maintenance --password secret:array',
    roles: ['system'],
    risk: 'guarded',
    fields: SIGN_IN,
    plan: (system, { username, password }) => ({
      write: systemApi.update(system, { username, secretName: password }),
      parts: [
        factList({ 'Signs in as': username }),
        paragraph('This changes no password on the array: the account must work there already.'),
      ],
    }),
  }),

  defineResourceChangeCommand(systems, 'delete', {
    summary: 'Have HID stop managing a storage system',
    example: '440712 --reason "decommissioned"',
    roles: ['system'],
    risk: 'guarded',
    jobVerb: 'delet|remov',
    async plan(system, _values, { finder }) {
      // A system that is gone for good cannot be read, and must still be removable.
      const held = system.accessible
        ? `Its ${countWithNoun((await finder.all(POOL_KIND)).length, 'pool')} and ${countWithNoun((await finder.all(VOLUME_KIND)).length, 'volume')}`
        : 'Its pools and volumes';
      return {
        write: systemApi.remove(system),
        parts: [
          warning(`${held} stay on the array, but HID and hidbot will no longer manage them or raise their alerts.`),
        ],
      };
    },
  }),
];
