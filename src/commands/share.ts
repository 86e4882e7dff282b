import { choiceField, phraseField } from '../command-kit/fields/basic.ts';
import { clearable, inAdvancedSection, optional, positional, withPrepositions } from '../command-kit/fields/field.ts';
import { CLIENT_LIST } from '../command-kit/file-storage/client-list.ts';
import { exposureOfSharingFolder } from '../command-kit/file-storage/file-exposure.ts';
import { openClientsWarning } from '../command-kit/file-storage/open-to-every-client.ts';
import { listCommandWithLookups } from '../command-kit/file-storage/related-resources.ts';
import { shareResource, shareSettingFacts } from '../command-kit/file-storage/share-resource.ts';
import {
  accessPointLocationColumns,
  bindPlanToFileSystem,
  clientsField,
  describeAccessChanges,
  describeAccessPointRemoval,
  fileSystemSetting,
  folderField,
  mountInstructions,
  mountLocationFacts,
  replicationTransferField,
  requireServingEvs,
  servedFileSystemField,
  withFileSystemName,
} from '../command-kit/file-storage/shares-and-exports.ts';
import { commandToRun, fileNameField, nameToType } from '../command-kit/file-storage/wording.ts';
import { createCommand, resourceChangeCommand } from '../command-kit/resources/changes.ts';
import { showCommand } from '../command-kit/resources/reads.ts';
import { editableList, updatableSetting, updateCommand } from '../command-kit/resources/updates.ts';
import { alsoCalled } from '../command-kit/vocabulary.ts';
import { HOME_DIRECTORY_CODES, OFFLINE_CACHING_CODES, SHARE_SNAPSHOT_CODES } from '../hid/api/file/codes.ts';
import { type Share, shareApi } from '../hid/api/file/shares.ts';
import { SHARE } from '../inventory/kinds/file-storage.ts';
import { facts, paragraph } from '../text/document.ts';
import { Refusal } from '../text/refusal.ts';
import { say } from '../text/rich-text.ts';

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

export const SHARE_COMMANDS = alsoCalled(
  ['smb', 'cifs', 'smb-share', 'cifs-share'],
  [
    listCommandWithLookups(shareResource, {
      summary: 'List the SMB shares, and their mount paths',
      empty: say`Create one on a mounted file system with ${commandToRun('share create')}.`,
      columns: async (scope) => ({
        ...(await accessPointLocationColumns(scope)),
        Folder: (share) => share.path,
        Comment: (share) => share.comment,
      }),
    }),

    showCommand(shareResource, { summary: 'Show an SMB share', example: 'engineering', more: mountLocationFacts }),

    createCommand(shareResource, 'create', {
      summary: 'Create an SMB share',
      example: 'designs --filesystem projects --path \\designs',
      roles: ['storage'],
      risk: 'change',
      fields: {
        name: positional(fileNameField({ label: 'Name', hint: 'Clients open it as \\\\address\\name.' }, 80)),
        filesystem: withPrepositions(servedFileSystemField, 'on', 'in', 'from'),
        path: optional(path),
        comment: optional(comment),
        clients: optional(clientsField),
        snapshots: inAdvancedSection(optional(snapshots)),
        caching: inAdvancedSection(optional(caching)),
        homeDirectories: inAdvancedSection(optional(homeDirectories)),
        homePath: inAdvancedSection(
          optional(
            fileNameField(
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
        const { basis, resources } = bindPlanToFileSystem(filesystem);
        const exposure = await exposureOfSharingFolder({ fileSystem: filesystem, path: given.path }, scope);
        return {
          ...exposure,
          name: given.name,
          write: shareApi.create(evs.clusterId, evs.id, wanted),
          parts: [
            facts({ 'File system': filesystem.label, ...shareSettingFacts(wanted), Folder: given.path ?? 'all of it' }),
            ...exposure.parts,
            ...openClientsWarning(clients),
          ],
          basis: { ...basis, ...exposure.basis },
          resources,
        };
      },
      report: async (share, scope) => [
        ...(await mountInstructions(share, scope)),
        paragraph(say`See who may open it with ${commandToRun(`share-access list ${nameToType(SHARE, share)}`)}.`),
      ],
    }),

    updateCommand(withFileSystemName(shareResource), 'update', {
      summary: "Change an SMB share's settings",
      example: 'engineering --snapshots hidden',
      roles: ['storage'],
      risk: 'guarded',
      settings: {
        filesystem: fileSystemSetting<Share>(),
        path: updatableSetting(path, (share) => share.path),
        comment: updatableSetting(clearable(comment), (share) => share.comment),
        clients: editableList(
          CLIENT_LIST,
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
          ...(await describeAccessChanges(share, { filesystem, path: changed.path, clients }, scope)),
        };
      },
    }),

    resourceChangeCommand({ ...shareResource, checkWith: 'list' }, 'delete', {
      summary: 'Delete an SMB share. Its files stay',
      example: 'homes',
      roles: ['storage'],
      risk: 'guarded',
      plan: async (share, _values, scope) => ({
        write: shareApi.remove(share),
        parts: await describeAccessPointRemoval(share, scope),
      }),
    }),
  ],
);
