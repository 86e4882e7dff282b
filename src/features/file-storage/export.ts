import { choiceField, onOffChoiceField, toggleField } from '../../command-kit/fields/basic.ts';
import {
  type Field,
  inAdvancedSection,
  introducedByPrepositions,
  optional,
  positional,
} from '../../command-kit/fields/field.ts';
import { resourceField } from '../../command-kit/fields/references.ts';
import { defineCreateCommand, defineResourceChangeCommand } from '../../command-kit/resources/changes.ts';
import { defineShowCommand } from '../../command-kit/resources/reads.ts';
import { type CollectionDefinition, defineCollection } from '../../command-kit/resources/resource.ts';
import { defineUpdateCommand, editableListSetting, updatableSetting } from '../../command-kit/resources/updates.ts';
import {
  EXPORT_SNAPSHOT_CODES,
  READ_CACHE_CODES,
  REPLICATION_TRANSFER_CODES,
  wordForCode,
} from '../../hid/api/file-storage/codes.ts';
import { exportApi, type NfsExport, withoutLeadingSlash } from '../../hid/api/file-storage/exports.ts';
import { EXPORT_KIND } from '../../inventory/kinds/file-storage.ts';
import { factList } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { commandToType, inlineCode, richText } from '../../text/rich-text.ts';
import { isSameName, joinAsShortList } from '../../text/words.ts';
import { assessExposureOfSharingFolder } from './approval-for-exposing-files.ts';
import { CLIENT_LIST_SYNTAX, clientsField, newClientsField } from './client-list.ts';
import { readMountInstructions, readMountLocationColumns, readMountLocationFacts } from './mount-paths.ts';
import { openToEveryClientWarning } from './open-to-every-client.ts';
import { defineListCommandWithLookups, listResourcesOfParent, sortedDisplayNames } from './related-resources.ts';
import {
  describeClients,
  describeShareOrExportRemoval,
  folderField,
  planClientAccessWarnings,
  planDependenciesOnFileSystem,
  replicationTransferField,
  requireServingEvs,
  servedFileSystemField,
  shareOrExportIdentityFacts,
  updatableFileSystemSetting,
  withFileSystemName,
} from './served-folders.ts';
import { fileStorageNameField } from './wording.ts';

const settingsOf = (each: Partial<NfsExport>) => ({
  Folder: each.path,
  Clients: describeClients(each.access),
  Snapshots: wordForCode(EXPORT_SNAPSHOT_CODES, each.snapshots),
  'Read cache': wordForCode(READ_CACHE_CODES, each.readCache),
  'Transfer to replica': wordForCode(REPLICATION_TRANSFER_CODES, each.transfer),
});

const presented = defineCollection('export', EXPORT_KIND, {
  columns: { Name: (each) => each.name },
  facts: settingsOf,
  identity: shareOrExportIdentityFacts,
  next: (key) => [{ label: 'Update', line: `export update ${key}` }],
});

const byName = resourceField(EXPORT_KIND, { label: 'Export', hint: 'Its name or id.' });
const slashOrNot: Field<NfsExport> = {
  ...byName,
  read: (words, scope) => byName.read(words.map(withoutLeadingSlash), scope),
};
const nfsExports: CollectionDefinition<NfsExport> = {
  ...presented,
  fields: { ...presented.fields, export: positional(slashOrNot) },
};

const path = folderField('/builds');
const snapshots = choiceField(
  { label: 'Snapshots', hint: 'Whether clients see the folder of snapshots.' },
  EXPORT_SNAPSHOT_CODES,
);
const readCache = choiceField(
  { label: 'Read cache', hint: 'Lets the cluster cache its files locally.' },
  READ_CACHE_CODES,
);

/** HID's own rule, which compares only exports, and their paths as they are spelt. */
function overlapping(one: string, other: string): boolean {
  const [a = '', b = ''] = [one, other].map((each) => `/${each}/`.replace(/\/+/g, '/'));
  return a.startsWith(b) || b.startsWith(a);
}

export const EXPORT_COMMANDS = [
  defineListCommandWithLookups(nfsExports, {
    summary: 'List the NFS exports, and their mount paths',
    openToRequesters: true,
    empty: richText`Create one on a mounted file system with ${commandToType('export create')}.`,
    columns: async (scope) => ({
      ...(await readMountLocationColumns(scope)),
      Folder: (each) => each.path,
      Clients: (each) => describeClients(each.access),
    }),
  }),

  defineShowCommand(nfsExports, {
    summary: 'Show an NFS export',
    openToRequesters: true,
    example: 'builds',
    more: readMountLocationFacts,
  }),

  defineCreateCommand(nfsExports, 'create', {
    summary: 'Create an NFS export',
    example: 'data --filesystem projects --path /data --clients 192.0.2.0/24(rw)',
    roles: ['storage'],
    risk: 'change',
    fields: {
      name: positional(fileStorageNameField({ label: 'Name', hint: 'Clients mount it as address:/name.' }, 80)),
      filesystem: introducedByPrepositions(servedFileSystemField, 'on', 'in', 'from'),
      path: optional(path),
      clients: optional(newClientsField),
      snapshots: inAdvancedSection(optional(snapshots)),
      readCache: inAdvancedSection(optional(readCache)),
      transfer: inAdvancedSection(optional(replicationTransferField)),
      ensurePath: inAdvancedSection(
        optional(
          onOffChoiceField({ label: 'Ensure path', hint: 'Have HID see that the folder exists. On if left out.' }),
        ),
      ),
      overlap: inAdvancedSection(
        toggleField({ label: 'Overlap', hint: "Let it hold, or lie inside, another export's folder." }),
      ),
    },
    isNamed: (each, name) => isSameName(each.name, withoutLeadingSlash(name)),
    async plan({ filesystem, clients, ensurePath = true, ...given }, _homeIds, scope) {
      const evs = await requireServingEvs(filesystem, scope);
      const overlapped = (await listResourcesOfParent(EXPORT_KIND, scope, evs.clusterId, evs.id)).filter(
        (other) => other.fileSystemId === filesystem.id && overlapping(other.path, given.path ?? '/'),
      );
      const others = joinAsShortList(sortedDisplayNames(EXPORT_KIND, overlapped));
      if (others && !given.overlap)
        throw new Refusal(
          richText`Its folder overlaps that of ${others}. Give another ${inlineCode('--path')}, or add ${inlineCode('--overlap')}.`,
          'path',
        );
      const wanted = { ...given, ensurePath, access: clients, fileSystemId: filesystem.id };
      const { basis, resources } = planDependenciesOnFileSystem(filesystem);
      const exposure = await assessExposureOfSharingFolder(
        { fileSystem: filesystem, path: given.path, mustExist: !ensurePath },
        scope,
      );
      return {
        ...exposure,
        name: given.name,
        write: exportApi.create(evs.clusterId, evs.id, wanted),
        parts: [
          factList({
            'File system': filesystem.label,
            ...settingsOf(wanted),
            Folder: given.path ?? 'all of it',
            'Ensure path': ensurePath ? undefined : 'off',
            Overlaps: others,
          }),
          ...exposure.parts,
          ...openToEveryClientWarning(clients),
        ],
        basis: { ...basis, ...exposure.basis, 'What it overlaps': others },
        resources,
      };
    },
    report: readMountInstructions,
  }),

  defineUpdateCommand(withFileSystemName(nfsExports), 'update', {
    summary: "Change an NFS export's settings",
    example: 'builds --clients 192.0.2.0/24(ro)',
    roles: ['storage'],
    risk: 'guarded',
    settings: {
      filesystem: updatableFileSystemSetting<NfsExport>(),
      path: updatableSetting(path, (each) => each.path),
      clients: editableListSetting(
        CLIENT_LIST_SYNTAX,
        updatableSetting(clientsField, (each) => each.access),
      ),
      snapshots: updatableSetting(snapshots, (each) => each.snapshots),
      readCache: updatableSetting(readCache, (each) => each.readCache),
      transfer: updatableSetting(replicationTransferField, (each) => each.transfer),
    },
    async plan(each, { filesystem, clients, path, ...changed }, scope) {
      const home = filesystem ?? each.fileSystem;
      await requireServingEvs(home, scope);
      return {
        write: exportApi.update(each, {
          ...changed,
          access: clients,
          fileSystemId: home.id,
          path: path ?? each.path,
        }),
        ...(await planClientAccessWarnings(each, { filesystem, path, clients }, scope)),
      };
    },
  }),

  defineResourceChangeCommand({ ...nfsExports, checkWith: 'list' }, 'delete', {
    summary: 'Delete an NFS export. Its files stay',
    example: 'builds',
    roles: ['storage'],
    risk: 'guarded',
    plan: async (each, _values, scope) => ({
      write: exportApi.remove(each),
      parts: await describeShareOrExportRemoval(each, scope),
    }),
  }),
];
