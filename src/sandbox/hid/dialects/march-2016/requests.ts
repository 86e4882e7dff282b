import { z } from 'zod';
import { raidLayout, text, wwpns } from '../../routes/fields.ts';
import { diskIds, templateItems } from '../../routes/parity-group-bodies.ts';
import { parityGroupIds } from '../../routes/pool-bodies.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { newServer, serverFields } from '../../routes/servers.ts';
import { snmpTarget } from '../../routes/snmp.ts';
import { batchFields } from '../../routes/volume-manager-bodies.ts';
import { requests as hid } from '../2015/requests.ts';
import { replicationGroup } from './protection.ts';
import { raidLevel, topology } from './words.ts';

export const volumeBatchSchema = batchFields.extend({ poolType: text });

export const fibreServer = serverFields.extend({ protocol: z.literal('FIBRE'), wwpns });

const snmp = snmpTarget.extend({
  username: text,
  authProtocol: z.enum(['SHA', 'MD5']),
  authPassword: text,
  privacyProtocol: z.enum(['AES', 'DES']),
  privacyPassword: text,
});

const destinationIn = ({ ipAddress, port, ...user }: z.infer<typeof snmp>) => ({ address: ipAddress, port, user });

export const requests: ReleaseFormats['requests'] = {
  ...hid,
  raidLevel,
  parityGroup: z.strictObject({ diskIds, raidLevel, raidLayout }),
  parityTemplate: z
    .strictObject({ createParityGroupItems: templateItems(raidLevel) })
    .transform((body) => body.createParityGroupItems),
  addedParityGroups: parityGroupIds
    .min(1, 'it must be null when none is added')
    .nullable()
    .transform((ids) => ids ?? []),
  topology,
  batch: volumeBatchSchema,
  replicationGroup: replicationGroup(['SNAPSHOT']),
  server: fibreServer.transform(newServer),
  snmpManager: snmp.extend({ name: text }).transform(({ name, ...rest }) => ({ name, ...destinationIn(rest) })),
  snmpDestination: snmp.transform(destinationIn),
};
