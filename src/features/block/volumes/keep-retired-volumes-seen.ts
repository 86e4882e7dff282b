import { loadRetirementsAtTheirDeletes } from '../../../changes/records/history.ts';
import { keepRetiredVolumes } from '../../../changes/recycle-bin/watch.ts';
import type { CommandServices } from '../../../command-kit/services.ts';
import type { Volume } from '../../../hid/api/volumes.ts';
import { attachedServerNames } from '../../../inventory/attachments.ts';
import type { InventoryReader } from '../../../inventory/reader.ts';
import { volumeResourceId } from '../../../inventory/volume-ids.ts';
import { usesShownInVolumeRecord } from '../../../inventory/volume-use.ts';
import { groupedBy } from '../../../runtime/grouping.ts';
import { joinAsShortList, unique } from '../../../text/words.ts';
import { differenceSinceRetirement } from './recycle-bin.ts';
import { awaitsDeletion, type VolumeRemoval, volumeRemovalsInChange } from './removal-record.ts';

/** What a request has seen that shows a retired volume to be in use, or not as it was left. It follows "it". */
function signOfUse(
  removal: VolumeRemoval,
  record: Volume | undefined,
  { attachmentsSeen }: InventoryReader,
): string | undefined {
  const { systemId, id } = removal.volume;
  const attachments = attachmentsSeen
    .flatMap((each) => each.of(id))
    .filter(({ volume }) => volume.systemId === systemId);
  if (attachments.length > 0) return `is attached to ${joinAsShortList(unique(attachedServerNames(attachments)))}`;
  if (!record) return undefined;
  const [use] = usesShownInVolumeRecord(record);
  return differenceSinceRetirement(removal, record) ?? (use && `is ${use.description}`);
}

/** Keeps the retired volumes that a request, begun at that time, happened to find in use. What it showed then stays true. */
export async function keepRetiredVolumesSeenInUse(
  services: CommandServices,
  reader: InventoryReader,
  begunAt: number,
): Promise<void> {
  const { store, clock } = services;
  if (reader.attachmentsSeen.length + reader.volumesSeen.length === 0) return;
  // The request may have seen what a newer retirement was still detaching.
  const retirements = (await loadRetirementsAtTheirDeletes(store.db)).filter(({ movedAt }) => movedAt < begunAt);
  const removals = retirements.flatMap(volumeRemovalsInChange).filter(awaitsDeletion);
  if (removals.length === 0) return;
  const ids = new Set(removals.map(({ volume }) => volume.id));
  const records = new Map(
    reader.volumesSeen
      .flatMap((volumes) => volumes.filter(({ id }) => ids.has(id)))
      .map((volume) => [volumeResourceId(volume), volume]),
  );
  const recordsReadAt = clock.now() - (clock.monotonic() - (reader.asOf ?? -Infinity));

  for (const group of groupedBy(removals, ({ change }) => change.id)) {
    const [{ change }] = group;
    const reasons = group.flatMap((removal): [string, string][] => {
      const resource = volumeResourceId(removal.volume);
      const sign = signOfUse(removal, change.movedAt < recordsReadAt ? records.get(resource) : undefined, reader);
      return sign ? [[resource, `It ${sign}.`]] : [];
    });
    await keepRetiredVolumes(services, change, new Map(reasons));
  }
}
