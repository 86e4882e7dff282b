import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { optional } from '../../../command-kit/fields/field.ts';
import { resourceField, systemField } from '../../../command-kit/fields/references.ts';
import { COMMON_LIST_FIELDS, listAnswer, nextStepForRow, sumOf } from '../../../command-kit/lists.ts';
import type { Volume } from '../../../hid/api/volumes.ts';
import { concatLists } from '../../../inventory/finder.ts';
import { displayName } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND, VOLUME_KIND } from '../../../inventory/kinds/storage.ts';
import { describeUsesBesidesAttachment, readVolumeUses } from '../../../inventory/volume-use.ts';
import { readTimeSlicer } from '../../../runtime/time-slicer.ts';
import { sizeColumn } from '../../../text/columns.ts';
import { warning } from '../../../text/document.ts';
import { formatSize } from '../../../text/sizes.ts';
import { loadLocksOfVolumes } from '../../block/volumes/lock-checks.ts';
import { loadRecycleBin } from '../../block/volumes/recycle-bin.ts';
import { groupedBySystem, uniqueKeyOfVolume, VOLUME_COLUMNS } from '../../block/volumes/volume-facts.ts';

const CHECKED_AT_ONCE = 10_000;

type Candidate = Volume & { note: string };

export const capacityReclaim = defineReadCommand({
  name: 'capacity reclaim',
  ownsBareVerb: true,
  summary: 'List unattached volumes, and the space they hold',
  openToRequesters: true,
  fields: {
    pool: optional(resourceField(POOL_KIND, { label: 'Pool', hint: 'Only the volumes in this pool.' })),
    system: systemField,
    ...COMMON_LIST_FIELDS,
  },
  async read(values, { finder, reader, store }) {
    const { pool } = values;
    const retired = await loadRecycleBin(store.db);
    const found: Candidate[][] = [];
    for (const volumes of await finder.lists(VOLUME_KIND)) {
      const here = pool ? await readTimeSlicer.filter(volumes, ({ poolId }) => poolId === pool.id) : volumes;
      const [first] = here;
      if (!first) continue;
      const uses = await readVolumeUses(reader, here);
      if (uses.doubt) {
        reader.gaps.add(`Left out: the volumes on ${first.systemId}. ${uses.doubt}`);
        continue;
      }
      const unattached = await readTimeSlicer.filter(here, ({ id }) => uses.attachments.of(id).length === 0);
      for await (const batch of readTimeSlicer.batches(unattached, CHECKED_AT_ONCE)) {
        found.push(
          await readTimeSlicer.map(await loadLocksOfVolumes(store.db, batch), ({ volume, lock }) => ({
            ...volume,
            note: lock ? 'locked' : retired.of(volume) ? 'retired' : describeUsesBesidesAttachment(volume, uses),
          })),
        );
      }
    }
    const candidates = await readTimeSlicer.sorted(concatLists(found), (a, b) => (b.used ?? 0) - (a.used ?? 0));

    const answer = await listAnswer<Candidate>(values, {
      noun: 'unattached volume',
      where: [pool && `in ${displayName(POOL_KIND, pool)}`],
      items: candidates,
      open: nextStepForRow('volume show', VOLUME_KIND),
      lead: ['Name', 'Keep', 'Holds'],
      columns: {
        // A phone shows only the first columns, and the mark must not be the one that is cut off.
        Name: (volume) => volume.label,
        Keep: (volume) => volume.note,
        ...VOLUME_COLUMNS,
        Holds: sizeColumn((volume) => volume.used),
        System: (volume) => volume.systemId,
      },
      total: (items) => `${formatSize(sumOf(items, ({ used, note }) => (note ? 0 : used)))} held by those with no mark`,
      // The form opens with them chosen, to be pruned. A change acts on one system.
      nextForPage: (shown) =>
        groupedBySystem(shown.filter(({ note }) => !note)).flatMap(([id, volumes]) => [
          { label: `Retire on ${id}`, line: `volume retire --form ${volumes.map(uniqueKeyOfVolume).join(' ')}` },
          { label: `Plan a delete on ${id}`, line: `volume delete --form ${volumes.map(uniqueKeyOfVolume).join(' ')}` },
        ]),
    });
    const caution = (await reader.offers('volume summaries'))
      ? 'Unattached does not mean unwanted. Ask its owner before you delete one, or retire it first.'
      : 'Unattached does not mean unused. This release of HID does not report every copy or every host outside it, so only some can be marked. Ask its owner before you delete one, or retire it first.';
    return candidates.length > 0 ? { ...answer, parts: [...answer.parts, warning(caution)] } : answer;
  },
});
