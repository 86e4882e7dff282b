import { readCommand } from '../command-kit/declaration.ts';
import { requireLength, wordField } from '../command-kit/fields/basic.ts';
import { optional, positional, withAliases } from '../command-kit/fields/field.ts';
import { ipAddressField } from '../command-kit/fields/names.ts';
import { resourceField } from '../command-kit/fields/references.ts';
import { secretField } from '../command-kit/fields/secret.ts';
import { formatOptionalSize, LIST_FIELDS, listAnswer, sizeColumn, sortedById } from '../command-kit/lists.ts';
import { createCommand, resourceChangeCommand } from '../command-kit/resources/changes.ts';
import { defineCollection } from '../command-kit/resources/resource.ts';
import { alsoCalled } from '../command-kit/vocabulary.ts';
import { type System, type SystemCapacity, systemApi } from '../hid/api/systems.ts';
import { displayName, uniqueKey } from '../inventory/kinds/kind.ts';
import { POOL, SYSTEM, VOLUME } from '../inventory/kinds/storage.ts';
import { facts, paragraph, warning } from '../text/document.ts';
import { code, say } from '../text/rich-text.ts';
import { countOf, isSameName } from '../text/words.ts';

const capacityFacts = (capacity: SystemCapacity) => ({
  Usable: formatOptionalSize(capacity.usable),
  'In pools': formatOptionalSize(capacity.inPools),
  'Not in a pool': formatOptionalSize(capacity.outsidePools),
  Used: formatOptionalSize(capacity.used),
  Free: formatOptionalSize(capacity.free),
  Subscribed: formatOptionalSize(capacity.subscribed),
});

const systems = defineCollection('system', SYSTEM, {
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

const systemList = readCommand({
  name: 'system list',
  summary: 'List the storage systems',
  fields: LIST_FIELDS,
  async read(values, { finder, reader }) {
    const [all, names] = await Promise.all([finder.all(SYSTEM), reader.systemNames.read()]);
    return listAnswer<System>(values, {
      noun: 'system',
      items: sortedById(SYSTEM, all),
      columns: { ...systems.columns, Name: ({ id }) => names.get(id) },
      lead: ['Name', 'Serial'],
      open: ({ id }) => ({ label: names.get(id) || id, line: `system show id:${id}` }),
      empty: 'HID manages no storage system yet.',
      next: [{ label: 'Add a system', line: 'system add' }],
    });
  },
});

const systemShow = readCommand({
  name: 'system show',
  summary: 'Show a storage system',
  fields: {
    system: positional(optional(resourceField(SYSTEM, { label: 'System', hint: 'Its name or its serial number.' }))),
  },
  async read(values, { finder, reader }) {
    const { id } = values.system ?? (await finder.only(SYSTEM));
    const system = await reader.read(systemApi.get(id));
    return {
      title: `System ${displayName(SYSTEM, system)}`,
      parts: [
        ...(system.accessible ? [] : [warning('HID cannot reach it: it is initialising, or cut off.')]),
        facts({
          Serial: system.id,
          Model: system.model,
          Firmware: system.firmware,
          'Service processor': system.svpAddress,
          Controllers: system.controllerAddresses.join(', '),
          Cache: formatOptionalSize(system.cache),
          'Unused disks': system.unusedDisks?.toString(),
        }),
        facts(capacityFacts(system.capacity)),
      ],
      next: Object.entries({
        Pools: 'pool list',
        'Parity groups': 'parity-group list',
        Disks: 'disk list',
        Ports: 'port list',
        Settings: 'settings show',
      }).map(([label, command]) => ({ label, line: `${command} --system ${uniqueKey(SYSTEM, system)}` })),
    };
  },
});

const systemSummary = readCommand({
  name: 'system summary',
  summary: 'Total the capacity of all systems',
  fields: {},
  async read(_values, { reader }) {
    const { systems, capacity } = await reader.read(systemApi.summary());
    return { title: `Capacity of ${countOf(systems, 'system')}`, parts: [facts(capacityFacts(capacity))] };
  },
});

const SIGN_IN = {
  username: withAliases(
    wordField({ label: 'User name', hint: 'An account on the service processor.' }, 'name', (typed) =>
      requireLength(typed, 256),
    ),
    'user',
  ),
  password: secretField({ label: 'Password' }),
};

export const SYSTEM_COMMANDS = alsoCalled(
  ['array', 'storage-system'],
  [
    systemList,
    systemShow,
    systemSummary,

    createCommand(systems, 'add', {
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
        parts: [facts({ 'Service processor': address, 'Signs in as': username })],
      }),
      report: (system) => [
        facts(systems.facts(system)),
        ...(system.accessible
          ? []
          : [paragraph('HID is still reading it, and takes no change to it until that ends.')]),
        paragraph(say`See what its free disks can make: ${code(`/hid parity-group options ${system.id}`)}`),
      ],
    }),

    resourceChangeCommand(systems, 'update', {
      summary: 'Change the account that HID uses for a system',
      example: '410395 --username maintenance --password secret:array',
      roles: ['system'],
      risk: 'guarded',
      fields: SIGN_IN,
      plan: (system, { username, password }) => ({
        write: systemApi.update(system, { username, secretName: password }),
        parts: [
          facts({ 'Signs in as': username }),
          paragraph('This changes no password on the array: the account must work there already.'),
        ],
      }),
    }),

    resourceChangeCommand(systems, 'delete', {
      summary: 'Have HID stop managing a storage system',
      example: '440712 --reason "decommissioned"',
      roles: ['system'],
      risk: 'guarded',
      jobVerb: 'delet|remov',
      async plan(system, _values, { finder }) {
        // A system that is gone for good cannot be read, and must still be removable.
        const held = system.accessible
          ? `Its ${countOf((await finder.all(POOL)).length, 'pool')} and ${countOf((await finder.all(VOLUME)).length, 'volume')}`
          : 'Its pools and volumes';
        return {
          write: systemApi.remove(system),
          parts: [
            warning(`${held} stay on the array, but HID and hidbot will no longer manage them or raise their alerts.`),
          ],
        };
      },
    }),
  ],
);
