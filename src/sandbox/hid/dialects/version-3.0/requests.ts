import { z } from 'zod';
import { hasNoDuplicates, wwpnsSchema } from '../../routes/fields.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { serverFieldsSchema, serverFromRequestBody } from '../../routes/servers.ts';
import { hostFieldsSchema } from '../../routes/volume-manager-bodies.ts';
import { poolUpdateSchema } from '../march-2016/requests.ts';
import { REQUEST_SCHEMAS_2_2 } from '../version-2.2/requests.ts';

const iscsiName = z
  .string()
  .max(223)
  .regex(/^(iqn\.\d{4}-\d\d\.[\w.:-]+|eui\.[0-9a-fA-F]{16})$/, 'an iSCSI name is in the iqn. or the eui. form');

const iscsiNames = z.array(iscsiName).min(1).refine(hasNoDuplicates, 'an iSCSI name is listed twice');

const iscsiServer = serverFieldsSchema.extend({ protocol: z.literal('ISCSI'), iscsiNames });

const fibreServer = serverFieldsSchema.extend({ protocol: z.literal('FIBRE'), wwpns: wwpnsSchema });

export const REQUEST_SCHEMAS_3_0: ReleaseFormats['requests'] = {
  ...REQUEST_SCHEMAS_2_2,
  poolUpdate: poolUpdateSchema.extend({ activeFlashEnabled: z.boolean(), suspendSnapshot: z.boolean().nullable() }),
  host: hostFieldsSchema.extend({ iscsiInitiatorNames: iscsiNames.optional() }),
  server: z.discriminatedUnion('protocol', [fibreServer, iscsiServer]).transform(serverFromRequestBody),
};
