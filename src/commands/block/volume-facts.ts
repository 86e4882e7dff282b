import { type Column, type Part, table } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { formatSize, GiB, TiB } from '../../basics/sizes.ts';
import { say, type Text } from '../../basics/text.ts';
import { count, listOf } from '../../basics/words.ts';
import { type Pool, poolApi } from '../../hid/api/pools.ts';
import { isReserved, RESERVED_PREFIX } from '../../hid/api/reserved.ts';
import { ldev, type Volume } from '../../hid/api/volumes.ts';
import { unlessMissing } from '../../hid/errors.ts';
import { serverNames } from '../../inventory/attachments.ts';
import type { Reader } from '../../inventory/inventory.ts';
import { keyOf, resourceOf, VOLUME } from '../../inventory/kinds.ts';
import { describeOtherUses, type VolumeUses } from '../../inventory/volume-use.ts';
import { type Field, target } from '../fields/field.ts';
import { label } from '../fields/names.ts';
import { several, type Wording } from '../fields/plain.ts';
import { reference } from '../fields/references.ts';
import { sizeColumn } from '../listing.ts';

// What the volume commands have in common: their targets, and how a plan shows and is bound to them.

export const VOLUME_SIZES = { least: GiB, most: 60 * TiB };
export const MOST_TARGETS = 50;

export const oneVolume = target(reference(VOLUME, { label: 'Volume', hint: 'Its name, its id, or its LDEV id.' }));
/** `offered` keeps volumes out of the form's suggestions. */
export const volumesField = (offered?: (volume: Volume) => boolean) =>
  target(
    several(reference(VOLUME, { label: 'Volumes', hint: 'Names or ids, all on one system.' }, offered), MOST_TARGETS),
  );
export const someVolumes = volumesField();

/** A label for a volume of the site's own. */
export const volumeLabel = (wording: Wording): Field<string> => {
  const field = label(wording);
  return {
    ...field,
    async read(words, scope) {
      const typed = await field.read(words, scope);
      if (isReserved(typed)) throw new Refusal(`A name that begins ${RESERVED_PREFIX} marks a volume as HID's own.`);
      return typed;
    },
  };
};

export const volumeName = ({ label, id }: Pick<Volume, 'label' | 'id'>): string => label || `volume ${id}`;

/** As `resourceOf`, also for a volume as a server's list has it. */
export const volumeResource = ({ systemId, id }: Pick<Volume, 'systemId' | 'id'>): string =>
  `volume ${encodeURIComponent(systemId)}:${encodeURIComponent(id)}`;

export const volumeId = ({ id }: { id: string }): string => `${id} (${ldev(id)})`;

/** The names while they are few, and otherwise a count. */
export const volumesNamed = (volumes: Volume[]): string =>
  volumes.length <= 3 ? listOf(volumes.map(volumeName)) : count(volumes.length, 'volume');

export const systemOf = (volumes: Volume[]): string => volumes[0]?.systemId ?? '';

export function attachedTo(volume: Volume, uses: VolumeUses): string {
  const { attachments } = uses;
  const kinds = uses.otherUsesOf(volume).map(({ kind }) => kind);
  const hosts = [
    ...serverNames(attachments.of(volume.id)),
    ...(kinds.includes('outside host') ? ['a host outside HID'] : []),
    ...(kinds.includes('unnamed server') ? ['a server that HID does not name'] : []),
  ];
  if (hosts.length > 0) return listOf(hosts);
  if (attachments.doubt || uses.uncertaintyOf(volume)) return 'unknown';
  return kinds.length > 0 ? 'no server, but it is in use' : uses.doubt ? 'no server' : 'not attached';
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

export function volumeTable(volumes: Volume[], uses: VolumeUses): Part {
  return table<Volume>(volumes, {
    // A phone shows only the first columns, and these are what an approver must see.
    Name: (volume) => volume.label,
    Used: sizeColumn((volume) => volume.used),
    'Attached to': (volume) => attachedTo(volume, uses),
    ...VOLUME_COLUMNS,
  });
}

export const nameFact = ({ id }: Volume): string => `The name of volume ${id}`;

/** Binds a plan to its volumes as they are now. HID reuses ids, so an id alone proves nothing. */
export function boundTo(volumes: Volume[], uses?: VolumeUses) {
  const factsOf = (volume: Volume): [string, string][] => {
    const subject = `volume ${volume.id}`;
    return [
      [nameFact(volume), volume.label],
      [`The size of ${subject}`, `${formatSize(volume.size)} (${volume.size} bytes)`],
      [`The pool of ${subject}`, volume.poolId ?? ''],
      [`The set of servers on ${subject}`, serverNames(uses?.attachments.of(volume.id) ?? []).join(', ')],
      [`The use of ${subject}`, uses ? describeOtherUses(volume, uses) : ''],
    ];
  };
  const [only, another] = volumes;
  return {
    target: only && !another ? volumeName(only) : count(volumes.length, 'volume'),
    resources: volumes.map((volume) => resourceOf(VOLUME, volume)),
    basis: Object.fromEntries(volumes.flatMap(factsOf)),
    holdingData: volumes.filter(({ used }) => used).map(({ id }) => `Volume ${id}`),
    doubt: uses?.doubt,
    check: only && !another ? `volume show ${keyOf(VOLUME, only)}` : `volume list --system ${systemOf(volumes)}`,
  };
}

/** What a job about the volume may call it. */
export const namesOf = (volume: Volume): string[] => [volume.id, ldev(volume.id), volume.label];

export const sameLabelWarning = (labels: string[], systemId: string): Text =>
  say`${systemId} already has a volume named ${listOf(labels, 'and')}. HID allows that, but commands will then need ids to tell them apart.`;
