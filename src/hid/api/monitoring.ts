import { z } from 'zod';
import { apiPath, defineListRead, defineRecordRead } from '../endpoint.ts';
import {
  hidBooleanSchema,
  hidBytesSchema,
  hidEnumSchemaFor,
  hidIdSchema,
  hidNumberSchema,
  hidTextSchema,
  hidTimestampSchema,
  undefinedIfInvalid,
} from '../reply-values.ts';

export const HARDWARE_COMPONENTS = [
  'disk',
  'powerSupply',
  'battery',
  'fan',
  'port',
  'cache',
  'memory',
  'processor',
] as const;
export const MONITORED_COMPONENTS = ['pool', ...HARDWARE_COMPONENTS] as const;
export type MonitoredComponent = (typeof MONITORED_COMPONENTS)[number];

const diskSpec = z
  .object({
    diskType: hidTextSchema,
    type: hidTextSchema,
    speed: undefinedIfInvalid(hidNumberSchema),
    capacity: undefinedIfInvalid(hidBytesSchema),
  })
  .transform((wire) => ({ type: wire.diskType || wire.type, speed: wire.speed, capacity: wire.capacity }));

const alertFields = z.object({
  storageSerialNumber: hidIdSchema,
  storageNickname: hidTextSchema,
  refCode: hidTextSchema,
  resourceId: hidTextSchema,
  resourceLocation: hidTextSchema,
  alertLevel: hidEnumSchemaFor('critical', 'warning', 'ok'),
  description: hidTextSchema,
  timestamp: undefinedIfInvalid(hidTimestampSchema),
  diskSpec: undefinedIfInvalid(diskSpec),
});

const alertOf = (component: MonitoredComponent) =>
  alertFields.transform((wire) => ({
    systemId: wire.storageSerialNumber,
    systemName: wire.storageNickname,
    component,
    resource:
      component === 'disk' ? wire.resourceLocation || wire.resourceId : wire.resourceId || wire.resourceLocation,
    refCode: wire.refCode,
    level: wire.alertLevel,
    description: wire.description,
    raisedAt: wire.timestamp,
    disk: wire.diskSpec,
  }));

const flags = z.record(z.string(), undefinedIfInvalid(hidBooleanSchema));

/** The components that HID says are healthy. One that it leaves out is not among them. */
const healthy = z
  .object({ hardwareComponents: undefinedIfInvalid(flags), capacityComponents: undefinedIfInvalid(flags) })
  .transform((wire) => ({ ...wire.hardwareComponents, ...wire.capacityComponents }))
  .transform((flagged) => MONITORED_COMPONENTS.filter((component) => flagged[`${component}Alerts`] === false));

const LISTS = ['alertInformationList', 'diskAlertInformationList', 'capacityAlertInformationList'];

const statusOf = (systemId?: string): string =>
  systemId === undefined ? apiPath`/monitoring/status` : apiPath`/monitoring/status/${systemId}`;

export const alertKindOf = (component: MonitoredComponent): 'capacity' | 'hardware' =>
  component === 'pool' ? 'capacity' : 'hardware';

export const monitoringApi = {
  healthy: (kind: 'capacity' | 'hardware', systemId?: string) =>
    defineRecordRead(`${statusOf(systemId)}/${kind}`, [], healthy),
  alerts: (component: MonitoredComponent, systemId?: string) =>
    defineListRead(`${statusOf(systemId)}/${alertKindOf(component)}/${component}`, LISTS, alertOf(component)),
};
