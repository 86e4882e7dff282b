import { mayReadChangesOf, mayReadEverything, type PersonPermissions } from '../../../access/permissions.ts';
import type { Change, ChangeStep } from '../../../changes/change.ts';
import { describeLock } from '../../../changes/guards/locks.ts';
import { loadSuccessfulChangesTo } from '../../../changes/records/history.ts';
import { compareVolumes } from '../../../changes/records/volume-identity.ts';
import { volumeNameFact, volumesRememberedIn } from '../../../changes/records/volumes-in-plans.ts';
import { hasReachedDeletes, waitingDeletes } from '../../../changes/stages.ts';
import { describeRequesterAndTime, loadChangesUnderWayFact } from '../../../command-kit/change-facts.ts';
import { formatCommandLine } from '../../../command-kit/command-line.ts';
import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import { formatOptionalSize } from '../../../command-kit/lists.ts';
import { type Volume, volumeApi } from '../../../hid/api/volumes.ts';
import { displayName, resourceId, uniqueKey } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND, VOLUME_KIND } from '../../../inventory/kinds/storage.ts';
import { volumeResourceId } from '../../../inventory/volume-ids.ts';
import { describeUsesBesidesAttachment, readVolumeUses } from '../../../inventory/volume-use.ts';
import type { ReadOnlyDb } from '../../../store/store.ts';
import { factList, table, warning } from '../../../text/document.ts';
import { type RichText, richText } from '../../../text/rich-text.ts';
import { formatSize } from '../../../text/sizes.ts';
import { DATA_SAVING_NAMES } from './data-saving.ts';
import { volumeField } from './fields.ts';
import { loadLocksOfVolumes } from './lock-checks.ts';
import { LUN_PATH_COLUMNS } from './paths/lun-paths.ts';
import { loadRecycleBin } from './recycle-bin.ts';
import { describeAttachedHosts, formatVolumeId, readVolumePool, volumeDisplayName } from './volume-facts.ts';

export const volumeShow = defineReadCommand({
  name: 'volume show',
  summary: 'Show a volume and where it is attached',
  openToRequesters: true,
  example: 'ora_data1',
  fields: { volume: volumeField, system: systemField },
  async read(values, { reader, store, permissions }) {
    const volume = await reader.read(volumeApi.get(values.volume.systemId, values.volume.id));
    const [pool, uses] = await Promise.all([readVolumePool(reader, volume), readVolumeUses(reader, [volume])]);
    const attached = uses.attachments.of(volume.id);
    const otherUses = describeUsesBesidesAttachment(volume, uses);
    // The buttons outlive this answer, and by then the id may be another volume's.
    const byName =
      volume.label && formatCommandLine({ name: '', fields: { volume: volumeField } }, { volume: [volume.label] });
    const key = byName ? `${byName.trim()} --system ${volume.systemId}` : uniqueKey(VOLUME_KIND, volume);
    const lock = (await loadLocksOfVolumes(store.db, [volume]))[0]?.lock;
    const retired = (await loadRecycleBin(store.db)).of(volume) !== undefined;
    const isAboutThisVolume = (change: Change): boolean => {
      const isWaitingHere = ({ call }: ChangeStep) => call.resource === volumeResourceId(volume);
      if (hasReachedDeletes(change) && waitingDeletes(change).some(isWaitingHere))
        return retired && attached.length === 0;
      const was = volumesRememberedIn(change.request.plan).find(
        (each) => volumeResourceId(each) === volumeResourceId(volume),
      );
      return !was || compareVolumes(was, volume) !== 'another';
    };
    return {
      title: `Volume ${volumeDisplayName(volume)}`,
      parts: [
        factList({
          Id: `${formatVolumeId(volume)} on ${volume.systemId}`,
          Size: formatSize(volume.size),
          Used: formatOptionalSize(volume.used),
          Pool: pool ? `${displayName(POOL_KIND, pool)} (${pool.tiers.join('+') || pool.type})` : volume.poolId,
          Status: volume.status,
          'Attached to': describeAttachedHosts(volume, uses),
          Use: otherUses,
          'Data saving': volume.saving && DATA_SAVING_NAMES[volume.saving],
          Locked: lock && (mayReadEverything(permissions) ? describeLock(lock) : 'yes'),
          ...(await loadChangesUnderWayFact(
            { store, permissions },
            resourceId(VOLUME_KIND, volume),
            isAboutThisVolume,
          )),
          ...(await historyOf(store.db, volume, permissions)),
        }),
        ...(attached.length > 0 ? [table(attached, LUN_PATH_COLUMNS)] : []),
        ...(uses.doubt ? [warning(uses.doubt)] : []),
      ],
      next: [
        ...(retired ? [{ label: 'Recover', line: `volume recover ${key}` }] : []),
        { label: 'Attach', line: `volume attach ${key}` },
        { label: 'Expand', line: `volume expand ${key}` },
        ...(lock ? [{ label: 'Unlock', line: `volume unlock ${key}` }] : []),
        ...(!lock && attached.length > 0 ? [{ label: 'Detach', line: `volume detach ${key}` }] : []),
        ...(lock || retired || otherUses ? [] : [{ label: 'Retire', line: `volume retire ${key}` }]),
        ...(lock || attached.length > 0 || otherUses || uses.doubt
          ? []
          : [{ label: 'Delete', line: `volume delete ${key}` }]),
      ],
    };
  },
});

/** Who made and last changed the volume through hidbot. What was done to an earlier holder of its id does not count. */
async function historyOf(
  db: ReadOnlyDb,
  volume: Volume,
  permissions: PersonPermissions,
): Promise<Record<string, RichText | undefined>> {
  const history: Record<string, RichText | undefined> = { 'Created by': undefined };
  // Followed back through its renames, the volume's name breaks off where the id was another volume's.
  let name = volumeDisplayName(volume);
  for (const change of await loadSuccessfulChangesTo(db, resourceId(VOLUME_KIND, volume))) {
    const { command, plan } = change.request;
    const deleted = change.steps.some(
      ({ call, state }) => call.resource === resourceId(VOLUME_KIND, volume) && state === 'succeeded',
    );
    if (command === 'volume delete' || deleted || !plan.names.includes(name)) break;
    const by = mayReadChangesOf(permissions, change.request.requester) ? describeRequesterAndTime(change) : undefined;
    if (plan.createsOn !== undefined) return { ...history, 'Created by': by };
    if (!('Last change' in history)) history['Last change'] = by && richText`${plan.title}, by ${by}`;
    name = plan.basis[volumeNameFact(volume)] || name;
  }
  return history;
}
