import { ipAddressField } from '../../../command-kit/fields/addresses.ts';
import { listField, phraseField } from '../../../command-kit/fields/basic.ts';
import { onlyWithCapability, positional, withFlagAliases } from '../../../command-kit/fields/field.ts';
import { resourceField } from '../../../command-kit/fields/references.ts';
import { defineCollection } from '../../../command-kit/resources/resource.ts';
import type { Server } from '../../../hid/api/servers.ts';
import { SERVER_KIND } from '../../../inventory/kinds/storage.ts';
import { numberColumn } from '../../../text/columns.ts';
import type { TableColumn } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { isSameName } from '../../../text/words.ts';
import { formatWwpn, formatWwpns } from '../../../text/wwpns.ts';
import { worldWideNamesField } from '../ports/world-wide-names.ts';
import { iqnField, serverNameField } from './name-fields.ts';
import { operatingSystemField } from './operating-systems.ts';

export const serverField = positional(resourceField(SERVER_KIND, { label: 'Server', hint: 'Its name or id.' }));

export const serverFacts = (server: Omit<Server, 'id'> & { id?: string }) => ({
  Id: server.id,
  OS: server.os,
  Address: server.address,
  ...(server.iqns
    ? { Protocol: 'iSCSI', IQNs: server.iqns.join(', ') || 'none' }
    : { WWPNs: formatWwpns(server.wwpns) || 'none' }),
  Description: server.description,
});

export const SERVER_COLUMNS: Record<string, TableColumn<Server>> = {
  Name: (server) => server.name,
  Id: (server) => server.id,
  OS: (server) => server.os,
  Address: (server) => server.address,
  WWPNs: {
    shown: numberColumn(({ wwpns }) => wwpns.length),
    data: { WWPNs: ({ wwpns }) => wwpns.map(formatWwpn).join(' ') },
  },
  Description: (server) => server.description,
};

/** Shown only where a server uses iSCSI. */
export const IQN_COLUMN: Record<string, TableColumn<Pick<Server, 'iqns'>>> = { IQNs: ({ iqns }) => iqns?.join(' ') };

export const serverResource = defineCollection('server', SERVER_KIND, {
  columns: SERVER_COLUMNS,
  facts: serverFacts,
  identity: (server) => ({ 'The name': server.name, 'The WWPNs': formatWwpns(server.wwpns.toSorted()) }),
});

export const SERVER_FIELDS = {
  name: serverNameField({ label: 'Name', hint: 'Letters, digits, - and _.', example: 'db-4' }),
  ip: withFlagAliases(
    ipAddressField({ label: 'IP address', hint: 'Its management address, IPv4 or IPv6.', example: '192.0.2.14' }),
    'ip-address',
    'address',
  ),
  os: withFlagAliases(
    operatingSystemField({ label: 'OS', hint: 'Sets the host mode. Names such as ESXi 8 or RHEL 9 will do.' }),
    'os-type',
  ),
  wwpns: withFlagAliases(
    worldWideNamesField({ label: 'WWPNs', hint: 'One for each HBA port, with or without colons.' }),
    'wwpn',
    'wwn',
    'wwns',
  ),
  iqns: onlyWithCapability(
    'iSCSI',
    withFlagAliases(
      listField(iqnField({ label: 'IQNs', hint: 'In place of WWPNs, for an iSCSI server.' }), 32),
      'iqn',
      'iscsi-names',
      'initiator',
    ),
  ),
  description: phraseField({ label: 'Description', hint: 'What it is for, or who owns it.' }, 128),
};

export function requireFreeServerName(others: Server[], name: string): void {
  const namesake = others.find((other) => isSameName(other.name, name));
  if (namesake) throw new Refusal(`There is already a server named ${namesake.name}.`, 'name');
}
