import { z } from 'zod';
import { hasNoDuplicates, ipAddressSchema, loginBodySchema } from '../../routes/fields.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { serverFieldsSchema, serverFromRequestBody } from '../../routes/servers.ts';
import { hostFieldsSchema } from '../../routes/volume-manager-bodies.ts';
import { volumeCreationBodySchema } from '../../routes/volumes.ts';
import { DATA_SAVING_TYPES } from '../../state/estate.ts';
import { replicationGroupSchemaFor } from '../march-2016/protection.ts';
import { fibreServerSchema, REQUEST_SCHEMAS_2016, volumeBatchSchema } from '../march-2016/requests.ts';

const saving = { dkcDataSavingType: z.enum(DATA_SAVING_TYPES).optional() };

const iscsiName = z
  .string()
  .max(223)
  .regex(/^(iqn\.\d{4}-\d\d\.[\w.:-]+|eui\.[0-9a-fA-F]{16})$/, 'an iSCSI name is in the iqn. or the eui. form');

const iscsiNames = z.array(iscsiName).min(1).refine(hasNoDuplicates, 'an iSCSI name is listed twice');

const iscsiServer = serverFieldsSchema.extend({ protocol: z.literal('ISCSI'), iscsiNames });

export const CURRENT_REQUEST_SCHEMAS: ReleaseFormats['requests'] = {
  ...REQUEST_SCHEMAS_2016,
  system: loginBodySchema
    .extend({ ipAddress: ipAddressSchema })
    .transform(({ ipAddress: address, ...rest }) => ({ ...rest, address })),
  volume: volumeCreationBodySchema.extend(saving),
  batch: volumeBatchSchema.extend(saving),
  host: hostFieldsSchema.extend({ iscsiInitiatorNames: iscsiNames.optional() }),
  replicationGroup: replicationGroupSchemaFor(['SNAP', 'SNAP_ON_SNAP']),
  server: z.discriminatedUnion('protocol', [fibreServerSchema, iscsiServer]).transform(serverFromRequestBody),
};
