import { facts, paragraph, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { formatSize, GiB, TiB } from '../../basics/sizes.ts';
import { say } from '../../basics/text.ts';
import { listOf } from '../../basics/words.ts';
import type { Drive } from '../../hid/api/file/drives.ts';
import { type FilePool, filePoolApi } from '../../hid/api/file/pools.ts';
import { DRIVE, FILE_POOL, FILE_SYSTEM } from '../../inventory/file-kinds.ts';
import { nameOf } from '../../inventory/kinds.ts';
import type { Scope } from '../context.ts';
import { alsoCalled, target, withDefault } from '../fields/field.ts';
import { size } from '../fields/plain.ts';
import { sizeColumn, sizeOrNothing, sum } from '../listing.ts';
import { actOn, makeNew } from '../resources/changes.ts';
import { listCommand, showCommand } from '../resources/reads.ts';
import { collection } from '../resources/resource.ts';
import { driveList, usingDrives } from './drive.ts';
import { checkDriveUses } from './drive-uses.ts';
import { storageExposure } from './file-exposure.ts';
import { drivesIn, fileSystemsIn, namesOf } from './neighbours.ts';
import { atStake, outage, servedFrom } from './outage.ts';
import { either, fileText, fullness, fullnessColumn, notYet, run, typed } from './wording.ts';

// HID needs a chunk size and suggests none.
const USUAL_CHUNK = 18 * GiB;

const pools = collection('file-pool', FILE_POOL, {
  columns: {
    Name: (pool) => pool.label,
    Status: (pool) => pool.status,
    Size: sizeColumn((pool) => pool.capacity),
    Free: sizeColumn((pool) => pool.free),
    Used: fullnessColumn(),
    Cluster: (pool) => pool.clusterId,
  },
  facts: (pool) => ({
    Id: pool.id,
    Status: pool.status,
    Type: pool.type,
    Used: fullness(pool),
    Free: sizeOrNothing(pool.free),
    'Chunk size': sizeOrNothing(pool.chunkSize),
    'Expands by itself': either(pool.expandsItself, 'yes', 'no'),
    Cluster: pool.clusterId,
  }),
  identity: (pool) => ({ 'The name': pool.label }),
  next: (key) => [
    { label: 'New file system', line: `filesystem create --pool ${key}` },
    { label: 'Expand', line: `file-pool expand ${key}` },
  ],
});

const drives = driveList(({ allowed, poolId, status }) => allowed !== false && poolId === undefined && status === 'OK');

function requireUsable(chosen: Drive[]): void {
  for (const drive of chosen) {
    const name = `Drive ${nameOf(DRIVE, drive)}`;
    if (drive.poolId !== undefined) throw new Refusal(`${name} is already in a pool.`, 'drives');
    if (drive.status && drive.status !== 'OK')
      throw new Refusal(`${name} is not OK: its status is ${drive.status}.`, 'drives');
  }
  const denied = chosen.filter(({ allowed }) => allowed === false);
  if (denied.length === 0) return;
  const line = `drive allow ${denied.map(({ id }) => id).join(' ')} --cluster ${denied[0]?.clusterId}`;
  throw notYet(`Access to ${listOf(namesOf(DRIVE, denied))} is denied.`, 'Allow it', line, 'drives');
}

/** A pool does not say whether access to it is allowed. Its drives do. */
export async function requireAccessible(pool: FilePool, scope: Scope): Promise<void> {
  if ((await drivesIn(pool, scope)).every(({ allowed }) => allowed !== false)) return;
  throw notYet(`Access to file pool ${pool.label} is denied.`, 'Allow it', `file-pool allow ${typed(FILE_POOL, pool)}`);
}

async function requireNotAlready(allowed: boolean, pool: FilePool, scope: Scope): Promise<void> {
  const members = await drivesIn(pool, scope);
  if (members.length === 0 || members.some((drive) => drive.allowed !== allowed)) return;
  throw new Refusal(`Access to file pool ${pool.label} is already ${allowed ? 'allowed' : 'denied'}.`);
}

/** Shows and binds the drives that a pool will format, with the uses of the volumes behind them. */
async function formattingDrives(chosen: Drive[], clusterId: string, { reader }: Scope) {
  const using = usingDrives(chosen);
  const uses = await checkDriveUses(reader, clusterId, chosen);
  return {
    ...uses,
    parts: [...using.parts, ...uses.parts],
    resources: [...using.resources, ...uses.resources],
    basis: { ...using.basis, ...uses.basis },
  };
}

const sizeOf = (chosen: Drive[]): string => formatSize(sum(chosen, (drive) => drive.capacity));

export const FILE_POOL_COMMANDS = [
  listCommand(pools, {
    summary: 'List the file pools, and how full they are',
    empty: say`Choose drives from ${run('drive list')}, and make a pool of them with ${run('file-pool create')}.`,
    total: (items) => `${formatSize(sum(items, (pool) => pool.free))} free`,
  }),

  showCommand(pools, {
    summary: 'Show a file pool, with its drives and file systems',
    example: 'fp-main',
    more: async (pool, scope) => [
      facts({
        Drives: listOf(namesOf(DRIVE, await drivesIn(pool, scope)), 'and', 20),
        'File systems': listOf(namesOf(FILE_SYSTEM, await fileSystemsIn(pool, scope)), 'and', 20) || 'none',
      }),
    ],
  }),

  makeNew(pools, 'create', {
    summary: 'Create a file pool from system drives',
    example: 'fp-lab --drives 6,7,8,9',
    roles: ['storage'],
    risk: 'change',
    fields: {
      name: target(fileText({ label: 'Name' }, 255)),
      drives,
      chunkSize: alsoCalled(
        withDefault(
          size(
            { label: 'Chunk size', hint: 'The step by which file systems grow. 18 GiB if left out.' },
            { least: GiB, most: 1024 * TiB },
          ),
          USUAL_CHUNK,
        ),
        'chunk',
      ),
    },
    async plan({ name, drives, chunkSize }, [clusterId = ''], scope) {
      if (chunkSize % GiB !== 0) throw new Refusal('The chunk size must be a whole number of GiB.', 'chunkSize');
      requireUsable(drives);
      const { parts, ...bound } = await formattingDrives(drives, clusterId, scope);
      return {
        name,
        write: filePoolApi.create(clusterId, name, chunkSize / GiB, drives),
        parts: [facts({ Size: sizeOf(drives), 'Chunk size': formatSize(chunkSize) }), ...parts],
        ...bound,
      };
    },
    report: (pool) => [
      facts(pools.facts(pool)),
      paragraph(say`Put a file system in it with ${run(`filesystem create --pool ${typed(FILE_POOL, pool)}`)}.`),
    ],
  }),

  actOn(pools, 'expand', {
    summary: 'Add system drives to a file pool',
    example: 'fp-main --drives 6,7',
    roles: ['storage'],
    risk: 'change',
    fields: { drives },
    async plan(pool, { drives }, scope) {
      requireUsable(drives);
      await requireAccessible(pool, scope);
      const { parts, ...bound } = await formattingDrives(drives, pool.clusterId, scope);
      const growth = paragraph(`It grows by ${sizeOf(drives)}. A drive leaves a pool only when the pool is deleted.`);
      return { write: filePoolApi.expand(pool, drives), parts: [growth, ...parts], ...bound };
    },
    report: (pool) => [facts({ Size: sizeOrNothing(pool.capacity), Free: sizeOrNothing(pool.free) })],
  }),

  actOn(pools, 'allow', {
    summary: 'Let the cluster use a file pool',
    example: 'fp-empty',
    roles: ['storage'],
    risk: 'change',
    async plan(pool, _values, scope) {
      await requireNotAlready(true, pool, scope);
      return {
        title: `Allow access to file pool ${nameOf(FILE_POOL, pool)}`,
        write: filePoolApi.allow(pool),
        ...(await storageExposure(await fileSystemsIn(pool, scope), scope)),
      };
    },
  }),

  actOn(pools, 'deny', {
    summary: 'Stop the cluster from using a file pool',
    example: 'fp-empty',
    roles: ['storage'],
    risk: 'guarded',
    async plan(pool, _values, scope) {
      await requireNotAlready(false, pool, scope);
      const fileSystems = await fileSystemsIn(pool, scope);
      const mounted = fileSystems.filter(({ status }) => status === 'Mounted');
      if (mounted.length > 0) {
        const obstacle = `File pool ${pool.label} has mounted file systems: ${listOf(namesOf(FILE_SYSTEM, mounted))}.`;
        throw notYet(obstacle + atStake(await servedFrom(scope, mounted)), 'Unmount each', 'filesystem unmount');
      }
      return {
        title: `Deny access to file pool ${nameOf(FILE_POOL, pool)}`,
        write: filePoolApi.deny(pool),
        ...outage(await servedFrom(scope, fileSystems), 'are offline until access is allowed again'),
      };
    },
  }),

  actOn({ ...pools, checkWith: 'list' }, 'delete', {
    summary: 'Delete a file pool that has no file systems',
    example: 'fp-empty',
    roles: ['storage'],
    risk: 'guarded',
    async plan(pool, _values, scope) {
      const fileSystems = await fileSystemsIn(pool, scope);
      if (fileSystems.length > 0) {
        const obstacle = `File pool ${pool.label} cannot be deleted while it has file systems: ${listOf(namesOf(FILE_SYSTEM, fileSystems))}.`;
        throw notYet(
          obstacle + atStake(await servedFrom(scope, fileSystems)),
          'Delete its file systems',
          'filesystem delete',
        );
      }
      const freed = namesOf(DRIVE, await drivesIn(pool, scope));
      return {
        write: filePoolApi.remove(pool),
        parts: [
          facts({ 'Drives set free': listOf(freed, 'and', 20) }),
          warning('This cannot be undone. No share or export depends on it.'),
        ],
        basis: { 'The list of its drives': freed.join(', ') },
      };
    },
  }),
];
