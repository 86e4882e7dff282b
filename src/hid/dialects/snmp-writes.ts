import { AES_AS_SERVERS_SPELL_IT, snmpApi } from '../api/snmp.ts';
import type { CallTranslation } from './dialect.ts';
import { type BodyFields, lastPathSegment, requireBodyRows, withBody } from './request-bodies.ts';

const withPrivacyProtocol = (manager: BodyFields): BodyFields =>
  manager.privacyProtocol === 'AES' ? { ...manager, privacyProtocol: AES_AS_SERVERS_SPELL_IT } : manager;

/** How every successor takes SNMP managers. */
export const SNMP_TRANSLATIONS: CallTranslation[] = [
  {
    of: /^POST \/v1\/snmp-managers$/,
    to: withBody(({ snmpManagers }) => ({ snmpManagers: requireBodyRows(snmpManagers).map(withPrivacyProtocol) })),
  },
  {
    of: /^POST \/v1\/snmp-managers\/[^/]+$/,
    to: withBody(async (body, call, read) => {
      const manager = (await read(snmpApi.list())).rows.find(({ name }) => name === lastPathSegment(call));
      const current = { ipAddress: manager?.address, port: manager?.port, username: manager?.user?.username };
      const unchanged = Object.entries(current).filter(([field, value]) => body[field] === value);
      return { ...withPrivacyProtocol(body), ...Object.fromEntries(unchanged.map(([field]) => [field, null])) };
    }),
  },
];
