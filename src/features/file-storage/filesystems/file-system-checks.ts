import type { CommandScope } from '../../../command-kit/context.ts';
import type { Evs } from '../../../hid/api/file-storage/evs.ts';
import type { FileSystem } from '../../../hid/api/file-storage/file-systems.ts';
import { EVS_KIND, FILE_POOL_KIND, FILE_SYSTEM_KIND } from '../../../inventory/kinds/file-storage.ts';
import { warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { type DependentSharesAndExports, describeSharesGoingOffline } from '../dependent-shares.ts';
import { requireFilePoolAccessAllowed } from '../file-pools/file-pools.ts';
import { listResourcesOfParent } from '../related-resources.ts';
import { refusalWithRemedy, typeableNameOf } from '../wording.ts';

export const fileSystemCommandLine = (verb: string, fileSystem: FileSystem) =>
  `filesystem ${verb} ${typeableNameOf(FILE_SYSTEM_KIND, fileSystem)}`;

export function requireUnmounted(fileSystem: FileSystem, dependants: DependentSharesAndExports): void {
  if (fileSystem.status !== 'Mounted') return;
  const unmount = commandToType(fileSystemCommandLine('unmount', fileSystem));
  throw new Refusal(
    richText`File system ${fileSystem.label} is mounted. Unmount it first: ${unmount}.${describeSharesGoingOffline(dependants)}`,
  );
}

export function requireFormatted(fileSystem: FileSystem): void {
  if (fileSystem.status !== 'Unformatted') return;
  throw refusalWithRemedy(
    `File system ${fileSystem.label} is not formatted.`,
    'Format it',
    fileSystemCommandLine('format', fileSystem),
  );
}

export function requireMounted(fileSystem: FileSystem): void {
  requireFormatted(fileSystem);
  if (fileSystem.status !== 'Unmounted') return;
  throw refusalWithRemedy(
    `File system ${fileSystem.label} is not mounted.`,
    'Mount it',
    fileSystemCommandLine('mount', fileSystem),
  );
}

export async function requireAccessToPoolOfFileSystem(
  { clusterId, poolId }: FileSystem,
  scope: CommandScope,
): Promise<void> {
  const pool = (await listResourcesOfParent(FILE_POOL_KIND, scope, clusterId)).find(({ id }) => id === poolId);
  if (pool) await requireFilePoolAccessAllowed(pool, scope);
}

export const dataLossWarning = ({ label }: FileSystem) =>
  warning(`Every file and snapshot in ${label} is destroyed. This cannot be undone.`);

export function requireEvsEnabled(evs: Evs): void {
  if (evs.enabled === false)
    throw refusalWithRemedy(`EVS ${evs.name} is disabled.`, 'Enable it', `evs enable ${typeableNameOf(EVS_KIND, evs)}`);
}
