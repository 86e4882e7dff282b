import { type Column, type Part, table } from '../../basics/document.ts';
import { formatSize, GiB, TiB } from '../../basics/sizes.ts';
import { say, type Text } from '../../basics/text.ts';
import { count, listOf } from '../../basics/words.ts';
import { type Pool, poolApi } from '../../hid/api/pools.ts';
import { ldev, type Volume } from '../../hid/api/volumes.ts';
import { unlessMissing } from '../../hid/errors.ts';
import { type Attachments, serverNames } from '../../inventory/attachments.ts';
import type { Reader } from '../../inventory/inventory.ts';
import { keyOf, nameOf, resourceOf, VOLUME } from '../../inventory/kinds.ts';
import { target } from '../fields/field.ts';
import { several } from '../fields/plain.ts';
import { reference } from '../fields/references.ts';
import { sizeColumn } from '../listing.ts';

// What the volume commands have in common: their targets, and how a plan shows and is bound to them.

export const VOLUME_SIZES = { least: GiB, most: 60 * TiB };
export const MOST_TARGETS = 50;

export const oneVolume = target(reference(VOLUME, { label: 'Volume', hint: 'Its name, its id, or its LDEV id.' }));
export const someVolumes = target(
  several(reference(VOLUME, { label: 'Volumes', hint: 'Names or ids, all on one system.' }), MOST_TARGETS),
);

export const volumeName = (volume: Volume): string => nameOf(VOLUME, volume);

export const volumeId = ({ id }: { id: string }): string => `${id} (${ldev(id)})`;

/** The names while they are few, and otherwise a count. */
export const volumesNamed = (volumes: Volume[]): string =>
  volumes.length <= 3 ? listOf(volumes.map(volumeName)) : count(volumes.length, 'volume');

export const systemOf = (volumes: Volume[]): string => volumes[0]?.systemId ?? '';

export function attachedTo(volume: Volume, attachments: Attachments): string {
  return listOf(serverNames(attachments.of(volume.id))) || (attachments.doubt ? 'unknown' : 'not attached');
}

export async function poolOf(reader: Reader, { systemId, poolId }: Volume): Promise<Pool | undefined> {
  return poolId === undefined ? undefined : reader.read(poolApi.get(systemId, poolId)).catch(unlessMissing);
}

export const VOLUME_COLUMNS: Record<string, Column<Pick<Volume, 'id' | 'label'> & { size?: number | undefined }>> = {
  Name: (volume) => volume.label,
  Id: (volume) => volume.id,
  LDEV: (volume) => ldev(volume.id),
  Size: sizeColumn((volume) => volume.size),
};

export function volumeTable(volumes: Volume[], attachments: Attachments): Part {
  return table<Volume>(volumes, {
    // A phone shows only the first columns, and these are what an approver must see.
    Name: (volume) => volume.label,
    Used: sizeColumn((volume) => volume.used),
    'Attached to': (volume) => attachedTo(volume, attachments),
    ...VOLUME_COLUMNS,
  });
}

export const nameFact = ({ id }: Volume): string => `The name of volume ${id}`;

/** Binds a plan to its volumes as they are now. HID reuses ids, so an id alone proves nothing. */
export function boundTo(volumes: Volume[], attachments?: Attachments) {
  const factsOf = (volume: Volume): [string, string][] => {
    const subject = `volume ${volume.id}`;
    return [
      [nameFact(volume), volume.label],
      [`The size of ${subject}`, `${formatSize(volume.size)} (${volume.size} bytes)`],
      [`The pool of ${subject}`, volume.poolId ?? ''],
      [`The set of servers on ${subject}`, serverNames(attachments?.of(volume.id) ?? []).join(', ')],
    ];
  };
  const [only, another] = volumes;
  return {
    target: only && !another ? volumeName(only) : count(volumes.length, 'volume'),
    resources: volumes.map((volume) => resourceOf(VOLUME, volume)),
    basis: Object.fromEntries(volumes.flatMap(factsOf)),
    holdingData: volumes.filter(({ used }) => used).map(({ id }) => `Volume ${id}`),
    doubt: attachments?.doubt,
    check: only && !another ? `volume show ${keyOf(VOLUME, only)}` : `volume list --system ${systemOf(volumes)}`,
  };
}

/** What a job about the volume may call it. */
export const namesOf = (volume: Volume): string[] => [volume.id, ldev(volume.id), volume.label];

export const sameLabelWarning = (labels: string[], systemId: string): Text =>
  say`${systemId} already has a volume named ${listOf(labels, 'and')}. HID allows that, but commands will then need ids to tell them apart.`;
