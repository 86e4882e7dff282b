import { z } from 'zod';
import { filledTextSchema, raidLayoutSchema, wwpnsSchema } from '../../routes/fields.ts';
import { diskIdsSchema, templateItemsSchema } from '../../routes/parity-group-bodies.ts';
import { parityGroupIdsSchema } from '../../routes/pool-bodies.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { newServer, serverFieldsSchema } from '../../routes/servers.ts';
import { snmpTargetSchema } from '../../routes/snmp.ts';
import { batchFieldsSchema } from '../../routes/volume-manager-bodies.ts';
import { requests as hid } from '../2015/requests.ts';
import { replicationGroupSchema } from './protection.ts';
import { raidLevelSchema, topologySchema } from './spellings.ts';

export const volumeBatchSchema = batchFieldsSchema.extend({ poolType: filledTextSchema });

export const fibreServerSchema = serverFieldsSchema.extend({ protocol: z.literal('FIBRE'), wwpns: wwpnsSchema });

const snmp = snmpTargetSchema.extend({
  username: filledTextSchema,
  authProtocol: z.enum(['SHA', 'MD5']),
  authPassword: filledTextSchema,
  privacyProtocol: z.enum(['AES', 'DES']),
  privacyPassword: filledTextSchema,
});

const destinationIn = ({ ipAddress, port, ...user }: z.infer<typeof snmp>) => ({ address: ipAddress, port, user });

export const requests: ReleaseFormats['requests'] = {
  ...hid,
  raidLevel: raidLevelSchema,
  parityGroup: z.strictObject({ diskIds: diskIdsSchema, raidLevel: raidLevelSchema, raidLayout: raidLayoutSchema }),
  parityTemplate: z
    .strictObject({ createParityGroupItems: templateItemsSchema(raidLevelSchema) })
    .transform((body) => body.createParityGroupItems),
  addedParityGroups: parityGroupIdsSchema
    .min(1, 'it must be null when none is added')
    .nullable()
    .transform((ids) => ids ?? []),
  topology: topologySchema,
  batch: volumeBatchSchema,
  replicationGroup: replicationGroupSchema(['SNAPSHOT']),
  server: fibreServerSchema.transform(newServer),
  snmpManager: snmp
    .extend({ name: filledTextSchema })
    .transform(({ name, ...rest }) => ({ name, ...destinationIn(rest) })),
  snmpDestination: snmp.transform(destinationIn),
};
