import type { CommandScope } from '../../command-kit/context.ts';
import { choiceField } from '../../command-kit/fields/basic.ts';
import { type Field, withFlagAliases } from '../../command-kit/fields/field.ts';
import { resourceField } from '../../command-kit/fields/references.ts';
import type { PlannedResourceChange } from '../../command-kit/resources/changes.ts';
import type { ResourceDefinition } from '../../command-kit/resources/resource.ts';
import { updatableSetting } from '../../command-kit/resources/updates.ts';
import { REPLICATION_TRANSFER_CODES } from '../../hid/api/file-storage/codes.ts';
import type { FileSystem } from '../../hid/api/file-storage/file-systems.ts';
import type { ShareOrExport } from '../../hid/api/file-storage/share-or-export.ts';
import { EVS_KIND, FILE_SYSTEM_KIND } from '../../inventory/kinds/file-storage.ts';
import { displayName, resourceId } from '../../inventory/kinds/kind.ts';
import { type DocumentPart, warning } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { assessExposureOfSharingFolder } from './approval-for-exposing-files.ts';
import { requireEvsEnabled, requireMounted } from './filesystems/file-system-checks.ts';
import { readMountLocationFacts } from './mount-paths.ts';
import { openToEveryClientWarning } from './open-to-every-client.ts';
import { listResourcesOfParent } from './related-resources.ts';
import { fileStorageNameField } from './wording.ts';

// What the commands for SMB shares and NFS exports have in common.

const anyFileSystem = resourceField(
  FILE_SYSTEM_KIND,
  { label: 'File system', hint: 'The one that holds its files. It must be mounted.' },
  ({ status }) => status !== 'Unmounted',
);

/** Only a file system's own EVS can give it out, so naming the one settles the other. */
export const servedFileSystemField: Field<FileSystem> = withFlagAliases(
  {
    ...anyFileSystem,
    async read(words, scope) {
      const fileSystem = await anyFileSystem.read(words, scope);
      const { label, clusterId, evsId, evsName } = fileSystem;
      if (evsId === undefined) throw new Refusal(`File system ${label} is on no EVS.`);
      const [, named = evsId] = scope.finder.settled(EVS_KIND) ?? [];
      if (named !== evsId) {
        const other = (await scope.finder.chosen(EVS_KIND)).name;
        throw new Refusal(`File system ${label} is on EVS ${evsName || evsId}, so ${other} cannot give it out.`);
      }
      scope.finder.settleIds(EVS_KIND, [clusterId, evsId]);
      return fileSystem;
    },
  },
  'fs',
);

export const folderField = (example: string) =>
  fileStorageNameField({ label: 'Folder', hint: 'The path within the file system.', example }, 255, 'path');

export const replicationTransferField = choiceField(
  { label: 'Transfer to replica', hint: 'When a replication target takes it over.' },
  REPLICATION_TRANSFER_CODES,
);

export const describeClients = (access: string | undefined): string =>
  access?.replace(/\s*\n\s*/g, ', ') || 'not restricted';

/** A share or export together with its file system, which it knows only by id. */
type Placed<T> = T & { fileSystem: FileSystem };

/** The resource as an update needs it, to show the file system by name before and after. */
export function withFileSystemName<T extends ShareOrExport>(
  resource: ResourceDefinition<T>,
): ResourceDefinition<Placed<T>> {
  return {
    ...resource,
    // A picker's rows do not have their file system.
    kind: undefined,
    async locate(scope) {
      const { item, ...subject } = await resource.locate(scope);
      const fileSystem = (await listResourcesOfParent(FILE_SYSTEM_KIND, scope, item.clusterId)).find(
        ({ id }) => id === item.fileSystemId,
      );
      if (!fileSystem) throw new Refusal(`HID does not list the file system of ${subject.title}.`);
      return { ...subject, item: { ...item, fileSystem } };
    },
  };
}

/** Taken from the cluster's list, as in `withFileSystemName`, so that naming the present one is seen to change nothing. */
export const updatableFileSystemSetting = <T extends ShareOrExport>() =>
  updatableSetting<Placed<T>, FileSystem>(
    {
      ...servedFileSystemField,
      async read(words, scope) {
        const named = await servedFileSystemField.read(words, scope);
        return (
          (await listResourcesOfParent(FILE_SYSTEM_KIND, scope, named.clusterId)).find(({ id }) => id === named.id) ??
          named
        );
      },
    },
    (point) => point.fileSystem,
    (fileSystem) => [displayName(FILE_SYSTEM_KIND, fileSystem)],
  );

const MOVED = warning('Clients will find other files at the same mount path, and may have to mount it again.');

/** What an update changes about who reaches which files. */
export async function planClientAccessWarnings(
  point: Placed<ShareOrExport>,
  {
    filesystem,
    path,
    clients,
  }: { filesystem: FileSystem | undefined; path: string | undefined; clients: string | undefined },
  scope: CommandScope,
): Promise<Omit<PlannedResourceChange, 'write'>> {
  const open = openToEveryClientWarning(clients ?? point.access);
  if (!filesystem && !path) return { parts: clients === undefined ? [] : open };
  const folder = { fileSystem: filesystem ?? point.fileSystem, path: path ?? point.path, moving: point };
  const exposure = await assessExposureOfSharingFolder(folder, scope);
  return { ...exposure, parts: [MOVED, ...exposure.parts, ...open] };
}

/** Refuses unless the file system is mounted on an EVS that is enabled. It gives that EVS. */
export async function requireServingEvs(fileSystem: FileSystem, { finder }: CommandScope) {
  const evs = await finder.chosen(EVS_KIND);
  requireEvsEnabled(evs);
  requireMounted(fileSystem);
  return evs;
}

export const planDependenciesOnFileSystem = (
  fileSystem: FileSystem,
): Pick<PlannedResourceChange, 'basis' | 'resources'> => ({
  basis: { 'Its file system': fileSystem.label },
  resources: [resourceId(FILE_SYSTEM_KIND, fileSystem)],
});

export const shareOrExportIdentityFacts = (point: ShareOrExport) => ({
  'The name': point.name,
  'The file system': point.fileSystemId,
  'The folder': point.path,
});

export const describeShareOrExportRemoval = async (
  point: ShareOrExport,
  scope: CommandScope,
): Promise<DocumentPart[]> => [
  ...(await readMountLocationFacts(point, scope)),
  warning('It goes offline, and clients that have it mounted lose it. Its files stay in the file system.'),
];
