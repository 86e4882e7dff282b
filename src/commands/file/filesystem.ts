import { facts, paragraph } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { formatSize, TiB } from '../../basics/sizes.ts';
import { joinText, say } from '../../basics/text.ts';
import { type FileSystem, fileSystemApi } from '../../hid/api/file/file-systems.ts';
import { EVS, FILE_POOL, FILE_SYSTEM } from '../../inventory/file-kinds.ts';
import { keyOf, resourceOf } from '../../inventory/kinds.ts';
import type { NextStep } from '../command.ts';
import { advanced, optional, target } from '../fields/field.ts';
import { choice, size, toggle } from '../fields/plain.ts';
import { reference } from '../fields/references.ts';
import { sizeColumn, sizeOrNothing } from '../listing.ts';
import { makeNew } from '../resources/changes.ts';
import { showCommand } from '../resources/reads.ts';
import { collection } from '../resources/resource.ts';
import { requireAccessible } from './file-pool.ts';
import { allOn, indexOf, joinedList } from './neighbours.ts';
import { servedFrom, servedParts } from './outage.ts';
import { fileText, fullness, fullnessColumn, notYet, run, typed } from './wording.ts';

export const inKiB = (blockKiB: number | undefined) => (blockKiB ? `${blockKiB} KiB` : undefined);

function stepsFor(key: string, { status }: FileSystem): NextStep[] {
  if (status === 'Unformatted') return [{ label: 'Format', line: `filesystem format ${key}` }];
  if (status === 'Unmounted') return [{ label: 'Mount', line: `filesystem mount ${key}` }];
  return [
    { label: 'New share', line: `share create --filesystem ${key}` },
    { label: 'New export', line: `export create --filesystem ${key}` },
  ];
}

export const fileSystems = collection('filesystem', FILE_SYSTEM, {
  columns: {
    Name: (each) => each.label,
    Status: (each) => each.status,
    Size: sizeColumn((each) => each.capacity),
    Free: sizeColumn((each) => each.free),
    Used: fullnessColumn(),
    EVS: (each) => each.evsName,
  },
  facts: (each) => ({
    Status: each.status,
    Used: fullness(each),
    'In snapshots': sizeOrNothing(each.snapshots || undefined),
    'May grow to': each.expansionLimit === each.capacity ? undefined : sizeOrNothing(each.expansionLimit),
    'Block size': inKiB(each.blockKiB),
    EVS: each.evsName,
    Cluster: each.clusterId,
  }),
  identity: (each) => ({ 'The name': each.label, 'The EVS': each.evsId }),
  next: stepsFor,
});

export const blockSize = optional(
  choice(
    { label: 'Block size', hint: '4 KiB suits many small files, and 32 KiB large ones.' },
    { '4KiB': 4, '32KiB': 32 },
  ),
);

export const FILE_SYSTEM_COMMANDS = [
  joinedList(fileSystems, {
    summary: 'List the file systems, and how full they are',
    empty: say`Create one with ${run('filesystem create')}.`,
    async columns(scope) {
      const pools = await indexOf(FILE_POOL, scope);
      return { Pool: (each) => pools.name(each.clusterId, each.poolId), Cluster: (each) => each.clusterId };
    },
  }),

  showCommand(fileSystems, {
    summary: 'Show a file system, with its shares and exports',
    example: 'projects',
    more: async (each, scope) => [
      facts({
        'File pool': (await indexOf(FILE_POOL, scope)).name(each.clusterId, each.poolId),
        'Live data': sizeOrNothing(each.live),
        Format: each.version,
        Features: each.features.join(', '),
        Id: each.id,
      }),
      ...servedParts(await servedFrom(scope, [each])),
    ],
  }),

  makeNew(fileSystems, 'create', {
    summary: 'Create a file system in a file pool',
    example: 'media --size 500GiB --pool fp-main --evs evs-prod',
    roles: ['storage'],
    risk: 'change',
    fields: {
      name: target(fileText({ label: 'Name' }, 255)),
      size: size({ label: 'Size', example: '500GiB' }, { least: 2 ** 20, most: TiB }),
      pool: reference(FILE_POOL, { label: 'File pool' }),
      evs: optional(reference(EVS, { label: 'EVS', hint: 'Its server. Needed only when the cluster has several.' })),
      blockSize: advanced(blockSize),
      unformatted: advanced(toggle({ label: 'Unformatted', hint: 'Leave it unformatted for now.' })),
    },
    async plan({ name, size, pool, blockSize, unformatted }, [clusterId = ''], scope) {
      if ((await allOn(EVS, scope, clusterId)).length === 0)
        throw notYet(`Cluster ${clusterId} has no EVS to serve it.`, 'Create one', `evs create --cluster ${clusterId}`);
      const evs = await scope.finder.chosen(EVS);
      await requireAccessible(pool, scope);
      if (pool.free !== undefined && size > pool.free) {
        const more = run(`file-pool expand ${typed(FILE_POOL, pool)}`);
        throw new Refusal(
          say`File pool ${pool.label} has only ${formatSize(pool.free)} free. Ask for less, or run ${more}.`,
          'size',
        );
      }
      const wanted = { label: name, poolId: pool.id, evsId: evs.id, size, blockKiB: blockSize, format: !unformatted };
      return {
        name,
        write: fileSystemApi.create(clusterId, wanted),
        parts: [
          facts({
            Size: formatSize(size),
            'File pool': pool.label,
            EVS: evs.name,
            'Block size': inKiB(blockSize),
            Formatted: unformatted ? 'no' : 'yes',
          }),
        ],
        resources: [resourceOf(FILE_POOL, pool)],
        basis: { 'Its EVS': evs.name, 'Its file pool': pool.label },
        choices: { evs: [keyOf(EVS, evs)] },
      };
    },
    report(made) {
      const steps = stepsFor(typed(FILE_SYSTEM, made), made).map(({ line }) => run(line));
      return [facts(fileSystems.facts(made)), paragraph(say`Next: ${joinText(steps, ' or ')}`)];
    },
  }),
];
