import { z } from 'zod';
import { secret } from '../../blanks.ts';
import { many, one, path, post, remove } from '../../endpoint.ts';
import { id, text } from '../../values.ts';

const cluster = z
  .object({ clusterId: id, ipAddress: text })
  .transform((wire) => ({ id: wire.clusterId, address: wire.ipAddress }));
export type Cluster = z.infer<typeof cluster>;

/** How HID signs in to a cluster. `password` is the name of a secret. */
interface Connection {
  address: string;
  username: string;
  password: string;
}

const bodyOf = ({ address, username, password }: Partial<Connection>, to: string) => ({
  username,
  password: password && secret(password, { what: 'password', to }),
  ipAddress: address,
});

export const clusterApi = {
  list: () => many(path`/file/clusters`, 'clusters', cluster),
  get: (clusterId: string) => one(path`/file/clusters/${clusterId}`, 'clusters', cluster),
  add: (connection: Connection) => post(path`/file/clusters`, bodyOf(connection, connection.address)),
  update: ({ id, address }: Cluster, changed: Partial<Connection>) =>
    post(path`/file/clusters/${id}`, bodyOf(changed, changed.address ?? address)),
  remove: ({ id }: Cluster) => remove(path`/file/clusters/${id}`),
};
