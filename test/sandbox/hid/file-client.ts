import { z } from 'zod';
import { connect } from './client.ts';

export const CLUSTERS = '/v1/file/clusters';
export const NAS = `${CLUSTERS}/nas-1`;
export const PROD = `${NAS}/evs/1`;
export const SPARE = `${NAS}/evs/2`;
export const WAITING = { ipAddress: '192.0.2.70', username: 'supervisor', password: 'nas-planted-4Hs' };

export const conflict = (message: string) => ({ status: 409, body: { message, messageCode: 'Conflict' } });

/** A client that also knows the seeded cluster's long ids by name. */
export async function connectToFile() {
  const client = await connect();
  const [cluster] = client.hid.estate.file.clusters;
  const idOf = (items: { id: string; label?: string; name?: string }[] | undefined, wanted: string) =>
    z.string().parse(items?.find(({ label, name }) => (label ?? name) === wanted)?.id);
  const poolId = (label: string) => idOf(cluster?.pools, label);
  const fileSystemId = (label: string) => idOf(cluster?.fileSystems, label);
  return {
    ...client,
    poolId,
    fileSystemId,
    pool: (label: string) => `${NAS}/pools/${poolId(label)}`,
    fileSystem: (label: string) => `${NAS}/file-systems/${fileSystemId(label)}`,
    share: (name: string) => `${PROD}/shares/${idOf(cluster?.shares, name)}`,
    exported: (name: string) => `${PROD}/exports/${idOf(cluster?.exports, name)}`,
  };
}
