import { z } from 'zod';
import { distinct, ipAddress, login } from '../../routes/fields.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { newServer, serverFields } from '../../routes/servers.ts';
import { hostFields } from '../../routes/volume-manager-bodies.ts';
import { volumeCreation } from '../../routes/volumes.ts';
import { DATA_SAVINGS } from '../../state/estate.ts';
import { replicationGroup } from '../march-2016/protection.ts';
import { fibreServer, requests as requests2016, volumeBatchSchema } from '../march-2016/requests.ts';

const saving = { dkcDataSavingType: z.enum(DATA_SAVINGS).optional() };

const iscsiName = z
  .string()
  .max(223)
  .regex(/^(iqn\.\d{4}-\d\d\.[\w.:-]+|eui\.[0-9a-fA-F]{16})$/, 'an iSCSI name is in the iqn. or the eui. form');

const iscsiNames = z.array(iscsiName).min(1).refine(distinct, 'an iSCSI name is listed twice');

const iscsiServer = serverFields.extend({ protocol: z.literal('ISCSI'), iscsiNames });

export const requests: ReleaseFormats['requests'] = {
  ...requests2016,
  system: login.extend({ ipAddress }).transform(({ ipAddress: address, ...rest }) => ({ ...rest, address })),
  volume: volumeCreation.extend(saving),
  batch: volumeBatchSchema.extend(saving),
  host: hostFields.extend({ iscsiInitiatorNames: iscsiNames.optional() }),
  replicationGroup: replicationGroup(['SNAP', 'SNAP_ON_SNAP']),
  server: z.discriminatedUnion('protocol', [fibreServer, iscsiServer]).transform(newServer),
};
