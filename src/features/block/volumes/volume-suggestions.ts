import { loadAllLocks } from '../../../changes/guards/locks.ts';
import type { RememberedVolume } from '../../../changes/records/volume-identity.ts';
import type { CommandScope } from '../../../command-kit/context.ts';
import type { FieldOption, OptionSearch } from '../../../command-kit/fields/field.ts';
import { searchAmong } from '../../../command-kit/fields/references.ts';
import { offeringFirst, offeringWithoutHid } from '../../../command-kit/fields/suggestions.ts';
import { formatLdevId, type Volume } from '../../../hid/api/volumes.ts';
import { readVolumeAttachments } from '../../../inventory/attachments.ts';
import { VOLUME_KIND } from '../../../inventory/kinds/storage.ts';
import { isPatternOrRange } from '../../../inventory/sets.ts';
import { parseVolumeResourceId } from '../../../inventory/volume-ids.ts';
import { usesShownInVolumeRecord } from '../../../inventory/volume-use.ts';
import { createNameContainsOrFitsTest } from '../../../text/wildcards.ts';
import { compareNaturally, isSameName } from '../../../text/words.ts';
import { volumesField, volumesFieldSuggesting } from './fields.ts';
import { loadLocksOfVolumes } from './lock-checks.ts';
import { loadRecycleBin } from './recycle-bin.ts';
import { loadVolumesOfUnfinishedChanges } from './remembered-volumes.ts';
import { loadPendingDeletes } from './removal-record.ts';
import { groupedBySystem, uniqueKeyOfVolume, volumeDisplayName } from './volume-facts.ts';

// Each command's field of volumes, whose picker offers first those that the command can act on.

type NamedVolume = Pick<RememberedVolume, 'systemId' | 'id' | 'label'>;

/** The options for those of the volumes that the query finds, by name. `state` leads each one's description. */
export function optionsForVolumes(volumes: NamedVolume[], query: string, state?: string): FieldOption[] {
  const fits = createNameContainsOrFitsTest(query);
  return volumes
    .filter((volume) => {
      const { label, id } = volume;
      return fits(label) || fits(formatLdevId(id)) || [id, uniqueKeyOfVolume(volume)].includes(query);
    })
    .map((volume) => ({
      value: uniqueKeyOfVolume(volume),
      label: volumeDisplayName(volume),
      detail: `${state ? `${state}, ` : ''}${formatLdevId(volume.id)} on ${volume.systemId}`,
    }))
    .sort((a, b) => compareNaturally(a.label, b.label));
}

const withoutLocked = async (volumes: Volume[], { store }: CommandScope): Promise<Volume[]> =>
  (await loadLocksOfVolumes(store.db, volumes)).flatMap(({ volume, lock }) => (lock ? [] : volume));

async function withoutRetired(volumes: Volume[], { store }: CommandScope): Promise<Volume[]> {
  const bin = await loadRecycleBin(store.db);
  return volumes.filter((volume) => !bin.of(volume));
}

/** On a large site whose volumes do not say, it leaves out only those that the attachment map already knows of. */
async function withoutAttached(volumes: Volume[], { reader }: CommandScope): Promise<Volume[]> {
  const candidates = volumes.filter(({ recordedUse }) => recordedUse.provisioning !== 'attached');
  const lists = await Promise.all(
    groupedBySystem(candidates).map(async ([systemId, each]) => {
      const unclear = each.filter(({ recordedUse }) => !recordedUse.provisioning);
      const attachments = await readVolumeAttachments(reader, systemId, unclear, { others: 'if known or few' });
      return each.filter(({ id }) => attachments.of(id).length === 0);
    }),
  );
  return lists.flat();
}

const looksUnused = (volume: Volume): boolean =>
  volume.recordedUse.provisioning !== 'attached' && usesShownInVolumeRecord(volume).length === 0;

export const volumesToDeleteField = offeringFirst(
  volumesFieldSuggesting(looksUnused),
  searchAmong(VOLUME_KIND, async (found, scope) =>
    withoutAttached(await withoutLocked(found.filter(looksUnused), scope), scope),
  ),
);

export const volumesToRetireField = offeringFirst(
  volumesField,
  searchAmong(VOLUME_KIND, async (found, scope) => withoutRetired(await withoutLocked(found, scope), scope)),
);

/** A volume that has a server can be given to another, so those follow the unattached ones. */
export const volumesToAttachField = offeringFirst(
  volumesField,
  searchAmong(VOLUME_KIND, async (found, scope) =>
    withoutRetired([...new Set([...(await withoutAttached(found, scope)), ...found])], scope),
  ),
);

async function searchRetired(query: string, { store }: CommandScope): Promise<FieldOption[]> {
  const retired = (await loadPendingDeletes(store.db)).map(({ volume }) => volume);
  return optionsForVolumes(retired, query, 'Retired');
}

/** A pattern stands for itself, and is offered if it finds any of the records. */
function withOptionForSet(query: string, options: FieldOption[]): FieldOption[] {
  const whole = volumesField.optionForSet?.(query);
  return whole && options.length > 0 ? [whole, ...options] : options;
}

export const volumesToRecoverField = offeringWithoutHid(
  offeringFirst(volumesField, searchRetired),
  async (query, scope) => withOptionForSet(query, await searchRetired(query, scope)),
);

/** A lock can be set on a name alone, so whatever name is typed is on offer. */
const searchLockableWithoutHid: OptionSearch = async (query, { store }) => {
  const remembered = await loadLocksOfVolumes(store.db, await loadVolumesOfUnfinishedChanges(store.db));
  const options = optionsForVolumes(
    remembered.flatMap(({ volume, lock }) => (lock ? [] : volume)),
    query,
  );
  if (query === '' || isPatternOrRange(VOLUME_KIND, query)) return withOptionForSet(query, options);
  if (options.some(({ label }) => isSameName(label, query))) return options;
  return [...options, { value: query, label: query, detail: 'As typed, because HID has not answered' }];
};

export const volumesToLockField = offeringWithoutHid(
  offeringFirst(volumesField, searchAmong(VOLUME_KIND, withoutLocked)),
  searchLockableWithoutHid,
);

export const volumesToUnlockField = offeringFirst(volumesField, async (query, { store }) => {
  const locked = (await loadAllLocks(store.db)).flatMap(({ resource, name }) => {
    const ids = parseVolumeResourceId(resource);
    return ids ? { ...ids, label: name } : [];
  });
  return optionsForVolumes(locked, query, 'Locked');
});
