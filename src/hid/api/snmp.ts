import { z } from 'zod';
import { kept, secret } from '../blanks.ts';
import { many, path, post, remove } from '../endpoint.ts';
import { id, maybe, number, text } from '../values.ts';

// The reply also holds communityString, which is left out here.
const manager = z
  .object({ name: id, ipAddress: text, port: maybe(number) })
  .transform((wire) => ({ name: wire.name, address: wire.ipAddress, port: wire.port }));
export type SnmpManager = z.infer<typeof manager>;

type Settings = SnmpManager & { port: number };

const MANAGERS = path`/snmp-managers`;
const LIST_KEY = 'snmpManagerInformationList';

const addressed = ({ address, port }: Settings) => ({ what: 'community string', to: `${address}, port ${port}` });

/** Each `community` is the name of a secret. */
export const snmpApi = {
  list: () => many(MANAGERS, [LIST_KEY, 'snmpManagers'], manager),
  add(settings: Settings, community: string) {
    const { name, address, port } = settings;
    const communityString = secret(community, addressed(settings));
    return post(MANAGERS, { snmpManagers: [{ name, ipAddress: address, communityString, port }] });
  },
  /** HID wants every field, so with no new community string its own is sent back. */
  update(settings: Settings, community: string | undefined) {
    const { name, address, port } = settings;
    const communityString = community
      ? secret(community, addressed(settings))
      : kept(MANAGERS, LIST_KEY, [{ name }, 'communityString'], addressed(settings));
    return post(path`/snmp-managers/${name}`, { ipAddress: address, communityString, port });
  },
  delete: (name: string) => remove(path`/snmp-managers/${name}`),
};
