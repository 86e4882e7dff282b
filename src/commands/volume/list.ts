import { readCommand } from '../../command-kit/declaration.ts';
import { optional } from '../../command-kit/fields/field.ts';
import { resourceField, systemField } from '../../command-kit/fields/references.ts';
import { LIST_FIELDS, listAnswer, sizeColumn, sumOf } from '../../command-kit/lists.ts';
import { VOLUME_COLUMNS } from '../../command-kit/volumes/volume-facts.ts';
import { holdsVolumes } from '../../hid/api/pools.ts';
import type { Volume } from '../../hid/api/volumes.ts';
import { concatLists, filterByNameOrId } from '../../inventory/finder.ts';
import { eachInIdOrder } from '../../inventory/id-order.ts';
import { displayName } from '../../inventory/kinds/kind.ts';
import { POOL, VOLUME } from '../../inventory/kinds/storage.ts';
import { readablePoolsOn } from '../../inventory/pools.ts';
import { code, say } from '../../text/rich-text.ts';
import { formatSize } from '../../text/sizes.ts';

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
    const found = eachInIdOrder(
      VOLUME,
      match === undefined ? lists : lists.map((volumes) => filterByNameOrId(VOLUME, volumes, match)),
    );
    const pools = await readablePoolsOn(
      reader,
      found.flatMap(([first]) => first?.systemId ?? []),
    );
    const poolName = ({ systemId, poolId }: Volume) =>
      pools.find((each) => each.systemId === systemId && each.id === poolId)?.label || poolId;
    return listAnswer<Volume>(values, {
      noun: 'volume',
      where: [pool && `in ${displayName(POOL, pool)}`, system && `on ${system.id}`],
      items: concatLists(found.map(inPool)),
      beforeMatch: sumOf(lists, (volumes) => inPool(volumes).length),
      columns: {
        ...VOLUME_COLUMNS,
        Used: sizeColumn((volume) => volume.used),
        Pool: poolName,
        System: (volume) => volume.systemId,
      },
      total: (items) => `${formatSize(sumOf(items, (volume) => volume.size))} in all`,
      next: ['Create', 'Attach', 'Expand', 'Delete'].map((label) => ({ label, line: `volume ${label}` })),
      empty:
        pool && !holdsVolumes(pool)
          ? 'It holds snapshots, not volumes.'
          : say`Make one with ${code('/hid volume create')}.`,
    });
  },
});
