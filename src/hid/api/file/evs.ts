import { z } from 'zod';
import { many, one, path, post, remove } from '../../endpoint.ts';
import { arrayOf, flag, id, maybe, text, word } from '../../values.ts';

const network = z
  .object({ ipAddress: text, subnetMask: text, port: text })
  .transform((wire) => ({ address: wire.ipAddress, mask: wire.subnetMask, port: wire.port }));

const evsOn = (clusterId: string) =>
  z
    .object({
      id,
      uuid: text,
      name: text,
      enabled: maybe(flag),
      preferredClusterNodeId: maybe(id),
      evsNetworkConfigurations: arrayOf(network),
      type: text,
      status: word('Online', 'Offline', 'Disabled'),
    })
    .transform(({ preferredClusterNodeId, evsNetworkConfigurations, ...rest }) => ({
      ...rest,
      clusterId,
      node: preferredClusterNodeId,
      networks: evsNetworkConfigurations.filter(({ address }) => address),
    }));
export type Evs = z.infer<ReturnType<typeof evsOn>>;

const KEYS = ['evs', 'evses', 'enterpriseVirtualServers'];

const at = ({ clusterId, id }: Pick<Evs, 'clusterId' | 'id'>) => path`/file/clusters/${clusterId}/evs/${id}`;

export const evsApi = {
  list: (clusterId: string) => many(path`/file/clusters/${clusterId}/evs`, KEYS, evsOn(clusterId)),
  get: (clusterId: string, id: string) => one(at({ clusterId, id }), KEYS, evsOn(clusterId)),
  create: (clusterId: string, evs: z.infer<typeof network> & { name: string; node: number }) =>
    post(path`/file/clusters/${clusterId}/evs`, {
      name: evs.name,
      preferredClusterNodeId: String(evs.node),
      ipAddress: evs.address,
      subnetMask: evs.mask,
      port: evs.port,
    }),
  enable: (evs: Evs) => post(`${at(evs)}/enable`),
  disable: (evs: Evs) => post(`${at(evs)}/disable`),
  rename: (evs: Evs, newName: string) => post(`${at(evs)}/rename`, { newName }),
  remove: (evs: Evs) => remove(at(evs)),
};
