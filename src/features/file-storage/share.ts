import { choiceField, phraseField } from '../../command-kit/fields/basic.ts';
import {
  clearable,
  inAdvancedSection,
  introducedByPrepositions,
  optional,
  positional,
} from '../../command-kit/fields/field.ts';
import { defineCreateCommand, defineResourceChangeCommand } from '../../command-kit/resources/changes.ts';
import { defineShowCommand } from '../../command-kit/resources/reads.ts';
import { defineUpdateCommand, editableListSetting, updatableSetting } from '../../command-kit/resources/updates.ts';
import { HOME_DIRECTORY_CODES, OFFLINE_CACHING_CODES, SHARE_SNAPSHOT_CODES } from '../../hid/api/file-storage/codes.ts';
import { type SmbShare, shareApi } from '../../hid/api/file-storage/shares.ts';
import { SHARE_KIND } from '../../inventory/kinds/file-storage.ts';
import { factList, paragraph } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { commandToType, richText } from '../../text/rich-text.ts';
import { assessExposureOfSharingFolder } from './approval-for-exposing-files.ts';
import { CLIENT_LIST_SYNTAX, clientsField, newClientsField } from './client-list.ts';
import { readMountInstructions, readMountLocationColumns, readMountLocationFacts } from './mount-paths.ts';
import { openToEveryClientWarning } from './open-to-every-client.ts';
import { defineListCommandWithLookups } from './related-resources.ts';
import {
  describeShareOrExportRemoval,
  folderField,
  planClientAccessWarnings,
  planDependenciesOnFileSystem,
  replicationTransferField,
  requireServingEvs,
  servedFileSystemField,
  updatableFileSystemSetting,
  withFileSystemName,
} from './served-folders.ts';
import { shareResource, shareSettingFacts } from './share-resource.ts';
import { fileStorageNameField, typeableNameOf } from './wording.ts';

const path = folderField('\\engineering');
const comment = phraseField({ label: 'Comment', hint: 'Shown to people who browse the shares.' }, 255);
const snapshots = choiceField(
  { label: 'Snapshots', hint: 'Hidden ones can still be opened by their path. Denied ones cannot.' },
  SHARE_SNAPSHOT_CODES,
);
const caching = choiceField(
  {
    label: 'Offline caching',
    hint: 'What clients keep for use offline: what the user picks, all files, all programs, or nothing.',
  },
  OFFLINE_CACHING_CODES,
);
const homeDirectories = choiceField(
  { label: 'Home directories', hint: 'Makes a folder for each user, named by Active Directory or after the user.' },
  HOME_DIRECTORY_CODES,
);

export const SHARE_COMMANDS = [
  defineListCommandWithLookups(shareResource, {
    summary: 'List the SMB shares, and their mount paths',
    openToRequesters: true,
    empty: richText`Create one on a mounted file system with ${commandToType('share create')}.`,
    columns: async (scope) => ({
      ...(await readMountLocationColumns(scope)),
      Folder: (share) => share.path,
      Comment: (share) => share.comment,
    }),
  }),

  defineShowCommand(shareResource, {
    summary: 'Show an SMB share',
    openToRequesters: true,
    example: 'engineering',
    more: readMountLocationFacts,
  }),

  defineCreateCommand(shareResource, 'create', {
    summary: 'Create an SMB share',
    example: 'designs --filesystem projects --path \\designs',
    roles: ['storage'],
    risk: 'change',
    fields: {
      name: positional(fileStorageNameField({ label: 'Name', hint: 'Clients open it as \\\\address\\name.' }, 80)),
      filesystem: introducedByPrepositions(servedFileSystemField, 'on', 'in', 'from'),
      path: optional(path),
      comment: optional(comment),
      clients: optional(newClientsField),
      snapshots: inAdvancedSection(optional(snapshots)),
      caching: inAdvancedSection(optional(caching)),
      homeDirectories: inAdvancedSection(optional(homeDirectories)),
      homePath: inAdvancedSection(
        optional(
          fileStorageNameField(
            { label: 'Home directory path', hint: "The folder that holds the users' folders." },
            127,
            'path',
          ),
        ),
      ),
      transfer: inAdvancedSection(optional(replicationTransferField)),
    },
    async plan({ filesystem, clients, ...given }, _homeIds, scope) {
      const evs = await requireServingEvs(filesystem, scope);
      if (given.homePath && given.homeDirectories === HOME_DIRECTORY_CODES['active-directory'])
        throw new Refusal('Active Directory gives each home directory its path, so leave this out.', 'homePath');
      const wanted = { ...given, access: clients, fileSystemId: filesystem.id };
      const { basis, resources } = planDependenciesOnFileSystem(filesystem);
      const exposure = await assessExposureOfSharingFolder({ fileSystem: filesystem, path: given.path }, scope);
      return {
        ...exposure,
        name: given.name,
        write: shareApi.create(evs.clusterId, evs.id, wanted),
        parts: [
          factList({
            'File system': filesystem.label,
            ...shareSettingFacts(wanted),
            Folder: given.path ?? 'all of it',
          }),
          ...exposure.parts,
          ...openToEveryClientWarning(clients),
        ],
        basis: { ...basis, ...exposure.basis },
        resources,
      };
    },
    report: async (share, scope) => [
      ...(await readMountInstructions(share, scope)),
      paragraph(
        richText`See who may open it with ${commandToType(`share-access list ${typeableNameOf(SHARE_KIND, share)}`)}.`,
      ),
    ],
  }),

  defineUpdateCommand(withFileSystemName(shareResource), 'update', {
    summary: "Change an SMB share's settings",
    example: 'engineering --snapshots hidden',
    roles: ['storage'],
    risk: 'guarded',
    settings: {
      filesystem: updatableFileSystemSetting<SmbShare>(),
      path: updatableSetting(path, (share) => share.path),
      comment: updatableSetting(clearable(comment), (share) => share.comment),
      clients: editableListSetting(
        CLIENT_LIST_SYNTAX,
        updatableSetting(clientsField, (share) => share.access),
      ),
      snapshots: updatableSetting(snapshots, (share) => share.snapshots),
      caching: updatableSetting(caching, (share) => share.caching),
      homeDirectories: updatableSetting(homeDirectories, (share) => share.homeDirectories),
      transfer: updatableSetting(replicationTransferField, (share) => share.transfer),
    },
    async plan(share, { filesystem, clients, ...changed }, scope) {
      const home = filesystem ?? share.fileSystem;
      await requireServingEvs(home, scope);
      return {
        write: shareApi.update(share, { ...changed, access: clients, fileSystemId: home.id }),
        ...(await planClientAccessWarnings(share, { filesystem, path: changed.path, clients }, scope)),
      };
    },
  }),

  defineResourceChangeCommand({ ...shareResource, checkWith: 'list' }, 'delete', {
    summary: 'Delete an SMB share. Its files stay',
    example: 'homes',
    roles: ['storage'],
    risk: 'guarded',
    plan: async (share, _values, scope) => ({
      write: shareApi.remove(share),
      parts: await describeShareOrExportRemoval(share, scope),
    }),
  }),
];
