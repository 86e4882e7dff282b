import { z } from 'zod';
import { apiPath, defineListRead, defineRecordRead, deleteCall, type HidWrite, postCall } from '../endpoint.ts';
import { hidBytesSchema, hidEnumSchemaFor, hidIdSchema, hidTextSchema, undefinedIfInvalid } from '../reply-values.ts';
import {
  type ListWithSearchQueries,
  type NameOrIdCriteria,
  numericIdCriteria,
  pathWithQuery,
  queriesForCriteria,
} from './queries.ts';
import { parseUseInVolumeRecord, VOLUME_STATUSES, VOLUME_USE_FIELDS } from './volume-record.ts';

const SAVINGS = ['COMPRESSION', 'DEDUPLICATION_AND_COMPRESSION'] as const;
export type DataSavingMode = (typeof SAVINGS)[number];

// A system can have 65,000 volumes, which generated code reads in about half the time.
const volumeFields = z.compile(
  z.object({
    volumeId: hidIdSchema,
    label: hidTextSchema,
    poolId: undefinedIfInvalid(hidIdSchema),
    size: hidBytesSchema,
    usedCapacity: undefinedIfInvalid(hidBytesSchema),
    status: hidEnumSchemaFor(...VOLUME_STATUSES),
    type: hidEnumSchemaFor('HDP', 'HDT', 'HTI'),
    dkcDataSavingType: hidTextSchema.nullish(),
    ...VOLUME_USE_FIELDS,
  }),
);

const volumeOn = (systemId: string) =>
  volumeFields.transform((wire) => ({
    systemId,
    id: wire.volumeId,
    label: wire.label,
    poolId: wire.poolId,
    size: wire.size,
    used: wire.usedCapacity,
    status: wire.status,
    type: wire.type,
    saving: SAVINGS.find((saving) => saving === wire.dkcDataSavingType),
    recordedUse: parseUseInVolumeRecord(wire),
  }));
export type Volume = z.infer<ReturnType<typeof volumeOn>>;

/** A volume id as the array's own tools write it: 298 is 00:01:2A. */
export function formatLdevId(volumeId: string): string {
  if (!/^\d+$/.test(volumeId)) return volumeId;
  return Number(volumeId)
    .toString(16)
    .toUpperCase()
    .padStart(6, '0')
    .replace(/(..)(..)$/, ':$1:$2');
}

/** Some of a server's initiators, and the storage ports that they reach. HID chooses whatever is left out. */
export interface InitiatorsToPorts {
  serverId: string;
  portIds?: string[] | undefined;
  wwpns?: string[] | undefined;
  iqns?: string[] | undefined;
}

export interface AttachOptions {
  /** A server has several where its initiators go to different ports. */
  routes: InitiatorsToPorts[];
  hostMode?: string | undefined;
  hostModeOptions?: number[] | undefined;
  zoning: boolean;
  sameLuns: boolean;
}

/** How a volume's WWID ends, unless it is in a virtual storage machine or an active-active pair. */
export const formatWwidEnding = (volumeId: string): string => Number(volumeId).toString(16).padStart(8, '0');

export interface SnapshotOrCloneSettings {
  type: 'SNAPSHOT' | 'SHADOW_IMAGE_FULL_COPY' | 'SHADOW_IMAGE_CLONE_NOW';
  groupName: string;
  groupId: number | undefined;
  copies: number;
  schedule: string;
  consistent: boolean;
}

export interface VolumeCreationRequest {
  systemId: string;
  poolId: string;
  tier?: string | undefined;
  label: string;
  size: number;
  count: number;
  /** The number appended to the first volume's label. */
  firstNumber?: number | undefined;
  /** Each one's whole label, where HID's own numbering would not give it. HID writes no zeros in front. */
  labels?: string[] | undefined;
  saving?: DataSavingMode | undefined;
  attach?: AttachOptions | undefined;
  protect?: SnapshotOrCloneSettings | undefined;
}

const attachFields = (attach: AttachOptions) => ({
  intendedImageType: attach.hostMode,
  hostModeOptions: attach.hostModeOptions,
  ports: attach.routes.map(({ serverId, wwpns, iqns, portIds }) => ({
    serverId: Number(serverId),
    serverWwns: wwpns,
    iscsiInitiatorNames: iqns,
    portIds,
  })),
  enableZoning: attach.zoning,
  enableLunUnification: attach.sameLuns,
});

/** HID has four calls that create volumes. This picks the simplest that does all that was asked. */
function create(order: VolumeCreationRequest): HidWrite {
  const { systemId, poolId, tier, label, size, count, firstNumber, saving, attach, protect } = order;
  if (count === 1 && firstNumber === undefined && !tier && !attach) {
    return postCall(apiPath`/storage-systems/${systemId}/volumes`, {
      capacityInBytes: String(size),
      poolId,
      label,
      dkcDataSavingType: saving,
    });
  }
  const batch = (numberOfVolumes: number, label: string, suffix?: number) => ({
    poolType: tier,
    poolId,
    numberOfVolumes,
    label,
    suffix,
    capacity: String(size),
    dkcDataSavingType: saving,
  });
  const volumes = order.labels?.map((each) => batch(1, each)) ?? [batch(count, label, firstNumber)];
  if (!attach) return postCall(apiPath`/volume-manager/create`, { storageSystemId: systemId, volumes });

  const body = { storageSystemId: systemId, volumes, ...attachFields(attach) };
  if (!protect) return postCall(apiPath`/volume-manager/create-attach`, body);

  return postCall(apiPath`/volume-manager/create-attach-protect`, {
    ...body,
    skipProtection: false,
    replicationGroup: {
      replicationType: protect.type,
      replicationGroupName: protect.groupName,
      replicationGroupId: protect.groupId ?? null,
      numberOfBackups: protect.copies,
      schedule: protect.schedule,
      consistencyGroupNeeded: protect.consistent,
    },
  });
}

/** One call for volumes that each have their own name, size and pool. */
function createEach(
  systemId: string,
  each: Pick<VolumeCreationRequest, 'poolId' | 'label' | 'size' | 'saving'>[],
  attach?: AttachOptions,
): HidWrite {
  const volumes = each.map(({ poolId, label, size, saving }) => ({
    poolId,
    numberOfVolumes: 1,
    label,
    capacity: String(size),
    dkcDataSavingType: saving,
  }));
  const body = { storageSystemId: systemId, volumes };
  return attach
    ? postCall(apiPath`/volume-manager/create-attach`, { ...body, ...attachFields(attach) })
    : postCall(apiPath`/volume-manager/create`, body);
}

const pathOf = (systemId: string, volumeId: string): string =>
  apiPath`/storage-systems/${systemId}/volumes/${volumeId}`;

const list = (systemId: string) =>
  defineListRead(apiPath`/storage-systems/${systemId}/volumes`, 'volumes', volumeOn(systemId));

function search({ name, ids }: NameOrIdCriteria, systemId: string): ListWithSearchQueries<Volume> {
  const whole = list(systemId);
  const queries = queriesForCriteria({ label: name, volumeId: numericIdCriteria(ids) });
  return {
    whole,
    queries: queries.map((query) => defineListRead(pathWithQuery(whole.path, query), 'volumes', volumeOn(systemId))),
  };
}

export const volumeApi = {
  list,
  search,
  get: (systemId: string, volumeId: string) =>
    defineRecordRead(pathOf(systemId, volumeId), 'volumes', volumeOn(systemId)),
  create,
  createEach,
  expand: (volume: Volume, size: number) =>
    postCall(pathOf(volume.systemId, volume.id), { capacityInBytes: String(size) }),
  // The guide calls the capacity required, and also larger than the current one, which a rename cannot satisfy.
  rename: (volume: Volume, label: string) => postCall(pathOf(volume.systemId, volume.id), { label }),
  remove: (volume: Volume) => deleteCall(pathOf(volume.systemId, volume.id)),
  attach: (systemId: string, volumes: { id: string; lun: number | undefined }[], attach: AttachOptions) =>
    postCall(apiPath`/volume-manager/attach`, {
      storageSystemId: systemId,
      volumes: volumes.map(({ id, lun }) => ({ volumeId: Number(id), lun })),
      ...attachFields(attach),
    }),
  detach: (volume: Volume, serverId: string, removeZone: boolean) =>
    postCall(apiPath`/volume-manager/detach`, {
      storageSystemId: volume.systemId,
      volumeId: Number(volume.id),
      serverId: Number(serverId),
      removeConnection: removeZone,
    }),
};
