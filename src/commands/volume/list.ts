import { readCommand } from '../../command-kit/declaration.ts';
import { optional } from '../../command-kit/fields/field.ts';
import { resourceField, systemField } from '../../command-kit/fields/references.ts';
import { LIST_FIELDS, listAnswer, sizeColumn, sumOf } from '../../command-kit/lists.ts';
import { VOLUME_COLUMNS } from '../../command-kit/volumes/volume-facts.ts';
import { holdsVolumes } from '../../hid/api/pools.ts';
import type { Volume } from '../../hid/api/volumes.ts';
import { concatLists, filterByNameOrId } from '../../inventory/finder.ts';
import { eachInIdOrder, prepareIdOrder } from '../../inventory/id-order.ts';
import { displayName } from '../../inventory/kinds/kind.ts';
import { POOL, VOLUME } from '../../inventory/kinds/storage.ts';
import { readablePoolsOn } from '../../inventory/pools.ts';
import { readTurns } from '../../runtime/turns.ts';
import { code, say } from '../../text/rich-text.ts';
import { formatSize } from '../../text/sizes.ts';

// Held weakly, so that a cached list is added up once.
const totalSizes = new WeakMap<Volume[], number>();

function totalSizeOf(volumes: Volume[]): number {
  const total = totalSizes.get(volumes) ?? sumOf(volumes, ({ size }) => size);
  totalSizes.set(volumes, total);
  return total;
}

export const volumeList = readCommand({
  name: 'volume list',
  summary: 'List volumes',
  example: '--pool gold-1 --match ora',
  menu: 'Volumes',
  fields: {
    pool: optional(resourceField(POOL, { label: 'Pool', hint: 'Only the volumes in this pool.' })),
    system: systemField,
    ...LIST_FIELDS,
  },
  async read(values, { finder, reader }) {
    const { pool, system, match } = values;
    // Each system's list is searched as the cache holds it, and only what is found is copied.
    const lists = await finder.lists(VOLUME);
    const inPool = (volumes: Volume[]) => (pool ? volumes.filter(({ poolId }) => poolId === pool.id) : volumes);
    const matching: Volume[][] = [];
    for (const volumes of lists) {
      await readTurns.pauseIfDue();
      const wanted = match === undefined ? volumes : filterByNameOrId(VOLUME, volumes, match);
      await prepareIdOrder(VOLUME, wanted);
      matching.push(wanted);
    }
    const found = eachInIdOrder(VOLUME, matching);
    const listed = found.map(inPool);
    const pools = await readablePoolsOn(
      reader,
      found.flatMap(([first]) => first?.systemId ?? []),
    );
    const labels = new Map(found.map(([first]) => [first?.systemId, new Map<string | undefined, string>()]));
    for (const { systemId, id, label } of pools) labels.get(systemId)?.set(id, label);
    const poolName = ({ systemId, poolId }: Volume) => labels.get(systemId)?.get(poolId) || poolId;
    return listAnswer<Volume>(values, {
      noun: 'volume',
      where: [pool && `in ${displayName(POOL, pool)}`, system && `on ${system.id}`],
      items: concatLists(listed),
      beforeMatch: sumOf(lists, (volumes) => inPool(volumes).length),
      columns: {
        ...VOLUME_COLUMNS,
        Used: sizeColumn((volume) => volume.used),
        Pool: poolName,
        System: (volume) => volume.systemId,
      },
      total: () => `${formatSize(sumOf(listed, totalSizeOf))} in all`,
      next: ['Create', 'Attach', 'Expand', 'Delete'].map((label) => ({ label, line: `volume ${label}` })),
      empty:
        pool && !holdsVolumes(pool)
          ? 'It holds snapshots, not volumes.'
          : say`Make one with ${code('/hid volume create')}.`,
    });
  },
});
