import { z } from 'zod';
import { OS_TYPES } from '../state/estate.ts';
import {
  digitStringSchema,
  labelSchema,
  MAX_LABEL_LENGTH,
  numericIdSchema,
  volumeSizeSchema,
  wwpnsSchema,
} from './fields.ts';
import type { ReleaseFormats } from './release-formats.ts';

/** HID states no limit; this one keeps a slip of the finger from exhausting the simulator's memory. */
const MAX_BATCH = 2048;
const MAX_LUN = 2047;

export const volumeBatchFieldsSchema = z.strictObject({
  numberOfVolumes: z.int().min(1).max(MAX_BATCH),
  capacity: volumeSizeSchema,
  poolId: digitStringSchema.optional(),
  poolType: z.string().optional(),
  label: labelSchema.optional(),
  suffix: z.int().nonnegative().optional(),
});

const labelled = ({ batch }: ReleaseFormats['requests']) =>
  batch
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

export const hostFieldsSchema = z.strictObject({
  serverId: numericIdSchema,
  serverWwns: wwpnsSchema.optional(),
  portIds: z.array(z.string()).min(1).optional(),
});

export const newReplicationGroupFieldsSchema = z.strictObject({
  replicationGroupName: z.string().min(1).max(28),
  consistencyGroupNeeded: z.boolean(),
  numberOfBackups: z.int().min(1),
});

const hostSettings = ({ host }: ReleaseFormats['requests']) =>
  z.strictObject({
    storageSystemId: digitStringSchema,
    ports: z.array(host).min(1),
    intendedImageType: z.enum(OS_TYPES).optional(),
    hostModeOptions: z.array(z.int().nonnegative()).optional(),
    enableZoning: z.boolean().optional(),
    enableLunUnification: z.boolean().optional(),
  });

export const createVolumesBodySchemaFor = (requests: ReleaseFormats['requests']) =>
  z.strictObject({ storageSystemId: digitStringSchema, volumes: z.array(labelled(requests)).min(1) });

export const attachBodySchemaFor = (requests: ReleaseFormats['requests']) =>
  hostSettings(requests).extend({
    volumes: z.array(z.strictObject({ volumeId: numericIdSchema, lun: z.int().min(0).max(MAX_LUN).optional() })).min(1),
  });

export const createAndAttachBodySchemaFor = (requests: ReleaseFormats['requests']) =>
  hostSettings(requests).extend(createVolumesBodySchemaFor(requests).shape);

export const createAttachProtectBodySchemaFor = (requests: ReleaseFormats['requests']) =>
  createAndAttachBodySchemaFor(requests)
    .extend({ skipProtection: z.boolean(), replicationGroup: requests.replicationGroup.optional() })
    .refine((body) => body.skipProtection === (body.replicationGroup === undefined), {
      path: ['replicationGroup'],
      message: 'it is given when skipProtection is false, and only then',
    });

export const detachBodySchema = z.strictObject({
  storageSystemId: digitStringSchema,
  volumeId: numericIdSchema,
  serverId: numericIdSchema,
  removeConnection: z.boolean(),
});

export type CreateVolumesBody = z.infer<ReturnType<typeof createVolumesBodySchemaFor>>;
export type AttachHostSettings = z.infer<ReturnType<typeof hostSettings>>;
