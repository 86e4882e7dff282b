import { optional, positional, withAliases } from '../command-kit/fields/field.ts';
import { ipAddressField } from '../command-kit/fields/names.ts';
import { resourceField } from '../command-kit/fields/references.ts';
import { secretField } from '../command-kit/fields/secret.ts';
import { accessPointsOnEvs, warnOfShareOutage } from '../command-kit/file-storage/dependent-shares.ts';
import { listOnParent, sortedDisplayNames } from '../command-kit/file-storage/related-resources.ts';
import { commandToRun, fileNameField } from '../command-kit/file-storage/wording.ts';
import { createCommand, resourceChangeCommand } from '../command-kit/resources/changes.ts';
import { listCommand, showCommand } from '../command-kit/resources/reads.ts';
import { defineCollection } from '../command-kit/resources/resource.ts';
import { updatableSetting, updateCommand } from '../command-kit/resources/updates.ts';
import { alsoCalled } from '../command-kit/vocabulary.ts';
import { clusterApi } from '../hid/api/file/clusters.ts';
import { catchHidFailure } from '../hid/errors.ts';
import { CLUSTER, DRIVE, EVS, FILE_POOL, FILE_SYSTEM } from '../inventory/kinds/file-storage.ts';
import type { ResourceKind } from '../inventory/kinds/kind.ts';
import { facts, paragraph, warning } from '../text/document.ts';
import { Refusal } from '../text/refusal.ts';
import { say } from '../text/rich-text.ts';
import { countOf, joinWords } from '../text/words.ts';

const clusters = defineCollection('cluster', CLUSTER, {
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
  optional(resourceField(CLUSTER, { label: 'Cluster', hint: 'Needed only when there are several.' })),
);

const address = ipAddressField({ label: 'Address', hint: 'The IP address of a cluster node.', example: '192.0.2.70' });
const username = withAliases(
  fileNameField({ label: 'User name', hint: 'The account that HID signs in with.' }, 255),
  'user',
);
const password = secretField({ label: 'Password' });

export const CLUSTER_COMMANDS = alsoCalled(
  ['nas'],
  [
    listCommand(clusters, {
      summary: 'List the NAS clusters',
      empty: say`Add one with ${commandToRun('cluster add')}.`,
    }),

    showCommand(
      { ...clusters, fields: { cluster: theOnlyOne } },
      {
        summary: 'Show a cluster, and what is on it',
        async more(cluster, scope) {
          const named = async <T>(kind: ResourceKind<T>) =>
            joinWords(sortedDisplayNames(kind, await listOnParent(kind, scope, cluster.id))) || 'none';
          const contents = await Promise.all([
            named(EVS),
            named(FILE_POOL),
            named(FILE_SYSTEM),
            listOnParent(DRIVE, scope, cluster.id),
          ]).catch(catchHidFailure);
          if (contents instanceof Error) return [warning(`What is on it cannot be listed. ${contents.message}`)];
          const [servers, pools, fileSystems, drives] = contents;
          const spare = drives.filter(({ poolId }) => poolId === undefined).length;
          const driveCount = `${countOf(drives.length, 'drive')}, ${spare} in no pool`;
          return [facts({ EVSs: servers, 'File pools': pools, 'File systems': fileSystems, Drives: driveCount })];
        },
      },
    ),

    createCommand(clusters, 'add', {
      summary: 'Have HID manage a NAS cluster',
      example: '192.0.2.70 --username supervisor --password secret:nas',
      roles: ['system'],
      risk: 'guarded',
      fields: { address: positional(address), username, password },
      plan: (connection) => ({
        name: connection.address,
        write: clusterApi.add(connection),
        parts: [facts({ Address: connection.address, 'User name': connection.username })],
      }),
      report: (cluster) => [
        facts(clusters.facts(cluster)),
        paragraph(say`See what is on it with ${commandToRun(`cluster show ${cluster.address}`)}.`),
      ],
    }),

    updateCommand(clusters, 'update', {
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
        const holder = (await listOnParent(CLUSTER, scope)).find((other) => other.address === changed.address);
        if (holder) throw new Refusal(`Cluster ${holder.id} is already at ${holder.address}.`, 'address');
        const redirected = changed.address && !changed.password;
        return {
          write: clusterApi.update(cluster, changed),
          parts: redirected ? [warning(`HID will sign in at ${changed.address} with the password that it holds.`)] : [],
        };
      },
    }),

    resourceChangeCommand({ ...clusters, checkWith: 'list' }, 'delete', {
      summary: 'Stop managing a cluster',
      example: '192.0.2.70',
      roles: ['system'],
      risk: 'guarded',
      jobVerb: 'delet|remov',
      async plan(cluster, _values, scope) {
        const { parts, basis, doubt } = warnOfShareOutage(
          await accessPointsOnEvs(scope, cluster.id),
          'can no longer be managed from HID',
        );
        const meaning = paragraph('HID forgets the cluster. To add it again takes its user name and password.');
        // A cluster that no longer answers is the usual one to remove, so its silence must not hold the change back.
        return { write: clusterApi.remove(cluster), parts: [meaning, ...(doubt ? [warning(doubt)] : parts)], basis };
      },
    }),
  ],
);
