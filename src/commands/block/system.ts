import { facts, warning } from '../../basics/document.ts';
import { count } from '../../basics/words.ts';
import { type Capacity, type System, systemApi } from '../../hid/api/systems.ts';
import { keyOf, nameOf, SYSTEM } from '../../inventory/kinds.ts';
import { read } from '../command.ts';
import { optional, target } from '../fields/field.ts';
import { reference } from '../fields/references.ts';
import { byId, LIST_FIELDS, listing, sizeColumn, sizeOrNothing } from '../listing.ts';

const capacityFacts = (capacity: Capacity) => ({
  Usable: sizeOrNothing(capacity.usable),
  'In pools': sizeOrNothing(capacity.inPools),
  'Not in a pool': sizeOrNothing(capacity.outsidePools),
  Used: sizeOrNothing(capacity.used),
  Free: sizeOrNothing(capacity.free),
  Subscribed: sizeOrNothing(capacity.subscribed),
});

export const systemList = read({
  name: 'system list',
  summary: 'List the storage systems',
  fields: LIST_FIELDS,
  read: async (values, { finder }) =>
    listing<System>(values, {
      noun: 'system',
      items: byId(SYSTEM, await finder.all(SYSTEM)),
      columns: {
        Serial: (system) => system.id,
        Model: (system) => system.model,
        Usable: sizeColumn((system) => system.capacity.usable),
        Used: sizeColumn((system) => system.capacity.used),
        Free: sizeColumn((system) => system.capacity.free),
        Status: (system) => (system.accessible ? 'Accessible' : 'Not accessible'),
      },
      empty: 'HID manages no storage system yet.',
    }),
});

export const systemShow = read({
  name: 'system show',
  summary: 'Show a storage system',
  fields: { system: target(optional(reference(SYSTEM, { label: 'System', hint: 'Its serial number.' }))) },
  async read(values, { finder, reader }) {
    const { id } = values.system ?? (await finder.only(SYSTEM));
    const system = await reader.read(systemApi.get(id));
    return {
      title: `System ${nameOf(SYSTEM, system)}`,
      parts: [
        ...(system.accessible ? [] : [warning('HID cannot reach it: it is initialising, or cut off.')]),
        facts({
          Model: system.model,
          Firmware: system.firmware,
          'Service processor': system.svpAddress,
          Controllers: system.controllerAddresses.join(', '),
          Cache: sizeOrNothing(system.cache),
          'Unused disks': system.unusedDisks?.toString(),
        }),
        facts(capacityFacts(system.capacity)),
      ],
      next: [{ label: 'Pools', line: `pool list --system ${keyOf(SYSTEM, system)}` }],
    };
  },
});

export const systemSummary = read({
  name: 'system summary',
  summary: 'Total the capacity of all systems',
  fields: {},
  async read(_values, { reader }) {
    const { systems, capacity } = await reader.read(systemApi.summary());
    return { title: `Capacity of ${count(systems, 'system')}`, parts: [facts(capacityFacts(capacity))] };
  },
});
