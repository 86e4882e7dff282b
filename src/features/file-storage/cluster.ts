import { ipAddressField } from '../../command-kit/fields/addresses.ts';
import { optional, positional, withFlagAliases } from '../../command-kit/fields/field.ts';
import { resourceField } from '../../command-kit/fields/references.ts';
import { secretField } from '../../command-kit/fields/secret.ts';
import { defineCreateCommand, defineResourceChangeCommand } from '../../command-kit/resources/changes.ts';
import { defineListCommand, defineShowCommand } from '../../command-kit/resources/reads.ts';
import { defineCollection } from '../../command-kit/resources/resource.ts';
import { defineUpdateCommand, updatableSetting } from '../../command-kit/resources/updates.ts';
import { clusterApi } from '../../hid/api/file-storage/clusters.ts';
import { catchHidFailure } from '../../hid/errors.ts';
import {
  CLUSTER_KIND,
  DRIVE_KIND,
  EVS_KIND,
  FILE_POOL_KIND,
  FILE_SYSTEM_KIND,
} from '../../inventory/kinds/file-storage.ts';
import type { ResourceKind } from '../../inventory/kinds/kind.ts';
import { factList, paragraph, warning } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { commandToType, richText } from '../../text/rich-text.ts';
import { countWithNoun, joinAsShortList } from '../../text/words.ts';
import { planShareOutageWarning, readSharesAndExportsOnEvs } from './dependent-shares.ts';
import { listResourcesOfParent, sortedDisplayNames } from './related-resources.ts';
import { fileStorageNameField } from './wording.ts';

const clusters = defineCollection('cluster', CLUSTER_KIND, {
  columns: { Address: (cluster) => cluster.address, Id: (cluster) => cluster.id },
  facts: (cluster) => ({ Id: cluster.id, Address: cluster.address }),
  identity: (cluster) => ({ 'The address': cluster.address }),
  next: (key) => [
    { label: 'EVSs', line: `evs list --cluster ${key}` },
    { label: 'Drives', line: `drive list --cluster ${key}` },
    { label: 'File pools', line: `file-pool list --cluster ${key}` },
    { label: 'File systems', line: `filesystem list --cluster ${key}` },
  ],
});

const theOnlyOne = positional(
  optional(resourceField(CLUSTER_KIND, { label: 'Cluster', hint: 'Needed only when there are several.' })),
);

const address = ipAddressField({ label: 'Address', hint: 'The IP address of a cluster node.', example: '192.0.2.70' });
const username = withFlagAliases(
  fileStorageNameField({ label: 'User name', hint: 'The account that HID signs in with.' }, 255),
  'user',
);
const password = secretField({ label: 'Password' });

export const CLUSTER_COMMANDS = [
  defineListCommand(clusters, {
    summary: 'List the NAS clusters',
    openToRequesters: true,
    empty: richText`Add one with ${commandToType('cluster add')}.`,
  }),

  defineShowCommand(
    { ...clusters, fields: { cluster: theOnlyOne } },
    {
      summary: 'Show a cluster, and what is on it',
      openToRequesters: true,
      async more(cluster, scope) {
        const named = async <T>(kind: ResourceKind<T>) =>
          joinAsShortList(sortedDisplayNames(kind, await listResourcesOfParent(kind, scope, cluster.id))) || 'none';
        const contents = await Promise.all([
          named(EVS_KIND),
          named(FILE_POOL_KIND),
          named(FILE_SYSTEM_KIND),
          listResourcesOfParent(DRIVE_KIND, scope, cluster.id),
        ]).catch(catchHidFailure);
        if (contents instanceof Error) return [warning(`What is on it cannot be listed. ${contents.message}`)];
        const [servers, pools, fileSystems, drives] = contents;
        const spare = drives.filter(({ poolId }) => poolId === undefined).length;
        const driveCount = `${countWithNoun(drives.length, 'drive')}, ${spare} in no pool`;
        return [factList({ EVSs: servers, 'File pools': pools, 'File systems': fileSystems, Drives: driveCount })];
      },
    },
  ),

  defineCreateCommand(clusters, 'add', {
    summary: 'Have HID manage a NAS cluster',
    example: '192.0.2.70 --username supervisor --password secret:nas',
    roles: ['system'],
    risk: 'guarded',
    fields: { address: positional(address), username, password },
    plan: (connection) => ({
      name: connection.address,
      write: clusterApi.add(connection),
      parts: [factList({ Address: connection.address, 'User name': connection.username })],
    }),
    report: (cluster) => [
      factList(clusters.facts(cluster)),
      paragraph(richText`See what is on it with ${commandToType(`cluster show ${cluster.address}`)}.`),
    ],
  }),

  defineUpdateCommand(clusters, 'update', {
    summary: 'Change the address or the account by which HID reaches a cluster',
    example: '192.0.2.60 --password secret:nas',
    roles: ['system'],
    risk: 'guarded',
    settings: {
      address: updatableSetting(address, (cluster) => cluster.address),
      username: { ...updatableSetting(username, () => undefined), before: () => 'not told by HID' },
      password: updatableSetting(password, () => undefined),
    },
    async plan(cluster, changed, scope) {
      const holder = (await listResourcesOfParent(CLUSTER_KIND, scope)).find(
        (other) => other.address === changed.address,
      );
      if (holder) throw new Refusal(`Cluster ${holder.id} is already at ${holder.address}.`, 'address');
      const redirected = changed.address && !changed.password;
      return {
        write: clusterApi.update(cluster, changed),
        parts: redirected ? [warning(`HID will sign in at ${changed.address} with the password that it holds.`)] : [],
      };
    },
  }),

  defineResourceChangeCommand({ ...clusters, checkWith: 'list' }, 'delete', {
    summary: 'Stop managing a cluster',
    example: '192.0.2.70',
    roles: ['system'],
    risk: 'guarded',
    jobVerb: 'delet|remov',
    async plan(cluster, _values, scope) {
      const { parts, basis, doubt } = planShareOutageWarning(
        await readSharesAndExportsOnEvs(scope, cluster.id),
        'can no longer be managed from HID',
      );
      const meaning = paragraph('HID forgets the cluster. To add it again takes its user name and password.');
      // A cluster that no longer answers is the usual one to remove, so its silence must not hold the change back.
      return { write: clusterApi.remove(cluster), parts: [meaning, ...(doubt ? [warning(doubt)] : parts)], basis };
    },
  }),
];
