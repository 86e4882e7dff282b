import { facts, paragraph, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { say } from '../../basics/text.ts';
import { listOf } from '../../basics/words.ts';
import { type FileSystem, fileSystemApi } from '../../hid/api/file/file-systems.ts';
import { EVS, FILE_POOL, FILE_SYSTEM } from '../../inventory/file-kinds.ts';
import type { Scope } from '../context.ts';
import { actOn } from '../resources/changes.ts';
import { requireEnabled } from './evs.ts';
import { onlineExposure } from './file-exposure.ts';
import { requireAccessible } from './file-pool.ts';
import { blockSize, fileSystems, inKiB } from './filesystem.ts';
import { allOn } from './neighbours.ts';
import { atStake, type Dependants, outage, pointNames, servedFrom, servedParts } from './outage.ts';
import { notYet, run, typed } from './wording.ts';

const lineFor = (verb: string, fileSystem: FileSystem) => `filesystem ${verb} ${typed(FILE_SYSTEM, fileSystem)}`;

function requireUnmounted(fileSystem: FileSystem, dependants: Dependants): void {
  if (fileSystem.status !== 'Mounted') return;
  const unmount = run(lineFor('unmount', fileSystem));
  throw new Refusal(
    say`File system ${fileSystem.label} is mounted. Unmount it first: ${unmount}.${atStake(dependants)}`,
  );
}

function requireFormatted(fileSystem: FileSystem): void {
  if (fileSystem.status !== 'Unformatted') return;
  throw notYet(`File system ${fileSystem.label} is not formatted.`, 'Format it', lineFor('format', fileSystem));
}

export function requireMounted(fileSystem: FileSystem): void {
  requireFormatted(fileSystem);
  if (fileSystem.status !== 'Unmounted') return;
  throw notYet(`File system ${fileSystem.label} is not mounted.`, 'Mount it', lineFor('mount', fileSystem));
}

async function requirePoolAccessible({ clusterId, poolId }: FileSystem, scope: Scope): Promise<void> {
  const pool = (await allOn(FILE_POOL, scope, clusterId)).find(({ id }) => id === poolId);
  if (pool) await requireAccessible(pool, scope);
}

const erasure = ({ label }: FileSystem) =>
  warning(`Every file and snapshot in ${label} is destroyed. This cannot be undone.`);

export const FILE_SYSTEM_CHANGES = [
  actOn(fileSystems, 'mount', {
    summary: 'Mount a file system on its EVS',
    example: 'archive',
    roles: ['storage'],
    risk: 'change',
    async plan(fileSystem, _values, scope) {
      if (fileSystem.status === 'Mounted') throw new Refusal(`File system ${fileSystem.label} is already mounted.`);
      requireFormatted(fileSystem);
      const evs = (await allOn(EVS, scope, fileSystem.clusterId)).find(({ id }) => id === fileSystem.evsId);
      if (evs) requireEnabled(evs);
      await requirePoolAccessible(fileSystem, scope);
      return { write: fileSystemApi.mount(fileSystem), ...onlineExposure(await servedFrom(scope, [fileSystem])) };
    },
    async report(fileSystem, scope) {
      const dependants = await servedFrom(scope, [fileSystem]);
      if (dependants.doubt || dependants.points.length > 0) return servedParts(dependants);
      const on = `--filesystem ${typed(FILE_SYSTEM, fileSystem)}`;
      return [paragraph(say`Give it out with ${run(`share create ${on}`)} or ${run(`export create ${on}`)}.`)];
    },
  }),

  actOn(fileSystems, 'unmount', {
    summary: 'Unmount a file system, which takes its shares and exports offline',
    example: 'home',
    roles: ['storage'],
    risk: 'guarded',
    async plan(fileSystem, _values, scope) {
      if (['Unmounted', 'Unformatted'].includes(fileSystem.status))
        throw new Refusal(`File system ${fileSystem.label} is not mounted.`);
      return { write: fileSystemApi.unmount(fileSystem), ...outage(await servedFrom(scope, [fileSystem])) };
    },
  }),

  actOn(fileSystems, 'format', {
    summary: 'Format an unmounted file system, which destroys its files',
    example: 'archive --block-size 4KiB',
    roles: ['storage'],
    risk: 'guarded',
    fields: { blockSize },
    async plan(fileSystem, { blockSize = fileSystem.blockKiB || undefined }, scope) {
      const dependants = await servedFrom(scope, [fileSystem]);
      requireUnmounted(fileSystem, dependants);
      await requirePoolAccessible(fileSystem, scope);
      const { parts, ...bound } = outage(dependants, 'lose their files, and are offline until it is mounted');
      return {
        write: fileSystemApi.format(fileSystem, blockSize),
        parts: [facts({ 'Block size afterwards': inKiB(blockSize) ?? "HID's default" }), erasure(fileSystem), ...parts],
        ...bound,
      };
    },
    report: (fileSystem) => [paragraph(say`Next: ${run(lineFor('mount', fileSystem))}`)],
  }),

  actOn({ ...fileSystems, checkWith: 'list' }, 'delete', {
    summary: 'Delete an unmounted file system, and its files',
    example: 'archive',
    roles: ['storage'],
    risk: 'guarded',
    async plan(fileSystem, _values, scope) {
      const dependants = await servedFrom(scope, [fileSystem]);
      requireUnmounted(fileSystem, dependants);
      if (dependants.points.length > 0) {
        const remedy = say`Delete each first, with ${run('share delete')} or ${run('export delete')}.`;
        throw new Refusal(say`File system ${fileSystem.label} still has ${listOf(pointNames(dependants))}. ${remedy}`);
      }
      const { parts, ...bound } = outage(dependants);
      return { write: fileSystemApi.remove(fileSystem), parts: [erasure(fileSystem), ...parts], ...bound };
    },
  }),
];
