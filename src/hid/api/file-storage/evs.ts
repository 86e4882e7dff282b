import { z } from 'zod';
import { apiPath, defineListRead, defineRecordRead, deleteCall, postCall } from '../../endpoint.ts';
import {
  arrayOfValidItems,
  hidBooleanSchema,
  hidEnumSchemaFor,
  hidIdSchema,
  hidTextSchema,
  undefinedIfInvalid,
} from '../../reply-values.ts';

const network = z
  .object({ ipAddress: hidTextSchema, subnetMask: hidTextSchema, port: hidTextSchema })
  .transform((wire) => ({ address: wire.ipAddress, mask: wire.subnetMask, port: wire.port }));

const evsFields = z.object({
  id: hidIdSchema,
  uuid: hidTextSchema,
  name: hidTextSchema,
  enabled: undefinedIfInvalid(hidBooleanSchema),
  preferredClusterNodeId: undefinedIfInvalid(hidIdSchema),
  evsNetworkConfigurations: arrayOfValidItems(network),
  type: hidTextSchema,
  status: hidEnumSchemaFor('Online', 'Offline', 'Disabled'),
});

const evsOn = (clusterId: string) =>
  evsFields.transform(({ preferredClusterNodeId, evsNetworkConfigurations, ...rest }) => ({
    ...rest,
    clusterId,
    node: preferredClusterNodeId,
    networks: evsNetworkConfigurations.filter(({ address }) => address),
  }));
export type Evs = z.infer<ReturnType<typeof evsOn>>;

const KEYS = ['evs', 'evses', 'enterpriseVirtualServers'];

const at = ({ clusterId, id }: Pick<Evs, 'clusterId' | 'id'>) => apiPath`/file/clusters/${clusterId}/evs/${id}`;

export const evsApi = {
  list: (clusterId: string) => defineListRead(apiPath`/file/clusters/${clusterId}/evs`, KEYS, evsOn(clusterId)),
  get: (clusterId: string, id: string) => defineRecordRead(at({ clusterId, id }), KEYS, evsOn(clusterId)),
  create: (clusterId: string, evs: z.infer<typeof network> & { name: string; node: number }) =>
    postCall(apiPath`/file/clusters/${clusterId}/evs`, {
      name: evs.name,
      preferredClusterNodeId: String(evs.node),
      ipAddress: evs.address,
      subnetMask: evs.mask,
      port: evs.port,
    }),
  enable: (evs: Evs) => postCall(`${at(evs)}/enable`),
  disable: (evs: Evs) => postCall(`${at(evs)}/disable`),
  rename: (evs: Evs, newName: string) => postCall(`${at(evs)}/rename`, { newName }),
  remove: (evs: Evs) => deleteCall(at(evs)),
};
