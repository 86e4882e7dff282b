import { isIP } from 'node:net';
import type { CommandScope } from '../../command-kit/context.ts';
import { ipAddressField } from '../../command-kit/fields/addresses.ts';
import { wholeNumberField, wordField } from '../../command-kit/fields/basic.ts';
import { optional, positional, withFlagAliases } from '../../command-kit/fields/field.ts';
import { resourceField } from '../../command-kit/fields/references.ts';
import { defineCreateCommand, defineResourceChangeCommand } from '../../command-kit/resources/changes.ts';
import { defineListCommand, defineShowCommand } from '../../command-kit/resources/reads.ts';
import { defineCollection } from '../../command-kit/resources/resource.ts';
import { defineUpdateCommand, updatableSetting } from '../../command-kit/resources/updates.ts';
import { type Evs, evsApi } from '../../hid/api/file-storage/evs.ts';
import { CLUSTER_KIND, EVS_KIND, FILE_SYSTEM_KIND } from '../../inventory/kinds/file-storage.ts';
import { factList, paragraph, warning } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { commandToType, richText } from '../../text/rich-text.ts';
import { isSameName, joinAsShortList, quoteAndTruncate } from '../../text/words.ts';
import { exposureOfBringingOnline } from './approval-for-exposing-files.ts';
import {
  dependentSharesTable,
  describeSharesGoingOffline,
  planShareOutageWarning,
  readSharesAndExportsOnEvs,
} from './dependent-shares.ts';
import { listResourcesOfParent, sortedDisplayNames } from './related-resources.ts';
import { describeOptionalBoolean, fileStorageNameField, refusalWithRemedy, typeableNameOf } from './wording.ts';

const LONGEST_NAME = 15;

const addresses = (evs: Evs): string => evs.networks.map(({ address }) => address).join(', ');
const statusOf = (evs: Evs) =>
  evs.enabled === false ? 'Disabled' : evs.status || describeOptionalBoolean(evs.enabled, 'Enabled', '');

const servers = defineCollection('evs', EVS_KIND, {
  columns: {
    Name: (evs) => evs.name,
    Id: (evs) => evs.id,
    Status: statusOf,
    Address: addresses,
    Node: (evs) => evs.node,
    Cluster: (evs) => evs.clusterId,
  },
  facts: (evs) => ({
    Id: evs.id,
    Status: statusOf(evs),
    Type: evs.type,
    Network: evs.networks.map(({ address, mask, port }) => `${address}/${mask} on ${port}`).join(', '),
    'Preferred node': evs.node,
    Cluster: evs.clusterId,
  }),
  // Its id is reused after a delete, and its UUID is not.
  identity: (evs) => ({ 'The name': evs.name, 'The UUID': evs.uuid }),
  next: (key, evs) => [
    { label: 'Shares', line: `share list --evs ${key}` },
    { label: 'Exports', line: `export list --evs ${key}` },
    evs.enabled === false
      ? { label: 'Enable', line: `evs enable ${key}` }
      : { label: 'New file system', line: `filesystem create --evs ${key}` },
  ],
});

const mask = wordField(
  { label: 'Subnet mask', hint: 'Of its address, as in 255.255.255.0.', example: '255.255.255.0' },
  'mask',
  (text) => {
    const bits = text.split('.').map((octet) => Number(octet).toString(2).padStart(8, '0'));
    if (isIP(text) === 6 || (isIP(text) === 4 && /^1+0*$/.test(bits.join('')))) return text;
    throw new Refusal(`${quoteAndTruncate(text)} is not a subnet mask such as 255.255.255.0.`);
  },
);

const fileSystemsOn = async (evs: Evs, scope: CommandScope): Promise<string[]> =>
  sortedDisplayNames(
    FILE_SYSTEM_KIND,
    (await listResourcesOfParent(FILE_SYSTEM_KIND, scope, evs.clusterId)).filter(({ evsId }) => evsId === evs.id),
  );

export const EVS_COMMANDS = [
  defineListCommand(servers, {
    summary: 'List the virtual file servers (EVSs)',
    openToRequesters: true,
    empty: richText`Create one with ${commandToType('evs create')}.`,
  }),

  defineShowCommand(servers, {
    summary: 'Show an EVS, with its file systems, shares and exports',
    openToRequesters: true,
    example: 'evs-prod',
    more: async (evs, scope) => [
      factList({ 'File systems': joinAsShortList(await fileSystemsOn(evs, scope)) || 'none' }),
      ...dependentSharesTable(await readSharesAndExportsOnEvs(scope, evs.clusterId, [evs.id])),
    ],
  }),

  defineCreateCommand(servers, 'create', {
    summary: 'Create a virtual file server',
    example: 'evs-lab --address 192.0.2.63 --mask 255.255.255.0 --port ag1 --node 1',
    roles: ['system'],
    risk: 'change',
    fields: {
      name: positional(
        fileStorageNameField({ label: 'Name', hint: 'What the file server is called in the cluster.' }, LONGEST_NAME),
      ),
      address: withFlagAliases(
        ipAddressField({ label: 'Address', hint: 'The IP address that clients mount from.' }),
        'ip',
      ),
      mask,
      port: fileStorageNameField(
        { label: 'Port', hint: 'The Ethernet port that takes the address.', example: 'ag1' },
        256,
        'port',
      ),
      node: wholeNumberField(
        { label: 'Preferred node', hint: 'The id of the node that should run it.', example: '1' },
        0,
        255,
      ),
      // No other field can settle it, so it is not left behind Advanced.
      cluster: optional(resourceField(CLUSTER_KIND, { label: 'Cluster', hint: 'Needed only when there are several.' })),
    },
    async plan(wanted, [clusterId = ''], scope) {
      const { name, address, mask, port, node } = wanted;
      const others = await listResourcesOfParent(EVS_KIND, scope, clusterId);
      const holder = others.find(({ networks }) => networks.some((network) => isSameName(network.address, address)));
      if (holder) throw new Refusal(`EVS ${holder.name} already has the address ${address}.`, 'address');
      if (isIP(address) !== isIP(mask))
        throw new Refusal('The address and the mask must be both IPv4 or both IPv6.', 'mask');
      return {
        name,
        write: evsApi.create(clusterId, wanted),
        parts: [factList({ Network: `${address}/${mask} on ${port}`, 'Preferred node': String(node) })],
      };
    },
    report: (evs) => [
      factList(servers.facts(evs)),
      paragraph(
        richText`Give it a file system with ${commandToType(`filesystem create --evs ${typeableNameOf(EVS_KIND, evs)}`)}.`,
      ),
    ],
  }),

  defineUpdateCommand(servers, 'rename', {
    summary: 'Rename an EVS',
    example: 'evs-spare evs-lab',
    roles: ['system'],
    risk: 'change',
    settings: {
      name: updatableSetting(
        positional(
          withFlagAliases(
            fileStorageNameField(
              { label: 'New name', hint: 'Its address and its shares stay as they are.' },
              LONGEST_NAME,
            ),
            'to',
          ),
        ),
        (evs) => evs.name,
      ),
    },
    async plan(evs, { name = evs.name }, scope) {
      const others = (await listResourcesOfParent(EVS_KIND, scope, evs.clusterId)).filter(({ id }) => id !== evs.id);
      if (others.some((other) => isSameName(other.name, name)))
        throw new Refusal(`There is already an EVS ${name}.`, 'name');
      return { write: evsApi.rename(evs, name) };
    },
  }),

  defineResourceChangeCommand(servers, 'enable', {
    summary: 'Bring an EVS online',
    example: 'evs-spare',
    roles: ['system'],
    risk: 'change',
    canActOn: ({ enabled }) => !enabled,
    async plan(evs, _values, scope) {
      if (evs.enabled) throw new Refusal(`EVS ${evs.name} is already enabled.`);
      return {
        write: evsApi.enable(evs),
        ...exposureOfBringingOnline(await readSharesAndExportsOnEvs(scope, evs.clusterId, [evs.id])),
      };
    },
  }),

  defineResourceChangeCommand(servers, 'disable', {
    summary: 'Take an EVS offline, with its shares and exports',
    example: 'evs-spare',
    roles: ['system'],
    risk: 'guarded',
    canActOn: ({ enabled }) => enabled !== false,
    async plan(evs, _values, scope) {
      if (evs.enabled === false) throw new Refusal(`EVS ${evs.name} is already disabled.`);
      return {
        write: evsApi.disable(evs),
        ...planShareOutageWarning(await readSharesAndExportsOnEvs(scope, evs.clusterId, [evs.id])),
      };
    },
  }),

  defineResourceChangeCommand({ ...servers, checkWith: 'list' }, 'delete', {
    summary: 'Delete an EVS that has no file systems',
    example: 'evs-spare',
    roles: ['system'],
    risk: 'guarded',
    canActOn: async (evs, scope) => (await fileSystemsOn(evs, scope)).length === 0,
    async plan(evs, _values, scope) {
      const fileSystems = await fileSystemsOn(evs, scope);
      const dependants = await readSharesAndExportsOnEvs(scope, evs.clusterId, [evs.id]);
      if (fileSystems.length > 0) {
        const obstacle = `EVS ${evs.name} cannot be deleted while it has file systems: ${joinAsShortList(fileSystems)}.`;
        throw refusalWithRemedy(
          obstacle + describeSharesGoingOffline(dependants),
          'Delete its file systems',
          'filesystem delete',
        );
      }
      const { parts, ...bound } = planShareOutageWarning(dependants, 'go with it');
      const gone = warning(`Nothing will answer at ${addresses(evs) || 'its address'}.`);
      return { write: evsApi.remove(evs), parts: [gone, ...parts], ...bound };
    },
  }),
];
