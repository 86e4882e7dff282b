import type { PlanDependencies } from '../../changes/plan.ts';
import { type Pool, poolApi } from '../../hid/api/pools.ts';
import { isReservedLabel, RESERVED_LABEL_PREFIX } from '../../hid/api/reserved-labels.ts';
import { formatLdevId, type Volume, volumeApi } from '../../hid/api/volumes.ts';
import { undefinedIfNotFound } from '../../hid/errors.ts';
import { attachedServerNames } from '../../inventory/attachments.ts';
import { resourceId, uniqueKey } from '../../inventory/kinds/kind.ts';
import { VOLUME_KIND } from '../../inventory/kinds/storage.ts';
import type { InventoryReader } from '../../inventory/reader.ts';
import { describeUsesBesidesAttachment, type VolumeUses } from '../../inventory/volume-use.ts';
import { groupedBy } from '../../runtime/grouping.ts';
import { type DocumentPart, type TableColumn, table } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { type RichText, richText } from '../../text/rich-text.ts';
import { formatSize, GiB, TiB } from '../../text/sizes.ts';
import { countWithNoun, joinAsShortList, normalizeName, unique } from '../../text/words.ts';
import type { FieldWording } from '../fields/basic.ts';
import { type Field, positional } from '../fields/field.ts';
import { labelField } from '../fields/names.ts';
import { resourceField } from '../fields/references.ts';
import { resourceSetField } from '../fields/sets.ts';
import { sizeColumn } from '../lists.ts';
import type { CheckedVolumeUses } from './use-rules.ts';

// What the volume commands have in common: their targets, and how a plan shows and is bound to them.

export const VOLUME_SIZE_RANGE = { least: GiB, most: 60 * TiB };
export const MAX_VOLUMES_PER_CHANGE = 500;

export const volumeField = positional(
  resourceField(VOLUME_KIND, { label: 'Volume', hint: 'Its name, its id, or its LDEV id.' }),
);
/** `offered` keeps volumes out of the form's suggestions. */
export const volumesFieldSuggesting = (offered?: (volume: Volume) => boolean) =>
  positional(
    resourceSetField(
      VOLUME_KIND,
      { label: 'Volumes', hint: 'Names, ids, or sets such as ora_tmp* and ora_tmp1..3, all on one system.' },
      MAX_VOLUMES_PER_CHANGE,
      offered,
    ),
  );
export const volumesField = volumesFieldSuggesting();

/** A label for a volume of the site's own. */
export const volumeLabelField = (wording: FieldWording): Field<string> => {
  const field = labelField(wording);
  return {
    ...field,
    async read(words, scope) {
      const typed = await field.read(words, scope);
      if (isReservedLabel(typed))
        throw new Refusal(`A name that begins ${RESERVED_LABEL_PREFIX} marks a volume as HID's own.`);
      return typed;
    },
  };
};

export const volumeDisplayName = ({ label, id }: Pick<Volume, 'label' | 'id'>): string => label || `volume ${id}`;

/** As `resourceId`, also for a volume as a server's list has it. */
export const volumeResourceId = ({ systemId, id }: Pick<Volume, 'systemId' | 'id'>): string =>
  `volume ${encodeURIComponent(systemId)}:${encodeURIComponent(id)}`;

/** As `uniqueKey`, likewise. */
export const uniqueKeyOfVolume = (volume: Pick<Volume, 'systemId' | 'id'>): string =>
  volumeResourceId(volume).slice('volume '.length);

export const formatVolumeId = ({ id }: { id: string }): string => `${id} (${formatLdevId(id)})`;

/** The names while they are few, and otherwise a count. */
export const describeVolumes = (volumes: Pick<Volume, 'label' | 'id'>[]): string =>
  volumes.length <= 3 ? joinAsShortList(volumes.map(volumeDisplayName)) : countWithNoun(volumes.length, 'volume');

export const systemIdOfVolumes = (volumes: Volume[]): string => volumes[0]?.systemId ?? '';

/** One list for each system, in the order in which they first appear. */
export const groupedBySystem = <T extends { systemId: string }>(items: T[]): [systemId: string, items: T[]][] =>
  groupedBy(items, ({ systemId }) => systemId).map((group) => [group[0].systemId, group]);

export function describeAttachedHosts(volume: Volume, uses: VolumeUses): string {
  const { attachments } = uses;
  const kinds = uses.otherUsesOf(volume).map(({ kind }) => kind);
  const hosts = [
    ...attachedServerNames(attachments.of(volume.id)),
    ...(kinds.includes('outside host') ? ['a host outside HID'] : []),
    ...(kinds.includes('unnamed server') ? ['a server that HID does not name'] : []),
  ];
  if (!attachments.complete)
    return hosts.length > 0 ? `${joinAsShortList(hosts)}, and perhaps others` : 'not looked up';
  if (hosts.length > 0) return joinAsShortList(hosts);
  if (attachments.doubt || uses.uncertaintyOf(volume) || volume.recordedUse.provisioning === 'attached')
    return 'unknown';
  return kinds.length > 0 ? 'no server, but it is in use' : uses.doubt ? 'no server' : 'not attached';
}

export async function readVolumePool(reader: InventoryReader, { systemId, poolId }: Volume): Promise<Pool | undefined> {
  return poolId === undefined ? undefined : reader.read(poolApi.get(systemId, poolId)).catch(undefinedIfNotFound);
}

/** The pools of volumes that are all on one system, each with those of the volumes that are in it. */
export async function readVolumePools(
  reader: InventoryReader,
  volumes: Volume[],
): Promise<{ pool: Pool; inPool: Volume[] }[]> {
  const pools = unique(await Promise.all(volumes.map((volume) => readVolumePool(reader, volume))));
  return pools.flatMap((pool) => (pool ? { pool, inPool: volumes.filter(({ poolId }) => poolId === pool.id) } : []));
}

export const VOLUME_COLUMNS: Record<
  string,
  TableColumn<Pick<Volume, 'id' | 'label'> & { size?: number | undefined }>
> = {
  Name: (volume) => volume.label,
  Id: (volume) => volume.id,
  LDEV: (volume) => formatLdevId(volume.id),
  Size: sizeColumn((volume) => volume.size),
};

export function volumeTable(
  volumes: Volume[],
  uses: VolumeUses,
  more: Record<string, TableColumn<Volume>> = {},
): DocumentPart {
  return table<Volume>(volumes, {
    // A phone shows only the first columns, and these are what an approver must see.
    Name: (volume) => volume.label,
    Used: sizeColumn((volume) => volume.used),
    'Attached to': (volume) => describeAttachedHosts(volume, uses),
    ...VOLUME_COLUMNS,
    ...more,
  });
}

export const volumeNameFact = ({ id }: Volume): string => `The name of volume ${id}`;

/** What tells a volume from a later one with its id. HID reuses ids, so an id alone proves nothing. */
export const volumeIdentityDependencies = (volume: Volume): PlanDependencies => ({
  resources: [resourceId(VOLUME_KIND, volume)],
  basis: {
    [volumeNameFact(volume)]: volume.label,
    [`The size of volume ${volume.id}`]: `${formatSize(volume.size)} (${volume.size} bytes)`,
    [`The pool of volume ${volume.id}`]: volume.poolId ?? '',
  },
  holdingData: volume.used ? [`Volume ${volume.id}`] : [],
});

/** Binds a plan to its volumes, all on one system, as they are now. */
export function planDependenciesOnVolumes(volumes: Volume[], uses?: CheckedVolumeUses) {
  const factsOf = (volume: Volume): [string, string][] => {
    const subject = `volume ${volume.id}`;
    const servers = uses?.dependsOnOtherServers ? attachedServerNames(uses.attachments.of(volume.id)) : [];
    return [
      ...Object.entries(volumeIdentityDependencies(volume).basis),
      [`The set of servers on ${subject}`, servers.join(', ')],
      [`The use of ${subject}`, uses ? describeUsesBesidesAttachment(volume, uses) : ''],
    ];
  };
  const [only, another] = volumes;
  return {
    target: only && !another ? volumeDisplayName(only) : countWithNoun(volumes.length, 'volume'),
    resources: volumes.map((volume) => resourceId(VOLUME_KIND, volume)),
    basis: Object.fromEntries(volumes.flatMap(factsOf)),
    holdingData: volumes.flatMap((volume) => volumeIdentityDependencies(volume).holdingData),
    doubt: uses?.doubt,
    check:
      only && !another
        ? `volume show ${uniqueKey(VOLUME_KIND, only)}`
        : `volume list --system ${systemIdOfVolumes(volumes)}`,
  };
}

/** Some volumes on one system, and how they are used. */
export interface VolumesOnSystem {
  systemId: string;
  volumes: Volume[];
  uses: CheckedVolumeUses;
}

/** As `planDependenciesOnVolumes`, for volumes on any number of systems. `more` gives further facts about one system's volumes. */
export function planDependenciesAcrossSystems<S extends VolumesOnSystem>(
  systems: S[],
  more = (_system: S): Record<string, string> => ({}),
) {
  const each = systems.map((system) => {
    const { basis, holdingData, ...bound } = planDependenciesOnVolumes(system.volumes, system.uses);
    const located = (fact: string): string => (systems.length > 1 ? `${fact} on ${system.systemId}` : fact);
    const facts = Object.entries({ ...basis, ...more(system) }).map(([fact, value]): [string, string] => [
      located(fact),
      value,
    ]);
    return { ...bound, facts, holdingData: holdingData.map(located) };
  });
  const volumes = systems.flatMap((system) => system.volumes);
  const { target, check } = planDependenciesOnVolumes(volumes);
  return {
    target,
    check: systems.length > 1 ? 'volume list' : check,
    names: volumes.map(volumeDisplayName),
    resources: each.flatMap(({ resources }) => resources),
    basis: Object.fromEntries(each.flatMap(({ facts }) => facts)),
    holdingData: each.flatMap(({ holdingData }) => holdingData),
    doubt: each.find(({ doubt }) => doubt)?.doubt,
  };
}

/** What a job about the volume may call it. */
export const volumeNamesInJobs = (volume: Volume): string[] => [volume.id, formatLdevId(volume.id), volume.label];

export async function readVolumesWithLabels(
  reader: InventoryReader,
  systemId: string,
  labels: string[],
): Promise<Volume[]> {
  const candidates = await reader.candidates(volumeApi.search({ name: { equal: labels } }, systemId), 'volume');
  const wanted = new Set(labels.map(normalizeName));
  return candidates.filter(({ label }) => wanted.has(normalizeName(label)));
}

export const sameLabelWarning = (labels: string[], systemId: string): RichText =>
  richText`${systemId} already has a volume named ${joinAsShortList(labels, 'and')}. HID allows that, but commands will then need ids to tell them apart.`;
