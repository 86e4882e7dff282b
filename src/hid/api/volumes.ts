import { z } from 'zod';
import { many, one, path, post, remove, type Write } from '../endpoint.ts';
import { bytes, id, maybe, text, word } from '../values.ts';
import { recordedUseIn, USE_FIELDS, VOLUME_STATUSES } from './volume-record.ts';

const SAVINGS = ['COMPRESSION', 'DEDUPLICATION_AND_COMPRESSION'] as const;
export type Saving = (typeof SAVINGS)[number];

const volumeFields = z.object({
  volumeId: id,
  label: text,
  poolId: maybe(id),
  size: bytes,
  usedCapacity: maybe(bytes),
  status: word(...VOLUME_STATUSES),
  type: word('HDP', 'HDT', 'HTI'),
  dkcDataSavingType: text.nullish(),
  ...USE_FIELDS,
});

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
    recordedUse: recordedUseIn(wire),
  }));
export type Volume = z.infer<ReturnType<typeof volumeOn>>;

/** A volume id as the array's own tools write it: 298 is 00:01:2A. */
export function ldev(volumeId: string): string {
  if (!/^\d+$/.test(volumeId)) return volumeId;
  return Number(volumeId)
    .toString(16)
    .toUpperCase()
    .padStart(6, '0')
    .replace(/(..)(..)$/, ':$1:$2');
}

export interface Attaching {
  serverIds: string[];
  portIds?: string[] | undefined;
  wwpns?: Record<string, string[]> | undefined;
  /** The initiator names of each iSCSI server. */
  iqns?: Record<string, string[]> | undefined;
  hostMode?: string | undefined;
  hostModeOptions?: number[] | undefined;
  zoning: boolean;
  sameLuns: boolean;
}

export interface Protection {
  type: 'SNAPSHOT' | 'SHADOW_IMAGE_FULL_COPY' | 'SHADOW_IMAGE_CLONE_NOW';
  groupName: string;
  groupId: number | undefined;
  copies: number;
  schedule: string;
  consistent: boolean;
}

export interface NewVolumes {
  systemId: string;
  poolId: string;
  tier?: string | undefined;
  label: string;
  size: number;
  count: number;
  /** The number appended to the first volume's label. */
  firstNumber?: number | undefined;
  saving?: Saving | undefined;
  attach?: Attaching | undefined;
  protect?: Protection | undefined;
}

const attachFields = (attach: Attaching) => ({
  intendedImageType: attach.hostMode,
  hostModeOptions: attach.hostModeOptions,
  ports: attach.serverIds.map((serverId) => ({
    serverId: Number(serverId),
    serverWwns: attach.wwpns?.[serverId],
    iscsiInitiatorNames: attach.iqns?.[serverId],
    portIds: attach.portIds,
  })),
  enableZoning: attach.zoning,
  enableLunUnification: attach.sameLuns,
});

/** HID has four calls that create volumes. This picks the simplest that does all that was asked. */
function create(order: NewVolumes): Write {
  const { systemId, poolId, tier, label, size, count, firstNumber, saving, attach, protect } = order;
  if (count === 1 && firstNumber === undefined && !tier && !attach) {
    return post(path`/storage-systems/${systemId}/volumes`, {
      capacityInBytes: String(size),
      poolId,
      label,
      dkcDataSavingType: saving,
    });
  }
  const volumes = [
    {
      poolType: tier,
      poolId,
      numberOfVolumes: count,
      label,
      suffix: firstNumber,
      capacity: String(size),
      dkcDataSavingType: saving,
    },
  ];
  if (!attach) return post(path`/volume-manager/create`, { storageSystemId: systemId, volumes });

  const body = { storageSystemId: systemId, volumes, ...attachFields(attach) };
  if (!protect) return post(path`/volume-manager/create-attach`, body);

  return post(path`/volume-manager/create-attach-protect`, {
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
  each: Pick<NewVolumes, 'poolId' | 'label' | 'size' | 'saving'>[],
  attach?: Attaching,
): Write {
  const volumes = each.map(({ poolId, label, size, saving }) => ({
    poolId,
    numberOfVolumes: 1,
    label,
    capacity: String(size),
    dkcDataSavingType: saving,
  }));
  const body = { storageSystemId: systemId, volumes };
  return attach
    ? post(path`/volume-manager/create-attach`, { ...body, ...attachFields(attach) })
    : post(path`/volume-manager/create`, body);
}

const pathOf = (systemId: string, volumeId: string): string => path`/storage-systems/${systemId}/volumes/${volumeId}`;

export const volumeApi = {
  list: (systemId: string) => many(path`/storage-systems/${systemId}/volumes`, 'volumes', volumeOn(systemId)),
  get: (systemId: string, volumeId: string) => one(pathOf(systemId, volumeId), 'volumes', volumeOn(systemId)),
  create,
  createEach,
  expand: (volume: Volume, size: number) => post(pathOf(volume.systemId, volume.id), { capacityInBytes: String(size) }),
  // The guide calls the capacity required, and also larger than the current one, which a rename cannot satisfy.
  rename: (volume: Volume, label: string) => post(pathOf(volume.systemId, volume.id), { label }),
  remove: (volume: Volume) => remove(pathOf(volume.systemId, volume.id)),
  attach: (systemId: string, volumes: { id: string; lun: number | undefined }[], attach: Attaching) =>
    post(path`/volume-manager/attach`, {
      storageSystemId: systemId,
      volumes: volumes.map(({ id, lun }) => ({ volumeId: Number(id), lun })),
      ...attachFields(attach),
    }),
  detach: (volume: Volume, serverId: string, removeZone: boolean) =>
    post(path`/volume-manager/detach`, {
      storageSystemId: volume.systemId,
      volumeId: Number(volume.id),
      serverId: Number(serverId),
      removeConnection: removeZone,
    }),
};
