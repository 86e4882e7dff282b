import { z } from 'zod';
import { addLock, describeLock, serializeVolumeTraits } from '../../changes/guards/locks.ts';
import { changeCommand } from '../../command-kit/declaration.ts';
import { systemField } from '../../command-kit/fields/references.ts';
import { bindPlanToLocks, withLocks } from '../../command-kit/volumes/lock-checks.ts';
import { describeVolumes, VOLUME_COLUMNS, volumeName, volumesField } from '../../command-kit/volumes/volume-facts.ts';
import { resourceId } from '../../inventory/kinds/kind.ts';
import { VOLUME } from '../../inventory/kinds/storage.ts';
import { paragraph, table } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { say } from '../../text/rich-text.ts';

export const volumeLock = changeCommand({
  name: 'volume lock',
  summary: 'Make volumes refuse delete and detach',
  example: 'ora_data1 --reason "production database"',
  roles: ['storage'],
  risk: 'change',
  fields: { volumes: volumesField, system: systemField },
  memo: z.array(z.object({ resource: z.string(), name: z.string(), volume: z.string().nullable().default(null) })),

  async plan({ volumes }, { store }) {
    for (const { volume, lock } of await withLocks(store.db, volumes)) {
      if (lock) throw new Refusal(say`${volumeName(volume)} is already locked, ${describeLock(lock)}`, 'volumes');
    }
    return {
      ...bindPlanToLocks(volumes),
      title: `Lock ${describeVolumes(volumes)}`,
      parts: [
        table(volumes, VOLUME_COLUMNS),
        paragraph("hidbot will refuse to delete or detach. HID's own console still can."),
      ],
      memo: volumes.map((volume) => ({
        resource: resourceId(VOLUME, volume),
        name: volumeName(volume),
        volume: serializeVolumeTraits(volume),
      })),
      isStop: true,
    };
  },
  async apply(locks, tx, { name, at, reason }) {
    for (const lock of locks) await addLock(tx, { ...lock, reason, locked_by: name, locked_at: at });
  },
});
