import { z } from 'zod';
import { nonEmptyTextSchema, numericIdSchema, raidLayoutSchema } from '../../routes/fields.ts';
import { diskIdsSchema, parityTemplateItemsSchemaFor } from '../../routes/parity-group-bodies.ts';
import { parityGroupIdsSchema, poolLabelSchema, poolUpdateFieldsSchema } from '../../routes/pool-bodies.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { volumeBatchFieldsSchema } from '../../routes/volume-manager-bodies.ts';
import { REQUEST_SCHEMAS_2015 } from '../2015/requests.ts';
import { replicationGroupSchemaFor } from './protection.ts';
import { snmpManagerSchema, snmpUpdateSchema } from './snmp.ts';
import { raidLevelSchema, topologySchema } from './spellings.ts';

export const volumeBatchSchema = volumeBatchFieldsSchema.extend({
  poolType: nonEmptyTextSchema.refine((type) => type !== 'HDP', "it must be HDT or a tier's name"),
  poolId: numericIdSchema.transform(String).optional(),
});

const updatedPoolLabel = poolLabelSchema.nullable().transform((label) => label ?? undefined);

export const poolUpdateSchema = poolUpdateFieldsSchema.extend({
  label: updatedPoolLabel,
  parityGroupIds: parityGroupIdsSchema
    .min(1, 'it must be null when none is added')
    .nullable()
    .transform((ids) => ids ?? []),
});

export const REQUEST_SCHEMAS_2016: ReleaseFormats['requests'] = {
  ...REQUEST_SCHEMAS_2015,
  raidLevel: raidLevelSchema,
  parityGroup: z.strictObject({ diskIds: diskIdsSchema, raidLevel: raidLevelSchema, raidLayout: raidLayoutSchema }),
  parityTemplate: z
    .strictObject({ createParityGroupItems: parityTemplateItemsSchemaFor(raidLevelSchema, z.int().positive()) })
    .transform((body) => body.createParityGroupItems),
  updatedPoolLabel,
  poolUpdate: poolUpdateSchema,
  topology: topologySchema,
  batch: volumeBatchSchema,
  replicationGroup: replicationGroupSchemaFor(['SNAPSHOT']),
  snmpManager: snmpManagerSchema,
  snmpUpdate: snmpUpdateSchema,
};
