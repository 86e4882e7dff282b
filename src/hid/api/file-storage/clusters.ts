import { z } from 'zod';
import { apiPath, defineListRead, defineRecordRead, deleteCall, postCall } from '../../endpoint.ts';
import { hidIdSchema, hidTextSchema } from '../../reply-values.ts';
import { secretPlaceholder } from '../../send-time-placeholders.ts';

const cluster = z
  .object({ clusterId: hidIdSchema, ipAddress: hidTextSchema })
  .transform((wire) => ({ id: wire.clusterId, address: wire.ipAddress }));
export type FileCluster = z.infer<typeof cluster>;

/** How HID signs in to a cluster. `password` is the name of a secret. */
interface Connection {
  address: string;
  username: string;
  password: string;
}

const bodyOf = ({ address, username, password }: Partial<Connection>, to: string) => ({
  username,
  password: password && secretPlaceholder(password, { what: 'password', to }),
  ipAddress: address,
});

export const clusterApi = {
  list: () => defineListRead(apiPath`/file/clusters`, 'clusters', cluster),
  get: (clusterId: string) => defineRecordRead(apiPath`/file/clusters/${clusterId}`, 'clusters', cluster),
  add: (connection: Connection) => postCall(apiPath`/file/clusters`, bodyOf(connection, connection.address)),
  update: ({ id, address }: FileCluster, changed: Partial<Connection>) =>
    postCall(apiPath`/file/clusters/${id}`, bodyOf(changed, changed.address ?? address)),
  remove: ({ id }: FileCluster) => deleteCall(apiPath`/file/clusters/${id}`),
};
