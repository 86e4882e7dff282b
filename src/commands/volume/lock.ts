import { z } from 'zod';
import { addLock, describeLock, serializeVolumeFingerprint } from '../../changes/guards/locks.ts';
import { defineChangeCommand } from '../../command-kit/declaration.ts';
import { systemField } from '../../command-kit/fields/references.ts';
import { volumesField } from '../../command-kit/volumes/limits-and-fields.ts';
import { loadLocksOfVolumes, planDependenciesOnLocks } from '../../command-kit/volumes/lock-checks.ts';
import { describeVolumes, VOLUME_COLUMNS, volumeDisplayName } from '../../command-kit/volumes/volume-facts.ts';
import { resourceId } from '../../inventory/kinds/kind.ts';
import { VOLUME_KIND } from '../../inventory/kinds/storage.ts';
import { paragraph, table } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { richText } from '../../text/rich-text.ts';

export const volumeLock = defineChangeCommand({
  name: 'volume lock',
  summary: 'Make volumes refuse delete and detach',
  example: 'ora_data1 --reason "production database"',
  roles: ['storage'],
  risk: 'change',
  isStop: true,
  fields: { volumes: volumesField, system: systemField },
  memo: z.array(z.object({ resource: z.string(), name: z.string(), volume: z.string().nullable().default(null) })),

  async plan({ volumes }, { store }) {
    for (const { volume, lock } of await loadLocksOfVolumes(store.db, volumes)) {
      if (lock)
        throw new Refusal(richText`${volumeDisplayName(volume)} is already locked, ${describeLock(lock)}`, 'volumes');
    }
    return {
      ...planDependenciesOnLocks(volumes),
      title: `Lock ${describeVolumes(volumes)}`,
      parts: [
        table(volumes, VOLUME_COLUMNS),
        paragraph("hidbot will refuse to delete or detach. HID's own console still can."),
      ],
      memo: volumes.map((volume) => ({
        resource: resourceId(VOLUME_KIND, volume),
        name: volumeDisplayName(volume),
        volume: serializeVolumeFingerprint(volume),
      })),
      isStop: true,
    };
  },
  async apply(locks, tx, { name, at, reason }) {
    for (const lock of locks) await addLock(tx, { ...lock, reason, locked_by: name, locked_at: at });
  },
});
