import { changeCommand } from '../../command-kit/declaration.ts';
import { newSizeField, requireSize } from '../../command-kit/fields/basic.ts';
import { systemField } from '../../command-kit/fields/references.ts';
import { describeEffectOnPool, requireSubscriptionRoom } from '../../command-kit/pools/subscription-limit.ts';
import { reportResizedVolumes, volumesMemo } from '../../command-kit/volumes/result-report.ts';
import { checkVolumeUses } from '../../command-kit/volumes/use-rules.ts';
import {
  bindPlanToVolumes,
  describeAttachedHosts,
  formatVolumeId,
  readVolumePool,
  VOLUME_SIZES,
  volumeField,
  volumeName,
  volumeNamesInJobs,
} from '../../command-kit/volumes/volume-facts.ts';
import { volumeApi } from '../../hid/api/volumes.ts';
import { facts } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { formatSize } from '../../text/sizes.ts';

export const volumeExpand = changeCommand({
  name: 'volume expand',
  summary: 'Make a volume larger',
  example: 'ora_data1 --size +100GiB',
  menu: 'Expand a volume',
  roles: ['storage'],
  risk: 'change',
  selfService: true,
  fields: {
    volume: volumeField,
    size: newSizeField({
      label: 'Size',
      hint: 'The new size, or with + the amount to add.',
      example: '1 TiB, or +100 GiB',
    }),
    system: systemField,
  },
  memo: volumesMemo,

  async plan({ volume, size: grown }, { reader }) {
    const { systemId } = volume;
    const size = grown(volume.size);
    if (size <= volume.size) {
      const why = size < volume.size ? 'now, and a volume cannot shrink' : 'already';
      const now = `${volumeName(volume)} is ${formatSize(volume.size)} ${why}.`;
      throw new Refusal(`${now} Give a larger size, or an amount to add such as +100GiB.`, 'size');
    }
    requireSize(size, VOLUME_SIZES, 'size');
    const [pool, uses] = await Promise.all([
      readVolumePool(reader, volume),
      checkVolumeUses(reader, 'expand', [volume], 'volume'),
    ]);
    if (pool) requireSubscriptionRoom(pool, size - volume.size, 'size');

    const title = `Expand ${volumeName(volume)} to ${formatSize(size)}`;
    return {
      ...bindPlanToVolumes([volume], uses),
      title,
      parts: [
        facts({
          Id: `${formatVolumeId(volume)} on ${systemId}`,
          Size: `${formatSize(volume.size)} → ${formatSize(size)} (+${formatSize(size - volume.size)})`,
          Used: volume.used === undefined ? undefined : formatSize(volume.used),
          'Attached to': uses.attachments.complete ? describeAttachedHosts(volume, uses) : undefined,
        }),
        ...(pool ? describeEffectOnPool(pool, { subscribed: size - volume.size }) : []),
        ...uses.warnings,
      ],
      calls: [
        {
          title,
          write: volumeApi.expand(volume, size),
          jobHint: { verb: 'updat|expand', names: volumeNamesInJobs(volume) },
        },
      ],
      memo: { systemId, volumeIds: [volume.id], serverIds: [] },
    };
  },
  report: reportResizedVolumes,
});
