import { facts, paragraph } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { say } from '../../basics/text.ts';
import { HOME_DIRECTORIES, OFFLINE_CACHING, SHARE_SNAPSHOTS, TRANSFER, wordFor } from '../../hid/api/file/codes.ts';
import { type Share, shareApi } from '../../hid/api/file/shares.ts';
import { SHARE } from '../../inventory/file-kinds.ts';
import { advanced, clearable, optional, target } from '../fields/field.ts';
import { choice, phrase } from '../fields/plain.ts';
import { actOn, makeNew } from '../resources/changes.ts';
import { showCommand } from '../resources/reads.ts';
import { collection } from '../resources/resource.ts';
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
import { joinedList } from './neighbours.ts';
import { openClientsWarning } from './open-clients.ts';
import { fileText, run, typed } from './wording.ts';

const settingsOf = (share: Partial<Share>) => ({
  Folder: share.path,
  Comment: share.comment,
  Clients: clientsOf(share.access),
  Snapshots: wordFor(SHARE_SNAPSHOTS, share.snapshots),
  'Offline caching': wordFor(OFFLINE_CACHING, share.caching),
  'Home directories': wordFor(HOME_DIRECTORIES, share.homeDirectories),
  'Home directory path': share.homePath,
  'Transfer to replica': wordFor(TRANSFER, share.transfer),
});

export const shares = collection('share', SHARE, {
  columns: { Name: (share) => share.name },
  facts: settingsOf,
  identity: identityOf,
  next: (key) => [
    { label: 'Who has access', line: `share-access list ${key}` },
    { label: 'Update', line: `share update ${key}` },
  ],
});

const path = folder('\\engineering');
const comment = phrase({ label: 'Comment' }, 255);
const snapshots = choice(
  { label: 'Snapshots', hint: 'Hidden ones can still be opened by their path. Denied ones cannot.' },
  SHARE_SNAPSHOTS,
);
const caching = choice(
  {
    label: 'Offline caching',
    hint: 'What clients keep for use offline: what the user picks, all files, all programs, or nothing.',
  },
  OFFLINE_CACHING,
);
const homeDirectories = choice(
  { label: 'Home directories', hint: 'Makes a folder for each user, named by Active Directory or after the user.' },
  HOME_DIRECTORIES,
);

export const SHARE_COMMANDS = [
  joinedList(shares, {
    summary: 'List the SMB shares, and their mount paths',
    empty: say`Create one on a mounted file system with ${run('share create')}.`,
    columns: async (scope) => ({
      ...(await placeColumns(scope)),
      Folder: (share) => share.path,
      Comment: (share) => share.comment,
    }),
  }),

  showCommand(shares, { summary: 'Show an SMB share', example: 'engineering', more: whereToMount }),

  makeNew(shares, 'create', {
    summary: 'Create an SMB share',
    example: 'designs --filesystem projects --path \\designs',
    roles: ['storage'],
    risk: 'change',
    fields: {
      name: target(fileText({ label: 'Name' }, 80)),
      filesystem: servedFileSystem,
      path: optional(path),
      comment: optional(comment),
      clients: optional(clients),
      snapshots: advanced(optional(snapshots)),
      caching: advanced(optional(caching)),
      homeDirectories: advanced(optional(homeDirectories)),
      homePath: advanced(optional(fileText({ label: 'Home directory path' }, 127, 'path'))),
      transfer: advanced(optional(transfer)),
    },
    async plan({ filesystem, clients, ...given }, _homeIds, scope) {
      const evs = await requireServing(filesystem, scope);
      if (given.homePath && given.homeDirectories === HOME_DIRECTORIES['active-directory'])
        throw new Refusal('Active Directory gives each home directory its path, so leave this out.', 'homePath');
      const wanted = { ...given, access: clients, fileSystemId: filesystem.id };
      const { basis, resources } = boundTo(filesystem);
      const exposure = await folderExposure({ fileSystem: filesystem, path: given.path }, scope);
      return {
        ...exposure,
        name: given.name,
        write: shareApi.create(evs.clusterId, evs.id, wanted),
        parts: [
          facts({ 'File system': filesystem.label, ...settingsOf(wanted), Folder: given.path ?? 'all of it' }),
          ...exposure.parts,
          ...openClientsWarning(clients),
        ],
        basis: { ...basis, ...exposure.basis },
        resources,
      };
    },
    report: async (share, scope) => [
      ...(await howToMount(share, scope)),
      paragraph(say`See who may open it with ${run(`share-access list ${typed(SHARE, share)}`)}.`),
    ],
  }),

  updateOf(placed(shares), 'update', {
    summary: "Change an SMB share's settings",
    example: 'engineering --snapshots hidden',
    roles: ['storage'],
    risk: 'guarded',
    settings: {
      filesystem: fileSystemSetting<Share>(),
      path: setting(path, (share) => share.path),
      comment: setting(clearable(comment), (share) => share.comment),
      clients: setting(clients, (share) => share.access),
      snapshots: setting(snapshots, (share) => share.snapshots),
      caching: setting(caching, (share) => share.caching),
      homeDirectories: setting(homeDirectories, (share) => share.homeDirectories),
      transfer: setting(transfer, (share) => share.transfer),
    },
    async plan(share, { filesystem, clients, ...changed }, scope) {
      const home = filesystem ?? share.fileSystem;
      await requireServing(home, scope);
      return {
        write: shareApi.update(share, { ...changed, access: clients, fileSystemId: home.id }),
        ...(await accessChanges(share, { filesystem, path: changed.path, clients }, scope)),
      };
    },
  }),

  actOn({ ...shares, checkWith: 'list' }, 'delete', {
    summary: 'Delete an SMB share. Its files stay',
    example: 'homes',
    roles: ['storage'],
    risk: 'guarded',
    plan: async (share, _values, scope) => ({ write: shareApi.remove(share), parts: await withdrawal(share, scope) }),
  }),
];
