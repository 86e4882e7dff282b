import { z } from 'zod';
import { compiledSchema } from '../../runtime/compiled-schema.ts';
import { apiPath, deleteCall, listRead, postCall, recordRead } from '../endpoint.ts';
import { secretPlaceholder } from '../placeholders.ts';
import { bytes, flag, id, lenientOptional, number, text } from '../reply-values.ts';

const capacityFields = z.object({
  totalUsableCapacity: lenientOptional(bytes),
  physicalUsedCapacity: lenientOptional(bytes),
  allocatedToPool: lenientOptional(bytes),
  physicalAvailableCapacity: lenientOptional(bytes),
  unallocatedToPool: lenientOptional(bytes),
  usedCapacity: lenientOptional(bytes),
  availableCapacity: lenientOptional(bytes),
  subscribedCapacity: lenientOptional(bytes),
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

const system = compiledSchema(
  capacityFields
    .extend({
      storageSystemId: id,
      storageSystemName: text,
      model: text,
      accessible: lenientOptional(flag),
      firmwareVersion: text,
      svpIpAddress: text,
      gum1IpAddress: text,
      gum2IpAddress: text,
      cacheCapacity: lenientOptional(bytes),
      unusedDisks: lenientOptional(number),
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
    })),
);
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
  password: secretPlaceholder(secretName, { what: 'password', to: address }),
});

export const systemApi = {
  list: () => listRead(apiPath`/storage-systems`, 'storageSystems', system),
  get: (systemId: string) => recordRead(apiPath`/storage-systems/${systemId}`, 'storageSystems', system),
  summary: () => recordRead(apiPath`/storage-systems/summary`, [], summary),
  add: (svpIpAddress: string, signIn: SignIn) =>
    postCall(apiPath`/storage-systems`, { svpIpAddress, ...signInAt(svpIpAddress, signIn) }),
  update: ({ id, svpAddress }: Pick<System, 'id' | 'svpAddress'>, signIn: SignIn) =>
    postCall(apiPath`/storage-systems/${id}`, signInAt(svpAddress || `system ${id}`, signIn)),
  remove: ({ id }: Pick<System, 'id'>) => deleteCall(apiPath`/storage-systems/${id}`),
};
