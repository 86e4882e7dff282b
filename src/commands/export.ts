import { choiceField, onOffField, toggleField } from '../command-kit/fields/basic.ts';
import { type Field, inAdvancedSection, optional, positional, withPrepositions } from '../command-kit/fields/field.ts';
import { resourceField } from '../command-kit/fields/references.ts';
import { CLIENT_LIST } from '../command-kit/file-storage/client-list.ts';
import { exposureOfSharingFolder } from '../command-kit/file-storage/file-exposure.ts';
import { openClientsWarning } from '../command-kit/file-storage/open-to-every-client.ts';
import {
  listCommandWithLookups,
  listOnParent,
  sortedDisplayNames,
} from '../command-kit/file-storage/related-resources.ts';
import {
  accessPointIdentity,
  accessPointLocationColumns,
  bindPlanToFileSystem,
  clientsField,
  describeAccessChanges,
  describeAccessPointRemoval,
  describeClients,
  fileSystemSetting,
  folderField,
  mountInstructions,
  mountLocationFacts,
  replicationTransferField,
  requireServingEvs,
  servedFileSystemField,
  withFileSystemName,
} from '../command-kit/file-storage/shares-and-exports.ts';
import { commandToRun, fileNameField } from '../command-kit/file-storage/wording.ts';
import { createCommand, resourceChangeCommand } from '../command-kit/resources/changes.ts';
import { showCommand } from '../command-kit/resources/reads.ts';
import { defineCollection, type ResourceCollection } from '../command-kit/resources/resource.ts';
import { editableList, updatableSetting, updateCommand } from '../command-kit/resources/updates.ts';
import { alsoCalled } from '../command-kit/vocabulary.ts';
import {
  EXPORT_SNAPSHOT_CODES,
  READ_CACHE_CODES,
  REPLICATION_TRANSFER_CODES,
  wordForCode,
} from '../hid/api/file/codes.ts';
import { type Export, exportApi, withoutSlash } from '../hid/api/file/exports.ts';
import { EXPORT } from '../inventory/kinds/file-storage.ts';
import { facts } from '../text/document.ts';
import { Refusal } from '../text/refusal.ts';
import { code, say } from '../text/rich-text.ts';
import { isSameName, joinWords } from '../text/words.ts';

const settingsOf = (each: Partial<Export>) => ({
  Folder: each.path,
  Clients: describeClients(each.access),
  Snapshots: wordForCode(EXPORT_SNAPSHOT_CODES, each.snapshots),
  'Read cache': wordForCode(READ_CACHE_CODES, each.readCache),
  'Transfer to replica': wordForCode(REPLICATION_TRANSFER_CODES, each.transfer),
});

const presented = defineCollection('export', EXPORT, {
  columns: { Name: (each) => each.name },
  facts: settingsOf,
  identity: accessPointIdentity,
  next: (key) => [{ label: 'Update', line: `export update ${key}` }],
});

const byName = resourceField(EXPORT, { label: 'Export', hint: 'Its name or id.' });
const slashOrNot: Field<Export> = { ...byName, read: (words, scope) => byName.read(words.map(withoutSlash), scope) };
const nfsExports: ResourceCollection<Export> = {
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

export const EXPORT_COMMANDS = alsoCalled(
  ['nfs', 'nfs-export'],
  [
    listCommandWithLookups(nfsExports, {
      summary: 'List the NFS exports, and their mount paths',
      empty: say`Create one on a mounted file system with ${commandToRun('export create')}.`,
      columns: async (scope) => ({
        ...(await accessPointLocationColumns(scope)),
        Folder: (each) => each.path,
        Clients: (each) => describeClients(each.access),
      }),
    }),

    showCommand(nfsExports, { summary: 'Show an NFS export', example: 'builds', more: mountLocationFacts }),

    createCommand(nfsExports, 'create', {
      summary: 'Create an NFS export',
      example: 'data --filesystem projects --path /data --clients 192.0.2.0/24(rw)',
      roles: ['storage'],
      risk: 'change',
      fields: {
        name: positional(fileNameField({ label: 'Name', hint: 'Clients mount it as address:/name.' }, 80)),
        filesystem: withPrepositions(servedFileSystemField, 'on', 'in', 'from'),
        path: optional(path),
        clients: optional(clientsField),
        snapshots: inAdvancedSection(optional(snapshots)),
        readCache: inAdvancedSection(optional(readCache)),
        transfer: inAdvancedSection(optional(replicationTransferField)),
        ensurePath: inAdvancedSection(
          optional(onOffField({ label: 'Ensure path', hint: 'Have HID see that the folder exists. On if left out.' })),
        ),
        overlap: inAdvancedSection(
          toggleField({ label: 'Overlap', hint: "Let it hold, or lie inside, another export's folder." }),
        ),
      },
      isNamed: (each, name) => isSameName(each.name, withoutSlash(name)),
      async plan({ filesystem, clients, ensurePath = true, ...given }, _homeIds, scope) {
        const evs = await requireServingEvs(filesystem, scope);
        const overlapped = (await listOnParent(EXPORT, scope, evs.clusterId, evs.id)).filter(
          (other) => other.fileSystemId === filesystem.id && overlapping(other.path, given.path ?? '/'),
        );
        const others = joinWords(sortedDisplayNames(EXPORT, overlapped));
        if (others && !given.overlap)
          throw new Refusal(
            say`Its folder overlaps that of ${others}. Give another ${code('--path')}, or add ${code('--overlap')}.`,
            'path',
          );
        const wanted = { ...given, ensurePath, access: clients, fileSystemId: filesystem.id };
        const { basis, resources } = bindPlanToFileSystem(filesystem);
        const exposure = await exposureOfSharingFolder(
          { fileSystem: filesystem, path: given.path, mustExist: !ensurePath },
          scope,
        );
        return {
          ...exposure,
          name: given.name,
          write: exportApi.create(evs.clusterId, evs.id, wanted),
          parts: [
            facts({
              'File system': filesystem.label,
              ...settingsOf(wanted),
              Folder: given.path ?? 'all of it',
              'Ensure path': ensurePath ? undefined : 'off',
              Overlaps: others,
            }),
            ...exposure.parts,
            ...openClientsWarning(clients),
          ],
          basis: { ...basis, ...exposure.basis, 'What it overlaps': others },
          resources,
        };
      },
      report: mountInstructions,
    }),

    updateCommand(withFileSystemName(nfsExports), 'update', {
      summary: "Change an NFS export's settings",
      example: 'builds --clients 192.0.2.0/24(ro)',
      roles: ['storage'],
      risk: 'guarded',
      settings: {
        filesystem: fileSystemSetting<Export>(),
        path: updatableSetting(path, (each) => each.path),
        clients: editableList(
          CLIENT_LIST,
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
          ...(await describeAccessChanges(each, { filesystem, path, clients }, scope)),
        };
      },
    }),

    resourceChangeCommand({ ...nfsExports, checkWith: 'list' }, 'delete', {
      summary: 'Delete an NFS export. Its files stay',
      example: 'builds',
      roles: ['storage'],
      risk: 'guarded',
      plan: async (each, _values, scope) => ({
        write: exportApi.remove(each),
        parts: await describeAccessPointRemoval(each, scope),
      }),
    }),
  ],
);
