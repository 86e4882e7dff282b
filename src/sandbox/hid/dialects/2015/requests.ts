import { z } from 'zod';
import {
  bytesObjectSchema,
  ipAddressSchema,
  loginBodySchema,
  nonEmptyTextSchema,
  numericIdSchema,
  raidLayoutSchema,
  snmpCommunitySchema,
  wwpnsSchema,
} from '../../routes/fields.ts';
import { diskIdsSchema, parityTemplateItemsSchemaFor } from '../../routes/parity-group-bodies.ts';
import { parityGroupIdsSchema, poolLabelSchema, poolUpdateFieldsSchema } from '../../routes/pool-bodies.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { serverFieldsSchema, serverFromRequestBody } from '../../routes/servers.ts';
import { snmpTargetFieldsSchema } from '../../routes/snmp.ts';
import {
  hostFieldsSchema,
  newReplicationGroupFieldsSchema,
  volumeBatchFieldsSchema,
} from '../../routes/volume-manager-bodies.ts';
import { volumeCreationBodySchema } from '../../routes/volumes.ts';

export const PORT_SPEEDS_2015 = ['1G', '2G', '4G', '8G', '10G', '16G', 'AUTO'];

const raidLevel = z.enum(['RAID0', 'RAID5', 'RAID6']);
const updatedPoolLabel = poolLabelSchema.optional();

/** Every field is required, even to join a group. */
const replicationGroup = newReplicationGroupFieldsSchema
  .extend({
    replicationGroupId: numericIdSchema.nullable(),
    replicationType: z.enum(['SNAPSHOT', 'SHADOW_IMAGE_FULL_COPY', 'SHADOW_IMAGE_CLONE_NOW']),
    schedule: z.string(),
  })
  .refine((group) => group.replicationType === 'SHADOW_IMAGE_CLONE_NOW' || group.schedule.trim() !== '', {
    path: ['schedule'],
    message: 'this replication type needs one',
  })
  .transform(({ replicationGroupId, ...group }) => (replicationGroupId === null ? group : { replicationGroupId }));

const snmp = snmpTargetFieldsSchema.extend({ communityString: snmpCommunitySchema });

const destinationIn = (body: z.infer<typeof snmp>) => ({
  address: body.ipAddress,
  community: body.communityString,
  port: body.port,
});

export const REQUEST_SCHEMAS_2015: ReleaseFormats['requests'] = {
  system: loginBodySchema
    .extend({ svpIpAddress: ipAddressSchema })
    .transform(({ svpIpAddress, ...rest }) => ({ ...rest, address: svpIpAddress })),
  raidLevel,
  parityGroup: z
    .strictObject({ diskIdList: diskIdsSchema, raidLevel, raidLayout: raidLayoutSchema })
    .transform(({ diskIdList, ...rest }) => ({ ...rest, diskIds: diskIdList })),
  parityTemplate: z
    .strictObject({ createParityGroupFromTemplateItems: parityTemplateItemsSchemaFor(raidLevel, bytesObjectSchema) })
    .transform((body) => body.createParityGroupFromTemplateItems),
  updatedPoolLabel,
  poolUpdate: poolUpdateFieldsSchema.extend({ label: updatedPoolLabel, parityGroupIds: parityGroupIdsSchema }),
  portSpeed: z.enum(PORT_SPEEDS_2015),
  topology: z.enum(['FabricOnArbLoop', 'FabricOnPointToPoint', 'FabricOffArbLoop', 'FabricOffPointToPoint']),
  volume: volumeCreationBodySchema,
  batch: volumeBatchFieldsSchema,
  host: hostFieldsSchema,
  replicationGroup,
  server: serverFieldsSchema.extend({ wwpns: wwpnsSchema }).transform(serverFromRequestBody),
  snmpManager: snmp
    .extend({ name: nonEmptyTextSchema })
    .transform((body) => ({ name: body.name, ...destinationIn(body) })),
  snmpUpdate: snmp.transform(destinationIn),
};
