import type { CommandScope } from '../../../command-kit/context.ts';
import { formatOptionalSize, sumOf } from '../../../command-kit/lists.ts';
import { defineCollection } from '../../../command-kit/resources/resource.ts';
import type { Drive } from '../../../hid/api/file-storage/drives.ts';
import type { FilePool } from '../../../hid/api/file-storage/pools.ts';
import { DRIVE_KIND, FILE_POOL_KIND } from '../../../inventory/kinds/file-storage.ts';
import { displayName } from '../../../inventory/kinds/kind.ts';
import { sizeColumn } from '../../../text/columns.ts';
import { Refusal } from '../../../text/refusal.ts';
import { formatSize } from '../../../text/sizes.ts';
import { joinAsShortList } from '../../../text/words.ts';
import { drivesField, planDependenciesOnDrives } from '../drives.ts';
import { readDrivesInFilePool, sortedDisplayNames } from '../related-resources.ts';
import {
  describeFullness,
  describeOptionalBoolean,
  percentUsedColumn,
  refusalWithRemedy,
  typeableNameOf,
} from '../wording.ts';
import { checkDriveUses } from './drive-uses.ts';

export const filePoolResource = defineCollection('file-pool', FILE_POOL_KIND, {
  columns: {
    Name: (pool) => pool.label,
    Status: (pool) => pool.status,
    Size: sizeColumn((pool) => pool.capacity),
    Free: sizeColumn((pool) => pool.free),
    Used: percentUsedColumn(),
    Cluster: (pool) => pool.clusterId,
  },
  facts: (pool) => ({
    Id: pool.id,
    Status: pool.status,
    Type: pool.type,
    Used: describeFullness(pool),
    Free: formatOptionalSize(pool.free),
    'Chunk size': formatOptionalSize(pool.chunkSize),
    'Expands by itself': describeOptionalBoolean(pool.expandsItself, 'yes', 'no'),
    Cluster: pool.clusterId,
  }),
  identity: (pool) => ({ 'The name': pool.label }),
  next: (key) => [
    { label: 'New file system', line: `filesystem create --pool ${key}` },
    { label: 'Expand', line: `file-pool expand ${key}` },
  ],
});

export const freeDrivesField = drivesField(
  ({ allowed, poolId, status }) => allowed !== false && poolId === undefined && status === 'OK',
);

export function requireUsableDrives(chosen: Drive[]): void {
  for (const drive of chosen) {
    const name = `Drive ${displayName(DRIVE_KIND, drive)}`;
    if (drive.poolId !== undefined) throw new Refusal(`${name} is already in a pool.`, 'drives');
    if (drive.status && drive.status !== 'OK')
      throw new Refusal(`${name} is not OK: its status is ${drive.status}.`, 'drives');
  }
  const denied = chosen.filter(({ allowed }) => allowed === false);
  if (denied.length === 0) return;
  const line = `drive allow ${denied.map(({ id }) => id).join(' ')} --cluster ${denied[0]?.clusterId}`;
  throw refusalWithRemedy(
    `Access to ${joinAsShortList(sortedDisplayNames(DRIVE_KIND, denied))} is denied.`,
    'Allow it',
    line,
    'drives',
  );
}

/** A pool does not say whether access to it is allowed. Its drives do. */
export async function requireFilePoolAccessAllowed(pool: FilePool, scope: CommandScope): Promise<void> {
  if ((await readDrivesInFilePool(pool, scope)).every(({ allowed }) => allowed !== false)) return;
  throw refusalWithRemedy(
    `Access to file pool ${pool.label} is denied.`,
    'Allow it',
    `file-pool allow ${typeableNameOf(FILE_POOL_KIND, pool)}`,
  );
}

export async function wouldChangeAccess(allowed: boolean, pool: FilePool, scope: CommandScope): Promise<boolean> {
  const members = await readDrivesInFilePool(pool, scope);
  return members.length === 0 || members.some((drive) => drive.allowed !== allowed);
}

export async function requireAccessNotAlreadySet(allowed: boolean, pool: FilePool, scope: CommandScope): Promise<void> {
  if (await wouldChangeAccess(allowed, pool, scope)) return;
  throw new Refusal(`Access to file pool ${pool.label} is already ${allowed ? 'allowed' : 'denied'}.`);
}

/** Shows and binds the drives that a pool will format, with the uses of the volumes behind them. */
export async function planFormattingDrives(chosen: Drive[], clusterId: string, { reader }: CommandScope) {
  const using = planDependenciesOnDrives(chosen);
  const uses = await checkDriveUses(reader, clusterId, chosen);
  return {
    ...uses,
    parts: [...using.parts, ...uses.parts],
    resources: [...using.resources, ...uses.resources],
    basis: { ...using.basis, ...uses.basis },
  };
}

export const formatTotalDriveSize = (chosen: Drive[]): string => formatSize(sumOf(chosen, (drive) => drive.capacity));
