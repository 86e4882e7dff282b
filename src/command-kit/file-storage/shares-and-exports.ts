import type { AccessPoint } from '../../hid/api/file/access-points.ts';
import { REPLICATION_TRANSFER_CODES } from '../../hid/api/file/codes.ts';
import type { FileSystem } from '../../hid/api/file/file-systems.ts';
import { EVS, FILE_SYSTEM } from '../../inventory/kinds/file-storage.ts';
import { displayName, resourceId } from '../../inventory/kinds/kind.ts';
import { type DocumentPart, facts, paragraph, warning } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { code, say } from '../../text/rich-text.ts';
import type { CommandScope } from '../context.ts';
import { choiceField, multiline } from '../fields/basic.ts';
import { type Field, withAliases } from '../fields/field.ts';
import { resourceField } from '../fields/references.ts';
import type { PlannedEffect } from '../resources/changes.ts';
import type { Resource } from '../resources/resource.ts';
import { updatableSetting } from '../resources/updates.ts';
import { mountPath } from './dependent-shares.ts';
import { requireEvsEnabled } from './evs-checks.ts';
import { exposureOfSharingFolder } from './file-exposure.ts';
import { requireMounted } from './file-system-checks.ts';
import { openClientsWarning } from './open-to-every-client.ts';
import { indexResourcesById, listOnParent } from './related-resources.ts';
import { fileNameField } from './wording.ts';

// What the commands for SMB shares and NFS exports have in common.

const anyFileSystem = resourceField(
  FILE_SYSTEM,
  { label: 'File system', hint: 'The one that holds its files. It must be mounted.' },
  ({ status }) => status !== 'Unmounted',
);

/** Only a file system's own EVS can give it out, so naming the one settles the other. */
export const servedFileSystemField: Field<FileSystem> = withAliases(
  {
    ...anyFileSystem,
    async read(words, scope) {
      const fileSystem = await anyFileSystem.read(words, scope);
      const { label, clusterId, evsId, evsName } = fileSystem;
      if (evsId === undefined) throw new Refusal(`File system ${label} is on no EVS.`);
      const [, named = evsId] = scope.finder.settled(EVS) ?? [];
      if (named !== evsId) {
        const other = (await scope.finder.chosen(EVS)).name;
        throw new Refusal(`File system ${label} is on EVS ${evsName || evsId}, so ${other} cannot give it out.`);
      }
      scope.finder.settleIds(EVS, [clusterId, evsId]);
      return fileSystem;
    },
  },
  'fs',
);

export const folderField = (example: string) =>
  fileNameField({ label: 'Folder', hint: 'The path within the file system.', example }, 255, 'path');

export const clientsField = withAliases(
  multiline(
    { label: 'Clients', hint: "Who may connect, in the cluster's own syntax.", example: '192.0.2.0/24(rw)' },
    5957,
  ),
  'access',
);

export const replicationTransferField = choiceField(
  { label: 'Transfer to replica', hint: 'When a replication target takes it over.' },
  REPLICATION_TRANSFER_CODES,
);

export const describeClients = (access: string | undefined): string =>
  access?.replace(/\s*\n\s*/g, ', ') || 'not restricted';

/** A share or export together with its file system, which it knows only by id. */
type Placed<T> = T & { fileSystem: FileSystem };

/** The resource as an update needs it, to show the file system by name before and after. */
export function withFileSystemName<T extends AccessPoint>(resource: Resource<T>): Resource<Placed<T>> {
  return {
    ...resource,
    async locate(scope) {
      const { item, ...subject } = await resource.locate(scope);
      const fileSystem = (await listOnParent(FILE_SYSTEM, scope, item.clusterId)).find(
        ({ id }) => id === item.fileSystemId,
      );
      if (!fileSystem) throw new Refusal(`HID does not list the file system of ${subject.title}.`);
      return { ...subject, item: { ...item, fileSystem } };
    },
  };
}

/** Taken from the cluster's list, as in `withFileSystemName`, so that naming the present one is seen to change nothing. */
export const fileSystemSetting = <T extends AccessPoint>() =>
  updatableSetting<Placed<T>, FileSystem>(
    {
      ...servedFileSystemField,
      async read(words, scope) {
        const named = await servedFileSystemField.read(words, scope);
        return (await listOnParent(FILE_SYSTEM, scope, named.clusterId)).find(({ id }) => id === named.id) ?? named;
      },
    },
    (point) => point.fileSystem,
    (fileSystem) => [displayName(FILE_SYSTEM, fileSystem)],
  );

const MOVED = warning('Clients will find other files at the same mount path, and may have to mount it again.');

/** What an update changes about who reaches which files. */
export async function describeAccessChanges(
  point: Placed<AccessPoint>,
  {
    filesystem,
    path,
    clients,
  }: { filesystem: FileSystem | undefined; path: string | undefined; clients: string | undefined },
  scope: CommandScope,
): Promise<Omit<PlannedEffect, 'write'>> {
  const open = openClientsWarning(clients ?? point.access);
  if (!filesystem && !path) return { parts: clients === undefined ? [] : open };
  const folder = { fileSystem: filesystem ?? point.fileSystem, path: path ?? point.path, moving: point };
  const exposure = await exposureOfSharingFolder(folder, scope);
  return { ...exposure, parts: [MOVED, ...exposure.parts, ...open] };
}

/** Refuses unless the file system is mounted on an EVS that is enabled. It gives that EVS. */
export async function requireServingEvs(fileSystem: FileSystem, { finder }: CommandScope) {
  const evs = await finder.chosen(EVS);
  requireEvsEnabled(evs);
  requireMounted(fileSystem);
  return evs;
}

export const bindPlanToFileSystem = (fileSystem: FileSystem): Pick<PlannedEffect, 'basis' | 'resources'> => ({
  basis: { 'Its file system': fileSystem.label },
  resources: [resourceId(FILE_SYSTEM, fileSystem)],
});

export const accessPointIdentity = (point: AccessPoint) => ({
  'The name': point.name,
  'The file system': point.fileSystemId,
  'The folder': point.path,
});

export async function accessPointLocationColumns(scope: CommandScope) {
  const [servers, fileSystems] = await Promise.all([
    indexResourcesById(EVS, scope),
    indexResourcesById(FILE_SYSTEM, scope),
  ]);
  return {
    'Mount path': (point: AccessPoint) => mountPath(point, servers.find(point.clusterId, point.evsId)),
    'File system': (point: AccessPoint) => fileSystems.name(point.clusterId, point.fileSystemId),
    EVS: (point: AccessPoint) => servers.name(point.clusterId, point.evsId),
  };
}

/** Where it is, and how a client reaches it. */
export async function mountLocationFacts(point: AccessPoint, scope: CommandScope): Promise<DocumentPart[]> {
  const place = await accessPointLocationColumns(scope);
  const path = place['Mount path'](point);
  return [
    facts({ 'Mount path': path && [code(path)], 'File system': place['File system'](point), EVS: place.EVS(point) }),
    ...(point.message ? [warning(`The cluster says: ${point.message}`)] : []),
  ];
}

export async function mountInstructions(point: AccessPoint, scope: CommandScope): Promise<DocumentPart[]> {
  const path = (await accessPointLocationColumns(scope))['Mount path'](point);
  const quoted = path && (/^[\w.:/\\-]+$/.test(path) ? path : `"${path}"`);
  const line = point.protocol === 'NFS' ? `mount -t nfs ${quoted} /mnt` : `net use * ${quoted}`;
  return [...(await mountLocationFacts(point, scope)), ...(path ? [paragraph(say`On a client: ${code(line)}`)] : [])];
}

export const describeAccessPointRemoval = async (point: AccessPoint, scope: CommandScope): Promise<DocumentPart[]> => [
  ...(await mountLocationFacts(point, scope)),
  warning('It goes offline, and clients that have it mounted lose it. Its files stay in the file system.'),
];
