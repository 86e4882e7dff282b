import { facts } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { code, say } from '../../basics/text.ts';
import { listOf, sameWord } from '../../basics/words.ts';
import { EXPORT_SNAPSHOTS, READ_CACHE, TRANSFER, wordFor } from '../../hid/api/file/codes.ts';
import { type Export, exportApi, withoutSlash } from '../../hid/api/file/exports.ts';
import { EXPORT } from '../../inventory/file-kinds.ts';
import { advanced, type Field, optional, target } from '../fields/field.ts';
import { choice, onOrOff, toggle } from '../fields/plain.ts';
import { reference } from '../fields/references.ts';
import { actOn, makeNew } from '../resources/changes.ts';
import { showCommand } from '../resources/reads.ts';
import { type Collection, collection } from '../resources/resource.ts';
import { setting, updateOf } from '../resources/updates.ts';
import {
  accessChanges,
  boundTo,
  clients,
  clientsOf,
  fileSystemSetting,
  folder,
  howToMount,
  identityOf,
  placeColumns,
  placed,
  requireServing,
  servedFileSystem,
  transfer,
  whereToMount,
  withdrawal,
} from './access-point.ts';
import { folderExposure } from './file-exposure.ts';
import { allOn, joinedList, namesOf } from './neighbours.ts';
import { openClientsWarning } from './open-clients.ts';
import { fileText, run } from './wording.ts';

const settingsOf = (each: Partial<Export>) => ({
  Folder: each.path,
  Clients: clientsOf(each.access),
  Snapshots: wordFor(EXPORT_SNAPSHOTS, each.snapshots),
  'Read cache': wordFor(READ_CACHE, each.readCache),
  'Transfer to replica': wordFor(TRANSFER, each.transfer),
});

const presented = collection('export', EXPORT, {
  columns: { Name: (each) => each.name },
  facts: settingsOf,
  identity: identityOf,
  next: (key) => [{ label: 'Update', line: `export update ${key}` }],
});

const byName = reference(EXPORT, { label: 'Export', hint: 'Its name or id.' });
const slashOrNot: Field<Export> = { ...byName, read: (words, scope) => byName.read(words.map(withoutSlash), scope) };
const nfsExports: Collection<Export> = { ...presented, fields: { ...presented.fields, export: target(slashOrNot) } };

const path = folder('/builds');
const snapshots = choice({ label: 'Snapshots' }, EXPORT_SNAPSHOTS);
const readCache = choice({ label: 'Read cache', hint: 'Lets the cluster cache its files locally.' }, READ_CACHE);

/** HID's own rule, which compares only exports, and their paths as they are spelt. */
function overlapping(one: string, other: string): boolean {
  const [a = '', b = ''] = [one, other].map((each) => `/${each}/`.replace(/\/+/g, '/'));
  return a.startsWith(b) || b.startsWith(a);
}

export const EXPORT_COMMANDS = [
  joinedList(nfsExports, {
    summary: 'List the NFS exports, and their mount paths',
    empty: say`Create one on a mounted file system with ${run('export create')}.`,
    columns: async (scope) => ({
      ...(await placeColumns(scope)),
      Folder: (each) => each.path,
      Clients: (each) => clientsOf(each.access),
    }),
  }),

  showCommand(nfsExports, { summary: 'Show an NFS export', example: 'builds', more: whereToMount }),

  makeNew(nfsExports, 'create', {
    summary: 'Create an NFS export',
    example: 'data --filesystem projects --path /data --clients 192.0.2.0/24(rw)',
    roles: ['storage'],
    risk: 'change',
    fields: {
      name: target(fileText({ label: 'Name', hint: 'Clients mount it as address:/name.' }, 80)),
      filesystem: servedFileSystem,
      path: optional(path),
      clients: optional(clients),
      snapshots: advanced(optional(snapshots)),
      readCache: advanced(optional(readCache)),
      transfer: advanced(optional(transfer)),
      ensurePath: advanced(
        optional(onOrOff({ label: 'Ensure path', hint: 'Have HID see that the folder exists. On if left out.' })),
      ),
      overlap: advanced(toggle({ label: 'Overlap', hint: "Let it hold, or lie inside, another export's folder." })),
    },
    isNamed: (each, name) => sameWord(each.name, withoutSlash(name)),
    async plan({ filesystem, clients, ensurePath = true, ...given }, _homeIds, scope) {
      const evs = await requireServing(filesystem, scope);
      const overlapped = (await allOn(EXPORT, scope, evs.clusterId, evs.id)).filter(
        (other) => other.fileSystemId === filesystem.id && overlapping(other.path, given.path ?? '/'),
      );
      const others = listOf(namesOf(EXPORT, overlapped));
      if (others && !given.overlap)
        throw new Refusal(
          say`Its folder overlaps that of ${others}. Give another ${code('--path')}, or add ${code('--overlap')}.`,
          'path',
        );
      const wanted = { ...given, ensurePath, access: clients, fileSystemId: filesystem.id };
      const { basis, resources } = boundTo(filesystem);
      const exposure = await folderExposure(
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
    report: howToMount,
  }),

  updateOf(placed(nfsExports), 'update', {
    summary: "Change an NFS export's settings",
    example: 'builds --clients 192.0.2.0/24(ro)',
    roles: ['storage'],
    risk: 'guarded',
    settings: {
      filesystem: fileSystemSetting<Export>(),
      path: setting(path, (each) => each.path),
      clients: setting(clients, (each) => each.access),
      snapshots: setting(snapshots, (each) => each.snapshots),
      readCache: setting(readCache, (each) => each.readCache),
      transfer: setting(transfer, (each) => each.transfer),
    },
    async plan(each, { filesystem, clients, path, ...changed }, scope) {
      const home = filesystem ?? each.fileSystem;
      await requireServing(home, scope);
      return {
        write: exportApi.update(each, { ...changed, access: clients, fileSystemId: home.id, path: path ?? each.path }),
        ...(await accessChanges(each, { filesystem, path, clients }, scope)),
      };
    },
  }),

  actOn({ ...nfsExports, checkWith: 'list' }, 'delete', {
    summary: 'Delete an NFS export. Its files stay',
    example: 'builds',
    roles: ['storage'],
    risk: 'guarded',
    plan: async (each, _values, scope) => ({ write: exportApi.remove(each), parts: await withdrawal(each, scope) }),
  }),
];
