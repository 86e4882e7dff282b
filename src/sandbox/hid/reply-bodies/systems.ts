import { type SystemUsage, systemUsage } from '../state/capacity.ts';
import { freeDisks } from '../state/disks.ts';
import type { Port, StorageEstate, StorageSystem } from '../state/estate.ts';
import type { Disk } from '../state/hardware-specs.ts';

/** One system wraps its byte counts in objects; the summary sends the same figures as strings. */
const capacities = <Count>({ capacity, used, subscribed, unpooled }: SystemUsage, count: (bytes: number) => Count) => ({
  totalUsableCapacity: count(capacity + unpooled),
  physicalUsedCapacity: count(capacity),
  physicalAvailableCapacity: count(unpooled),
  usedCapacity: count(used),
  availableCapacity: count(capacity - used),
  subscribedCapacity: count(subscribed),
});

const unusedBody = (disks: Disk[]) => ({
  unusedDisks: disks.length,
  unusedDisksCapacity: { bytes: disks.reduce((total, { spec }) => total + spec.size, 0) },
});

export const systemBody = (estate: StorageEstate, system: StorageSystem) => ({
  storageSystemId: system.id,
  model: system.model,
  accessible: system.accessible,
  svpIpAddress: system.svpAddress,
  gum1IpAddress: system.controllerAddresses[0],
  gum2IpAddress: system.controllerAddresses[1],
  firmwareVersion: system.firmware,
  horcmVersion: '01-33-03/06',
  cacheCapacity: { bytes: system.cache },
  ...unusedBody(freeDisks(estate, system.id)),
  ...capacities(systemUsage(estate, [system]), (bytes) => ({ bytes })),
});

export const systemSummaryBody = (estate: StorageEstate) => ({
  storageSystemCount: estate.systems.length,
  ...capacities(systemUsage(estate, estate.systems), String),
});

export const portBody = (port: Port) => ({
  storagePortId: port.id,
  storageSystemId: port.systemId,
  wwn: port.wwn,
  speed: port.speed,
  type: port.protocol,
  topology: port.topology,
  loopId: port.loopId,
  securitySwitchEnabled: port.securitySwitchEnabled,
  attributes: ['Target'],
});
