import { defineChangeCommand } from '../../../command-kit/declaration.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import { sumOf } from '../../../command-kit/lists.ts';
import { planStages } from '../../../command-kit/stages.ts';
import type { Volume } from '../../../hid/api/volumes.ts';
import { attachedServerNames } from '../../../inventory/attachments.ts';
import { uniqueKey } from '../../../inventory/kinds/kind.ts';
import { VOLUME_KIND } from '../../../inventory/kinds/storage.ts';
import type { InventoryReader } from '../../../inventory/reader.ts';
import { type DocumentPart, factList, warningWithGists } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { joinAsShortList, unique } from '../../../text/words.ts';
import { describeEffectOnPool } from '../pools/effect-of-new-volumes.ts';
import { requireUnlocked } from './lock-checks.ts';
import { volumeDeleteCall } from './retiring.ts';
import { checkVolumeUses } from './use-rules.ts';
import { describeVolumes, readVolumePools, systemIdOfVolumes, uniqueKeyOfVolume, volumeTable } from './volume-facts.ts';
import { volumesToDeleteField } from './volume-suggestions.ts';
import { planDependenciesOnVolumes, volumeIdentityDependencies } from './what-makes-a-plan-stale.ts';

export const volumeDelete = defineChangeCommand({
  name: 'volume delete',
  summary: 'Delete volumes and their data',
  example: 'ora_old --reason "migrated"',
  roles: ['storage'],
  risk: 'guarded',
  fields: {
    volumes: volumesToDeleteField,
    system: systemField,
  },

  async plan({ volumes }, { reader, store }) {
    const title = `Delete ${describeVolumes(volumes)}`;
    const unlocked = await requireUnlocked(store.db, volumes, title);
    const uses = await checkVolumeUses(reader, 'delete', volumes, 'volumes');
    const { attachments } = uses;
    const attached = volumes.filter(({ id }) => attachments.of(id).length > 0);
    if (attached.length > 0) {
      const servers = unique(attached.flatMap(({ id }) => attachedServerNames(attachments.of(id))));
      const keysOf = (some: Volume[]) => some.map((each) => uniqueKey(VOLUME_KIND, each)).join(' ');
      const detach = `volume detach ${keysOf(attached)} --from ${servers.join(',')}`;
      const retire = `volume retire ${keysOf(volumes)}`;
      const are = attached.length > 1 ? 'are' : 'is';
      throw new Refusal(
        richText`${describeVolumes(attached)} ${are} attached to ${joinAsShortList(servers)}. Detach first: ${commandToType(detach)}\nOr detach now and delete in a week: ${commandToType(retire)}`,
        'volumes',
      );
    }
    return {
      ...planDependenciesOnVolumes(volumes, uses),
      ...unlocked,
      stoppedByLocks: true,
      title,
      parts: [
        volumeTable(volumes, uses),
        factList({ System: systemIdOfVolumes(volumes) }),
        ...(await spaceFreed(reader, volumes)),
        ...uses.warnings,
        warningWithGists('Deleting destroys the data, and cannot be undone.', []),
      ],
      ...planStages({
        title,
        role: 'storage',
        command: 'volume delete',
        stoppedByLocks: true,
        items: volumes.map((volume) => ({ ...volumeIdentityDependencies(volume), calls: [volumeDeleteCall(volume)] })),
      }),
      instead: { label: 'Retire instead', command: 'volume retire', args: { volumes: volumes.map(uniqueKeyOfVolume) } },
    };
  },
});

async function spaceFreed(reader: InventoryReader, volumes: Volume[]): Promise<DocumentPart[]> {
  return (await readVolumePools(reader, volumes)).flatMap(({ pool, inPool }) =>
    describeEffectOnPool(pool, {
      subscribed: -sumOf(inPool, ({ size }) => size),
      used: -sumOf(inPool, ({ used }) => used),
    }),
  );
}
