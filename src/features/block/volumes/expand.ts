import { defineChangeCommand } from '../../../command-kit/declaration.ts';
import { withFlagAliases } from '../../../command-kit/fields/field.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import { newSizeField, requireSizeInRange } from '../../../command-kit/fields/sizes.ts';
import { sumOf } from '../../../command-kit/lists.ts';
import { planStages } from '../../../command-kit/stages.ts';
import { type Volume, volumeApi } from '../../../hid/api/volumes.ts';
import type { VolumeUseLookup } from '../../../inventory/volume-use.ts';
import { type DocumentPart, factList, table } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { formatSize } from '../../../text/sizes.ts';
import { unique } from '../../../text/words.ts';
import { describeEffectOnPool } from '../pools/effect-of-new-volumes.ts';
import { requireSubscriptionRoom } from '../pools/oversubscription-limit.ts';
import { VOLUME_SIZE_RANGE, volumesField } from './fields.ts';
import { readResizeResultReport, volumesMemoSchema } from './result-report.ts';
import { checkVolumeUses } from './use-rules.ts';
import {
  describeAttachedHosts,
  describeVolumes,
  formatVolumeId,
  readVolumePools,
  systemIdOfVolumes,
  uniqueKeyOfVolume,
  volumeDisplayName,
  volumeNamesInJobs,
} from './volume-facts.ts';
import { planDependenciesOnVolumes, volumeIdentityDependencies } from './what-makes-a-plan-stale.ts';

type SizeOf = (volume: Volume) => number;

export const volumeExpand = defineChangeCommand({
  name: 'volume expand',
  summary: 'Make volumes larger',
  example: 'ora_data1 --size +100GiB',
  menu: 'Expand volumes',
  roles: ['storage'],
  risk: 'change',
  selfService: true,
  fields: {
    // Stored requests have it under this name.
    volume: withFlagAliases(volumesField, 'volumes'),
    size: newSizeField({
      label: 'Size',
      hint: 'The new size of each, or with + an amount or a percentage to add.',
      example: '1 TiB, or +100 GiB',
    }),
    system: systemField,
  },
  memo: volumesMemoSchema,

  async plan({ volume: volumes, size: wanted }, { reader }) {
    const sizeOf: SizeOf = ({ size }) => wanted.from(size);
    const growthOf: SizeOf = (volume) => sizeOf(volume) - volume.size;
    for (const volume of volumes) requireLarger(volume, sizeOf(volume));
    const [pools, uses] = await Promise.all([
      readVolumePools(reader, volumes),
      checkVolumeUses(reader, 'expand', volumes, 'volume'),
    ]);
    for (const { pool, inPool } of pools) requireSubscriptionRoom(pool, sumOf(inPool, growthOf), 'size');

    const [sizes, growths] = [unique(volumes.map(sizeOf)), unique(volumes.map(growthOf))];
    const amount =
      sizes.length === 1
        ? ` to ${sizes.map(formatSize)}`
        : growths.length === 1
          ? ` by ${growths.map(formatSize)}`
          : '';
    const title = `Expand ${describeVolumes(volumes)}${amount}`;
    const items = volumes.map((volume) => ({
      ...volumeIdentityDependencies(volume),
      calls: [
        {
          title: `Expand ${volumeDisplayName(volume)} to ${formatSize(sizeOf(volume))}`,
          write: volumeApi.expand(volume, sizeOf(volume)),
          jobHint: { verb: 'updat|expand', names: volumeNamesInJobs(volume) },
          args: { volume: [uniqueKeyOfVolume(volume)], size: [wanted.typed] },
        },
      ],
    }));
    return {
      ...planDependenciesOnVolumes(volumes, uses),
      ...planStages({ title, role: 'storage', command: 'volume expand', items }),
      title,
      parts: [
        ...describeGrowth(volumes, sizeOf, uses),
        ...pools.flatMap(({ pool, inPool }) => describeEffectOnPool(pool, { subscribed: sumOf(inPool, growthOf) })),
        ...uses.warnings,
      ],
      memo: { systemId: systemIdOfVolumes(volumes), volumeIds: volumes.map(({ id }) => id), serverIds: [] },
    };
  },
  report: readResizeResultReport,
});

function requireLarger(volume: Volume, size: number): void {
  if (size <= volume.size) {
    const why = size < volume.size ? 'now, and a volume cannot shrink' : 'already';
    const now = `${volumeDisplayName(volume)} is ${formatSize(volume.size)} ${why}.`;
    throw new Refusal(`${now} Give a larger size, or an amount to add such as +100GiB.`, 'size');
  }
  requireSizeInRange(size, VOLUME_SIZE_RANGE, 'size');
}

function describeGrowth(volumes: Volume[], sizeOf: SizeOf, uses: VolumeUseLookup): DocumentPart[] {
  const size = (volume: Volume) =>
    `${formatSize(volume.size)} → ${formatSize(sizeOf(volume))} (+${formatSize(sizeOf(volume) - volume.size)})`;
  const used = (volume: Volume) => (volume.used === undefined ? undefined : formatSize(volume.used));
  const hosts = (volume: Volume) => (uses.attachments.complete ? describeAttachedHosts(volume, uses) : undefined);
  const [only, another] = volumes;
  if (only && !another)
    return [
      factList({
        Id: `${formatVolumeId(only)} on ${only.systemId}`,
        Size: size(only),
        Used: used(only),
        'Attached to': hosts(only),
      }),
    ];
  return [
    table(volumes, {
      Name: volumeDisplayName,
      Size: size,
      Used: used,
      Id: formatVolumeId,
      ...(uses.attachments.complete && { 'Attached to': hosts }),
    }),
    factList({ System: systemIdOfVolumes(volumes) }),
  ];
}
