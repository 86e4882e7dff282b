import { z } from 'zod';
import { ipAddressSchema, nonEmptyTextSchema } from '../../routes/fields.ts';
import { snmpTargetFieldsSchema } from '../../routes/snmp.ts';

const securityFields = z.strictObject({
  authProtocol: z.enum(['SHA', 'MD5', 'NO_AUTH']),
  authPassword: nonEmptyTextSchema.nullable(),
  privacyProtocol: z.enum(['AES_128', 'TRIPLE_DES', 'DES', 'NO_PRIV']),
  privacyPassword: nonEmptyTextSchema.nullable(),
});

const isConsistent = (security: z.infer<typeof securityFields>): boolean =>
  (security.authProtocol === 'NO_AUTH') === (security.authPassword === null) &&
  (security.privacyProtocol === 'NO_PRIV') === (security.privacyPassword === null) &&
  (security.authProtocol !== 'NO_AUTH' || security.privacyProtocol === 'NO_PRIV');

const INCONSISTENT = 'a password is null when its protocol is off, and only then, and privacy needs authentication';

export const snmpManagerSchema = securityFields
  .extend({ ...snmpTargetFieldsSchema.shape, name: nonEmptyTextSchema, username: nonEmptyTextSchema })
  .refine(isConsistent, INCONSISTENT)
  .transform(({ name, ipAddress, port, ...user }) => ({ name, address: ipAddress, port, user }));

/** The address, the port and the user are null when they are kept. The protocols and passwords are always given. */
export const snmpUpdateSchema = securityFields
  .extend({
    ipAddress: ipAddressSchema.nullable(),
    port: snmpTargetFieldsSchema.shape.port.nullable(),
    username: nonEmptyTextSchema.nullable(),
  })
  .refine(isConsistent, INCONSISTENT)
  .transform(({ ipAddress, port, username, ...security }) => ({
    address: ipAddress ?? undefined,
    port: port ?? undefined,
    username: username ?? undefined,
    security,
  }));
