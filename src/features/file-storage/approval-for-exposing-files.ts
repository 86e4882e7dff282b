import type { CommandScope } from '../../command-kit/context.ts';
import type { PlannedResourceChange } from '../../command-kit/resources/changes.ts';
import type { FileSystem } from '../../hid/api/file-storage/file-systems.ts';
import type { ShareOrExport } from '../../hid/api/file-storage/share-or-export.ts';
import { paragraph, warning } from '../../text/document.ts';
import { joinAsShortList } from '../../text/words.ts';
import {
  type DependentSharesAndExports,
  readSharesAndExportsOnFileSystems,
  shareAndExportNames,
} from './dependent-shares.ts';

// Whether a change lets clients reach files that exist already. One that may is guarded, and its warnings say why.

type Exposure = Required<Pick<PlannedResourceChange, 'parts' | 'basis' | 'guarded'>> &
  Pick<PlannedResourceChange, 'doubt'>;

/** SMB ignores case and trailing dots, and reaches the same folders as NFS with the other slash. */
function folderNames(path: string): string[] {
  const names: string[] = [];
  for (const typed of path.normalize().toLowerCase().split(/[/\\]/)) {
    const name = typed.replace(/[. ]+$/, '');
    if (typed === '..') names.pop();
    else if (name) names.push(name);
  }
  return names;
}

function isSameOrNested(one: string, other: string): boolean {
  const others = folderNames(other);
  return folderNames(one).every((name, depth) => name === (others[depth] ?? name));
}

/** It gives no amount, as a warning that drifts would make the plan stale. */
function dataWarning({ label, used, live, snapshots }: FileSystem): string | undefined {
  if (used || live || snapshots)
    return `File system ${label} holds data, so its clients may reach files that exist already.`;
  if (used !== undefined) return undefined;
  return `HID does not say whether file system ${label} holds data, so its clients may reach files that exist already.`;
}

interface Folder {
  fileSystem: FileSystem;
  /** The whole file system if left out. */
  path: string | undefined;
  mustExist?: boolean;
  /** The share or export that is being moved to it. */
  moving?: ShareOrExport;
}

/** For giving out a folder. HID cannot look inside one, so only an empty file system proves that it has no files. */
export async function assessExposureOfSharingFolder(
  { fileSystem, path = '/', mustExist, moving }: Folder,
  scope: CommandScope,
): Promise<Exposure> {
  const { points, doubt } = await readSharesAndExportsOnFileSystems(scope, [fileSystem]);
  const others = points.filter(({ protocol, id }) => protocol !== moving?.protocol || id !== moving.id);
  const overlapped = shareAndExportNames({ points: others.filter((other) => isSameOrNested(other.path, path)) });
  const reasons = [
    overlapped.length > 0 &&
      `Its folder overlaps that of ${joinAsShortList(overlapped)}, so its clients may reach the files there.`,
    dataWarning(fileSystem),
    mustExist && folderNames(path).length > 0 && 'Its folder must exist already, so it may hold files.',
  ].filter((reason) => typeof reason === 'string');
  return {
    parts: reasons.map(warning),
    basis: { 'The use of its folder': doubt ? 'unknown' : overlapped.join(', ') },
    guarded: reasons.length > 0 || doubt !== undefined,
    doubt,
  };
}

/**
 * For bringing shares and exports back online. What is offline may be unable to list them, or to count its data. So
 * used space is not consulted, and a list that cannot be read calls for approval without holding the change back.
 */
export function exposureOfBringingOnline(dependants: DependentSharesAndExports): Exposure {
  const { doubt } = dependants;
  const names = shareAndExportNames(dependants);
  const basis = { 'The use of it by shares and exports': doubt ? 'unknown' : names.join(', ') };
  if (doubt) {
    const unknown = warning('It may bring shares and exports online, whose clients could then reach existing files.');
    return { parts: [unknown, paragraph(doubt)], basis, guarded: true };
  }
  if (names.length === 0) return { parts: [], basis, guarded: false };
  const online = warning(`It brings ${joinAsShortList(names)} online, so clients may reach the files there.`);
  return { parts: [online], basis, guarded: true };
}

/** For letting a cluster use the storage under file systems. One that is unmounted stays offline until it is mounted. */
export async function assessExposureOfAllowingDrives(
  fileSystems: FileSystem[],
  scope: CommandScope,
): Promise<Exposure> {
  const mounted = fileSystems.filter(({ status }) => !['Unmounted', 'Unformatted'].includes(status));
  return exposureOfBringingOnline(await readSharesAndExportsOnFileSystems(scope, mounted));
}
