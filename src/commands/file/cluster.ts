import { facts, paragraph, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { say } from '../../basics/text.ts';
import { count, listOf } from '../../basics/words.ts';
import { clusterApi } from '../../hid/api/file/clusters.ts';
import { asFailure } from '../../hid/errors.ts';
import { CLUSTER, DRIVE, EVS, FILE_POOL, FILE_SYSTEM } from '../../inventory/file-kinds.ts';
import type { Kind } from '../../inventory/kinds.ts';
import { alsoCalled, optional, target } from '../fields/field.ts';
import { ipAddress } from '../fields/names.ts';
import { reference } from '../fields/references.ts';
import { secretName } from '../fields/secret.ts';
import { actOn, makeNew } from '../resources/changes.ts';
import { listCommand, showCommand } from '../resources/reads.ts';
import { collection } from '../resources/resource.ts';
import { setting, updateOf } from '../resources/updates.ts';
import { allOn, namesOf } from './neighbours.ts';
import { outage, servedBy } from './outage.ts';
import { fileText, run } from './wording.ts';

const clusters = collection('cluster', CLUSTER, {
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

const theOnlyOne = target(
  optional(reference(CLUSTER, { label: 'Cluster', hint: 'Needed only when there are several.' })),
);

const address = ipAddress({ label: 'Address', hint: 'The IP address of a cluster node.', example: '192.0.2.70' });
const username = alsoCalled(fileText({ label: 'User name', hint: 'The account that HID signs in with.' }, 255), 'user');
const password = secretName({ label: 'Password' });

export const CLUSTER_COMMANDS = [
  listCommand(clusters, {
    summary: 'List the NAS clusters',
    empty: say`Add one with ${run('cluster add')}.`,
  }),

  showCommand(
    { ...clusters, fields: { cluster: theOnlyOne } },
    {
      summary: 'Show a cluster, and what is on it',
      async more(cluster, scope) {
        const named = async <T>(kind: Kind<T>) => listOf(namesOf(kind, await allOn(kind, scope, cluster.id))) || 'none';
        const contents = await Promise.all([
          named(EVS),
          named(FILE_POOL),
          named(FILE_SYSTEM),
          allOn(DRIVE, scope, cluster.id),
        ]).catch(asFailure);
        if (contents instanceof Error) return [warning(`What is on it cannot be listed. ${contents.message}`)];
        const [servers, pools, fileSystems, drives] = contents;
        const spare = drives.filter(({ poolId }) => poolId === undefined).length;
        const driveCount = `${count(drives.length, 'drive')}, ${spare} in no pool`;
        return [facts({ EVSs: servers, 'File pools': pools, 'File systems': fileSystems, Drives: driveCount })];
      },
    },
  ),

  makeNew(clusters, 'add', {
    summary: 'Have HID manage a NAS cluster',
    example: '192.0.2.70 --username supervisor --password secret:nas',
    roles: ['system'],
    risk: 'guarded',
    fields: { address: target(address), username, password },
    plan: (connection) => ({
      name: connection.address,
      write: clusterApi.add(connection),
      parts: [facts({ Address: connection.address, 'User name': connection.username })],
    }),
    report: (cluster) => [
      facts(clusters.facts(cluster)),
      paragraph(say`See what is on it with ${run(`cluster show ${cluster.address}`)}.`),
    ],
  }),

  updateOf(clusters, 'update', {
    summary: 'Change the address or the account by which HID reaches a cluster',
    example: '192.0.2.60 --password secret:nas',
    roles: ['system'],
    risk: 'guarded',
    settings: {
      address: setting(address, (cluster) => cluster.address),
      username: { ...setting(username, () => undefined), before: () => 'not told by HID' },
      password: setting(password, () => undefined),
    },
    async plan(cluster, changed, scope) {
      const holder = (await allOn(CLUSTER, scope)).find((other) => other.address === changed.address);
      if (holder) throw new Refusal(`Cluster ${holder.id} is already at ${holder.address}.`, 'address');
      const redirected = changed.address && !changed.password;
      return {
        write: clusterApi.update(cluster, changed),
        parts: redirected ? [warning(`HID will sign in at ${changed.address} with the password that it holds.`)] : [],
      };
    },
  }),

  actOn({ ...clusters, checkWith: 'list' }, 'delete', {
    summary: 'Stop managing a cluster',
    example: '192.0.2.70',
    roles: ['system'],
    risk: 'guarded',
    jobVerb: 'delet|remov',
    async plan(cluster, _values, scope) {
      const { parts, basis, doubt } = outage(await servedBy(scope, cluster.id), 'can no longer be managed from HID');
      const meaning = paragraph('HID forgets the cluster. To add it again takes its user name and password.');
      // A cluster that no longer answers is the usual one to remove, so its silence must not hold the change back.
      return { write: clusterApi.remove(cluster), parts: [meaning, ...(doubt ? [warning(doubt)] : parts)], basis };
    },
  }),
];
