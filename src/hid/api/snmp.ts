import { z } from 'zod';
import { apiPath, defineListRead, deleteCall, postCall } from '../endpoint.ts';
import { hidIdSchema, hidNumberSchema, hidTextSchema, undefinedIfInvalid } from '../reply-values.ts';
import { secretHeldByHidPlaceholder, secretPlaceholder } from '../send-time-placeholders.ts';

export const AES_AS_SERVERS_SPELL_IT = 'AES_128';
export const NO_AUTHENTICATION = 'NO_AUTH';
export const NO_PRIVACY = 'NO_PRIV';

// The reply also holds a community string, or two passwords, which are left out here.
const manager = z
  .object({
    name: hidIdSchema,
    ipAddress: hidTextSchema,
    port: undefinedIfInvalid(hidNumberSchema),
    username: hidTextSchema,
    authProtocol: hidTextSchema,
    privacyProtocol: hidTextSchema.transform((name) => (name === AES_AS_SERVERS_SPELL_IT ? 'AES' : name)),
  })
  .transform(({ name, ipAddress, port, username, authProtocol, privacyProtocol }) => ({
    name,
    address: ipAddress,
    port,
    ...(username && { user: { username, authProtocol, privacyProtocol } }),
  }));
export type SnmpManager = z.infer<typeof manager>;

type Settings = SnmpManager & { port: number };

/** The names of secrets. A manager with a user, which is SNMP version 3, has the passwords and no community string. */
interface SecretNames {
  community?: string | undefined;
  authPassword?: string | undefined;
  privacyPassword?: string | undefined;
}

const MANAGERS = apiPath`/snmp-managers`;
const LIST_KEY = 'snmpManagerInformationList';

/** HID wants every field, so a secret that is not given anew is sent back as HID has it. */
function fieldsOf({ name, address, port, user }: Settings, secrets: SecretNames) {
  const blank = (field: string, what: string, secretName: string | undefined) => {
    const addressed = { what, to: `${address}, port ${port}` };
    return secretName
      ? secretPlaceholder(secretName, addressed)
      : secretHeldByHidPlaceholder(MANAGERS, LIST_KEY, [{ name }, field], addressed);
  };
  const credentials = user
    ? {
        ...user,
        authPassword:
          user.authProtocol === NO_AUTHENTICATION
            ? null
            : blank('authPassword', 'authentication password', secrets.authPassword),
        privacyPassword:
          user.privacyProtocol === NO_PRIVACY
            ? null
            : blank('privacyPassword', 'privacy password', secrets.privacyPassword),
      }
    : { communityString: blank('communityString', 'community string', secrets.community) };
  return { ipAddress: address, ...credentials, port };
}

export const snmpApi = {
  list: () => defineListRead(MANAGERS, [LIST_KEY, 'snmpManagers'], manager),
  add: (settings: Settings, secrets: SecretNames) =>
    postCall(MANAGERS, { snmpManagers: [{ name: settings.name, ...fieldsOf(settings, secrets) }] }),
  update: (settings: Settings, secrets: SecretNames) =>
    postCall(apiPath`/snmp-managers/${settings.name}`, fieldsOf(settings, secrets)),
  delete: (name: string) => deleteCall(apiPath`/snmp-managers/${name}`),
};
