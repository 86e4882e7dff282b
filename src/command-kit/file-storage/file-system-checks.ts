import type { FileSystem } from '../../hid/api/file/file-systems.ts';
import { FILE_POOL, FILE_SYSTEM } from '../../inventory/kinds/file-storage.ts';
import { warning } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { say } from '../../text/rich-text.ts';
import type { CommandScope } from '../context.ts';
import { type DependentAccessPoints, describeSharesAtStake } from './dependent-shares.ts';
import { requireFilePoolAccessAllowed } from './file-pools.ts';
import { listOnParent } from './related-resources.ts';
import { commandToRun, nameToType, refusalWithRemedy } from './wording.ts';

export const fileSystemCommandLine = (verb: string, fileSystem: FileSystem) =>
  `filesystem ${verb} ${nameToType(FILE_SYSTEM, fileSystem)}`;

export function requireUnmounted(fileSystem: FileSystem, dependants: DependentAccessPoints): void {
  if (fileSystem.status !== 'Mounted') return;
  const unmount = commandToRun(fileSystemCommandLine('unmount', fileSystem));
  throw new Refusal(
    say`File system ${fileSystem.label} is mounted. Unmount it first: ${unmount}.${describeSharesAtStake(dependants)}`,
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

export async function requireItsFilePoolAccessAllowed(
  { clusterId, poolId }: FileSystem,
  scope: CommandScope,
): Promise<void> {
  const pool = (await listOnParent(FILE_POOL, scope, clusterId)).find(({ id }) => id === poolId);
  if (pool) await requireFilePoolAccessAllowed(pool, scope);
}

export const dataLossWarning = ({ label }: FileSystem) =>
  warning(`Every file and snapshot in ${label} is destroyed. This cannot be undone.`);
