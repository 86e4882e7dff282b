import { z } from 'zod';
import { many, one, path } from '../endpoint.ts';
import { bytes, flag, id, instant, maybe, number, text, word } from '../values.ts';

export const HARDWARE = ['disk', 'powerSupply', 'battery', 'fan', 'port', 'cache', 'memory', 'processor'] as const;
export const COMPONENTS = ['pool', ...HARDWARE] as const;
export type Component = (typeof COMPONENTS)[number];

const diskSpec = z
  .object({ diskType: text, type: text, speed: maybe(number), capacity: maybe(bytes) })
  .transform((wire) => ({ type: wire.diskType || wire.type, speed: wire.speed, capacity: wire.capacity }));

const alertOf = (component: Component) =>
  z
    .object({
      storageSerialNumber: id,
      storageNickname: text,
      refCode: text,
      resourceId: text,
      resourceLocation: text,
      alertLevel: word('critical', 'warning', 'ok'),
      description: text,
      timestamp: maybe(instant),
      diskSpec: maybe(diskSpec),
    })
    .transform((wire) => ({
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

const flags = z.record(z.string(), maybe(flag));

/** The components that HID says are healthy. One that it leaves out is not among them. */
const healthy = z
  .object({ hardwareComponents: maybe(flags), capacityComponents: maybe(flags) })
  .transform((wire) => ({ ...wire.hardwareComponents, ...wire.capacityComponents }))
  .transform((flagged) => COMPONENTS.filter((component) => flagged[`${component}Alerts`] === false));

const LISTS = ['alertInformationList', 'diskAlertInformationList', 'capacityAlertInformationList'];

const statusOf = (systemId?: string): string =>
  systemId === undefined ? path`/monitoring/status` : path`/monitoring/status/${systemId}`;

export const kindOf = (component: Component): 'capacity' | 'hardware' =>
  component === 'pool' ? 'capacity' : 'hardware';

export const monitoringApi = {
  healthy: (kind: 'capacity' | 'hardware', systemId?: string) => one(`${statusOf(systemId)}/${kind}`, [], healthy),
  alerts: (component: Component, systemId?: string) =>
    many(`${statusOf(systemId)}/${kindOf(component)}/${component}`, LISTS, alertOf(component)),
};
