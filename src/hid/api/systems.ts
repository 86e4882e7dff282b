import { z } from 'zod';
import { secret } from '../blanks.ts';
import { many, one, path, post, remove } from '../endpoint.ts';
import { bytes, flag, id, maybe, number, text } from '../values.ts';

const capacityFields = z.object({
  totalUsableCapacity: maybe(bytes),
  physicalUsedCapacity: maybe(bytes),
  allocatedToPool: maybe(bytes),
  physicalAvailableCapacity: maybe(bytes),
  unallocatedToPool: maybe(bytes),
  usedCapacity: maybe(bytes),
  availableCapacity: maybe(bytes),
  subscribedCapacity: maybe(bytes),
});

const capacityOf = (wire: z.infer<typeof capacityFields>) => ({
  usable: wire.totalUsableCapacity,
  inPools: wire.physicalUsedCapacity ?? wire.allocatedToPool,
  outsidePools: wire.physicalAvailableCapacity ?? wire.unallocatedToPool,
  used: wire.usedCapacity,
  free: wire.availableCapacity,
  subscribed: wire.subscribedCapacity,
});
export type Capacity = ReturnType<typeof capacityOf>;

const system = capacityFields
  .extend({
    storageSystemId: id,
    storageSystemName: text,
    model: text,
    accessible: maybe(flag),
    firmwareVersion: text,
    svpIpAddress: text,
    gum1IpAddress: text,
    gum2IpAddress: text,
    cacheCapacity: maybe(bytes),
    unusedDisks: maybe(number),
  })
  .transform((wire) => ({
    id: wire.storageSystemId,
    name: wire.storageSystemName,
    model: wire.model,
    accessible: wire.accessible ?? true,
    firmware: wire.firmwareVersion,
    svpAddress: wire.svpIpAddress,
    controllerAddresses: [wire.gum1IpAddress, wire.gum2IpAddress].filter(Boolean),
    cache: wire.cacheCapacity,
    unusedDisks: wire.unusedDisks,
    capacity: capacityOf(wire),
  }));
export type System = z.infer<typeof system>;

const summary = capacityFields
  .extend({ storageSystemCount: number })
  .transform((wire) => ({ systems: wire.storageSystemCount, capacity: capacityOf(wire) }));

/** The account with which HID signs in to a service processor. */
interface SignIn {
  username: string;
  secretName: string;
}

const signInAt = (address: string, { username, secretName }: SignIn) => ({
  username,
  password: secret(secretName, { what: 'password', to: address }),
});

export const systemApi = {
  list: () => many(path`/storage-systems`, 'storageSystems', system),
  get: (systemId: string) => one(path`/storage-systems/${systemId}`, 'storageSystems', system),
  summary: () => one(path`/storage-systems/summary`, [], summary),
  add: (svpIpAddress: string, signIn: SignIn) =>
    post(path`/storage-systems`, { svpIpAddress, ...signInAt(svpIpAddress, signIn) }),
  update: ({ id, svpAddress }: Pick<System, 'id' | 'svpAddress'>, signIn: SignIn) =>
    post(path`/storage-systems/${id}`, signInAt(svpAddress || `system ${id}`, signIn)),
  remove: ({ id }: Pick<System, 'id'>) => remove(path`/storage-systems/${id}`),
};
