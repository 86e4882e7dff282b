import { z } from 'zod';
import { apiPath, defineListRead, defineRecordRead, deleteCall, postCall } from '../endpoint.ts';
import {
  hidBooleanSchema,
  hidBytesSchema,
  hidIdSchema,
  hidNumberSchema,
  hidTextSchema,
  undefinedIfInvalid,
} from '../reply-values.ts';
import { secretPlaceholder } from '../send-time-placeholders.ts';

const capacityFields = z.object({
  totalUsableCapacity: undefinedIfInvalid(hidBytesSchema),
  physicalUsedCapacity: undefinedIfInvalid(hidBytesSchema),
  allocatedToPool: undefinedIfInvalid(hidBytesSchema),
  physicalAvailableCapacity: undefinedIfInvalid(hidBytesSchema),
  unallocatedToPool: undefinedIfInvalid(hidBytesSchema),
  usedCapacity: undefinedIfInvalid(hidBytesSchema),
  availableCapacity: undefinedIfInvalid(hidBytesSchema),
  subscribedCapacity: undefinedIfInvalid(hidBytesSchema),
});

const capacityOf = (wire: z.infer<typeof capacityFields>) => ({
  usable: wire.totalUsableCapacity,
  inPools: wire.physicalUsedCapacity ?? wire.allocatedToPool,
  outsidePools: wire.physicalAvailableCapacity ?? wire.unallocatedToPool,
  used: wire.usedCapacity,
  free: wire.availableCapacity,
  subscribed: wire.subscribedCapacity,
});
export type SystemCapacity = ReturnType<typeof capacityOf>;

const system = capacityFields
  .extend({
    storageSystemId: hidIdSchema,
    storageSystemName: hidTextSchema,
    model: hidTextSchema,
    accessible: undefinedIfInvalid(hidBooleanSchema),
    firmwareVersion: hidTextSchema,
    svpIpAddress: hidTextSchema,
    gum1IpAddress: hidTextSchema,
    gum2IpAddress: hidTextSchema,
    cacheCapacity: undefinedIfInvalid(hidBytesSchema),
    unusedDisks: undefinedIfInvalid(hidNumberSchema),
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
export type StorageSystem = z.infer<typeof system>;

const summary = capacityFields
  .extend({ storageSystemCount: hidNumberSchema })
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
  list: () => defineListRead(apiPath`/storage-systems`, 'storageSystems', system),
  get: (systemId: string) => defineRecordRead(apiPath`/storage-systems/${systemId}`, 'storageSystems', system),
  summary: () => defineRecordRead(apiPath`/storage-systems/summary`, [], summary),
  add: (svpIpAddress: string, signIn: SignIn) =>
    postCall(apiPath`/storage-systems`, { svpIpAddress, ...signInAt(svpIpAddress, signIn) }),
  update: ({ id, svpAddress }: Pick<StorageSystem, 'id' | 'svpAddress'>, signIn: SignIn) =>
    postCall(apiPath`/storage-systems/${id}`, signInAt(svpAddress || `system ${id}`, signIn)),
  remove: ({ id }: Pick<StorageSystem, 'id'>) => deleteCall(apiPath`/storage-systems/${id}`),
};

/** The G and F arrays of 2018 have no subscription limit to set. */
export const canLimitSubscription = ({ model }: StorageSystem): boolean =>
  !/\b[GF](130|150|350|370|700|900)\b/i.test(model);

/** A firmware version begins with its family of arrays, and those that came later have higher ones, such as 90 or A0. */
export const takesMoreSignsInLabels = ({ firmware }: StorageSystem): boolean =>
  /^[\dA-F]\d-\d\d/.test(firmware) && firmware >= '88-03';
