import { facts, type Part, paragraph, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { code, say } from '../../basics/text.ts';
import type { AccessPoint } from '../../hid/api/file/access-points.ts';
import { TRANSFER } from '../../hid/api/file/codes.ts';
import type { FileSystem } from '../../hid/api/file/file-systems.ts';
import { EVS, FILE_SYSTEM } from '../../inventory/file-kinds.ts';
import { nameOf, resourceOf } from '../../inventory/kinds.ts';
import type { Scope } from '../context.ts';
import { alsoCalled, type Field } from '../fields/field.ts';
import { choice, multiline } from '../fields/plain.ts';
import { reference } from '../fields/references.ts';
import type { Effect } from '../resources/changes.ts';
import type { Resource } from '../resources/resource.ts';
import { setting } from '../resources/updates.ts';
import { requireEnabled } from './evs.ts';
import { folderExposure } from './file-exposure.ts';
import { requireMounted } from './filesystem-changes.ts';
import { allOn, indexOf } from './neighbours.ts';
import { openClientsWarning } from './open-clients.ts';
import { mountPath } from './outage.ts';
import { fileText } from './wording.ts';

// What the commands for SMB shares and NFS exports have in common.

const anyFileSystem = reference(FILE_SYSTEM, { label: 'File system' }, ({ status }) => status !== 'Unmounted');

/** Only a file system's own EVS can give it out, so naming the one settles the other. */
export const servedFileSystem: Field<FileSystem> = alsoCalled(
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

export const folder = (example: string) =>
  fileText({ label: 'Folder', hint: 'The path within the file system.', example }, 255, 'path');

export const clients = alsoCalled(
  multiline(
    { label: 'Clients', hint: "Who may connect, in the cluster's own syntax.", example: '192.0.2.0/24(rw)' },
    5957,
  ),
  'access',
);

export const transfer = choice(
  { label: 'Transfer to replica', hint: 'When a replication target takes it over.' },
  TRANSFER,
);

export const clientsOf = (access: string | undefined): string => access?.replace(/\s*\n\s*/g, ', ') || 'not restricted';

/** A share or export together with its file system, which it knows only by id. */
type Placed<T> = T & { fileSystem: FileSystem };

/** The resource as an update needs it, to show the file system by name before and after. */
export function placed<T extends AccessPoint>(resource: Resource<T>): Resource<Placed<T>> {
  return {
    ...resource,
    async locate(scope) {
      const { item, ...subject } = await resource.locate(scope);
      const fileSystem = (await allOn(FILE_SYSTEM, scope, item.clusterId)).find(({ id }) => id === item.fileSystemId);
      if (!fileSystem) throw new Refusal(`HID does not list the file system of ${subject.title}.`);
      return { ...subject, item: { ...item, fileSystem } };
    },
  };
}

/** Taken from the cluster's list, as `placed` takes it, so that naming the present one is seen to change nothing. */
export const fileSystemSetting = <T extends AccessPoint>() =>
  setting<Placed<T>, FileSystem>(
    {
      ...servedFileSystem,
      async read(words, scope) {
        const named = await servedFileSystem.read(words, scope);
        return (await allOn(FILE_SYSTEM, scope, named.clusterId)).find(({ id }) => id === named.id) ?? named;
      },
    },
    (point) => point.fileSystem,
    (fileSystem) => [nameOf(FILE_SYSTEM, fileSystem)],
  );

const MOVED = warning('Clients will find other files at the same mount path, and may have to mount it again.');

/** What an update changes about who reaches which files. */
export async function accessChanges(
  point: Placed<AccessPoint>,
  {
    filesystem,
    path,
    clients,
  }: { filesystem: FileSystem | undefined; path: string | undefined; clients: string | undefined },
  scope: Scope,
): Promise<Omit<Effect, 'write'>> {
  const open = openClientsWarning(clients ?? point.access);
  if (!filesystem && !path) return { parts: clients === undefined ? [] : open };
  const folder = { fileSystem: filesystem ?? point.fileSystem, path: path ?? point.path, moving: point };
  const exposure = await folderExposure(folder, scope);
  return { ...exposure, parts: [MOVED, ...exposure.parts, ...open] };
}

/** Refuses unless the file system is mounted on an EVS that is enabled. It gives that EVS. */
export async function requireServing(fileSystem: FileSystem, { finder }: Scope) {
  const evs = await finder.chosen(EVS);
  requireEnabled(evs);
  requireMounted(fileSystem);
  return evs;
}

export const boundTo = (fileSystem: FileSystem): Pick<Effect, 'basis' | 'resources'> => ({
  basis: { 'Its file system': fileSystem.label },
  resources: [resourceOf(FILE_SYSTEM, fileSystem)],
});

export const identityOf = (point: AccessPoint) => ({
  'The name': point.name,
  'The file system': point.fileSystemId,
  'The folder': point.path,
});

export async function placeColumns(scope: Scope) {
  const [servers, fileSystems] = await Promise.all([indexOf(EVS, scope), indexOf(FILE_SYSTEM, scope)]);
  return {
    'Mount path': (point: AccessPoint) => mountPath(point, servers.find(point.clusterId, point.evsId)),
    'File system': (point: AccessPoint) => fileSystems.name(point.clusterId, point.fileSystemId),
    EVS: (point: AccessPoint) => servers.name(point.clusterId, point.evsId),
  };
}

/** Where it is, and how a client reaches it. */
export async function whereToMount(point: AccessPoint, scope: Scope): Promise<Part[]> {
  const place = await placeColumns(scope);
  const path = place['Mount path'](point);
  return [
    facts({ 'Mount path': path && [code(path)], 'File system': place['File system'](point), EVS: place.EVS(point) }),
    ...(point.message ? [warning(`The cluster says: ${point.message}`)] : []),
  ];
}

export async function howToMount(point: AccessPoint, scope: Scope): Promise<Part[]> {
  const path = (await placeColumns(scope))['Mount path'](point);
  const quoted = path && (/^[\w.:/\\-]+$/.test(path) ? path : `"${path}"`);
  const line = point.protocol === 'NFS' ? `mount -t nfs ${quoted} /mnt` : `net use * ${quoted}`;
  return [...(await whereToMount(point, scope)), ...(path ? [paragraph(say`On a client: ${code(line)}`)] : [])];
}

export const withdrawal = async (point: AccessPoint, scope: Scope): Promise<Part[]> => [
  ...(await whereToMount(point, scope)),
  warning('It goes offline, and clients that have it mounted lose it. Its files stay in the file system.'),
];
