import { z } from 'zod';
import { nonEmptyTextSchema, raidLayoutSchema, wwpnsSchema } from '../../routes/fields.ts';
import { diskIdsSchema, parityTemplateItemsSchemaFor } from '../../routes/parity-group-bodies.ts';
import { parityGroupIdsSchema } from '../../routes/pool-bodies.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { serverFieldsSchema, serverFromRequestBody } from '../../routes/servers.ts';
import { snmpTargetFieldsSchema } from '../../routes/snmp.ts';
import { volumeBatchFieldsSchema } from '../../routes/volume-manager-bodies.ts';
import { REQUEST_SCHEMAS_2015 } from '../2015/requests.ts';
import { replicationGroupSchemaFor } from './protection.ts';
import { raidLevelSchema, topologySchema } from './spellings.ts';

export const volumeBatchSchema = volumeBatchFieldsSchema.extend({ poolType: nonEmptyTextSchema });

export const fibreServerSchema = serverFieldsSchema.extend({ protocol: z.literal('FIBRE'), wwpns: wwpnsSchema });

const snmp = snmpTargetFieldsSchema.extend({
  username: nonEmptyTextSchema,
  authProtocol: z.enum(['SHA', 'MD5']),
  authPassword: nonEmptyTextSchema,
  privacyProtocol: z.enum(['AES', 'DES']),
  privacyPassword: nonEmptyTextSchema,
});

const destinationIn = ({ ipAddress, port, ...user }: z.infer<typeof snmp>) => ({ address: ipAddress, port, user });

export const REQUEST_SCHEMAS_2016: ReleaseFormats['requests'] = {
  ...REQUEST_SCHEMAS_2015,
  raidLevel: raidLevelSchema,
  parityGroup: z.strictObject({ diskIds: diskIdsSchema, raidLevel: raidLevelSchema, raidLayout: raidLayoutSchema }),
  parityTemplate: z
    .strictObject({ createParityGroupItems: parityTemplateItemsSchemaFor(raidLevelSchema) })
    .transform((body) => body.createParityGroupItems),
  addedParityGroups: parityGroupIdsSchema
    .min(1, 'it must be null when none is added')
    .nullable()
    .transform((ids) => ids ?? []),
  topology: topologySchema,
  batch: volumeBatchSchema,
  replicationGroup: replicationGroupSchemaFor(['SNAPSHOT']),
  server: fibreServerSchema.transform(serverFromRequestBody),
  snmpManager: snmp
    .extend({ name: nonEmptyTextSchema })
    .transform(({ name, ...rest }) => ({ name, ...destinationIn(rest) })),
  snmpDestination: snmp.transform(destinationIn),
};
