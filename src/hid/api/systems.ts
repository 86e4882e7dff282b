import { z } from 'zod';
import { many, one, path } from '../endpoint.ts';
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

export const systemApi = {
  list: () => many(path`/storage-systems`, 'storageSystems', system),
  get: (systemId: string) => one(path`/storage-systems/${systemId}`, 'storageSystems', system),
  summary: () => one(path`/storage-systems/summary`, [], summary),
};
