import { z } from 'zod';
import { OS_TYPES, REPLICATION_TYPES } from '../state/estate.ts';
import { digits, label, MAX_LABEL_LENGTH, numericId, volumeSize, wwpns } from './fields.ts';

/** HID states no limit; this one keeps a slip of the finger from exhausting the simulator's memory. */
const MAX_BATCH = 2048;
const MAX_LUN = 2047;

const batch = z
  .strictObject({
    numberOfVolumes: z.int().min(1).max(MAX_BATCH),
    capacity: volumeSize,
    poolId: digits.optional(),
    poolType: z.string().optional(),
    label: label.optional(),
    suffix: z.int().nonnegative().optional(),
  })
  .transform(({ numberOfVolumes, label = '', suffix, ...rest }) => ({
    ...rest,
    labels: Array.from({ length: numberOfVolumes }, (_, index) =>
      suffix === undefined ? label : `${label}${suffix + index}`,
    ),
  }))
  .refine(({ labels }) => labels.every(({ length }) => length <= MAX_LABEL_LENGTH), {
    path: ['label'],
    message: `with its suffix it can have at most ${MAX_LABEL_LENGTH} characters`,
  });

const hostSettings = z.strictObject({
  storageSystemId: digits,
  ports: z
    .array(
      z.strictObject({ serverId: numericId, serverWwns: wwpns.optional(), portIds: z.array(z.string()).optional() }),
    )
    .min(1),
  intendedImageType: z.enum(OS_TYPES).optional(),
  hostModeOptions: z.array(z.int().nonnegative()).optional(),
  enableZoning: z.boolean().optional(),
  enableLunUnification: z.boolean().optional(),
});

const replicationGroup = z
  .strictObject({
    replicationGroupId: numericId.nullable(),
    replicationGroupName: z.string().min(1).max(28),
    replicationType: z.enum(REPLICATION_TYPES),
    consistencyGroupNeeded: z.boolean(),
    numberOfBackups: z.int().min(1),
    schedule: z.string(),
  })
  .refine((group) => group.replicationType === 'SHADOW_IMAGE_CLONE_NOW' || group.schedule.trim() !== '', {
    path: ['schedule'],
    message: 'this replication type needs one',
  });

export const createBody = z.strictObject({ storageSystemId: digits, volumes: z.array(batch).min(1) });

export const attachBody = hostSettings.extend({
  volumes: z.array(z.strictObject({ volumeId: numericId, lun: z.int().min(0).max(MAX_LUN).optional() })).min(1),
});

export const createAttachBody = hostSettings.extend(createBody.shape);

export const createAttachProtectBody = createAttachBody
  .extend({ skipProtection: z.boolean(), replicationGroup: replicationGroup.optional() })
  .refine((body) => body.skipProtection || body.replicationGroup !== undefined, {
    path: ['replicationGroup'],
    message: 'it is required, unless skipProtection is true',
  });

export const detachBody = z.strictObject({
  storageSystemId: digits,
  volumeId: numericId,
  serverId: numericId,
  removeConnection: z.boolean(),
});

export type CreateBody = z.infer<typeof createBody>;
export type HostSettings = z.infer<typeof hostSettings>;
export type ReplicationGroupBody = z.infer<typeof replicationGroup>;
