import { z } from 'zod';
import { type Document, facts, footnote, paragraph } from '../basics/document.ts';
import { formatDuration } from '../basics/durations.ts';
import { formatSize } from '../basics/sizes.ts';
import { say, time } from '../basics/text.ts';
import { capitalised } from '../basics/words.ts';
import { COMPONENTS, type Component } from '../hid/api/monitoring.ts';

export const alertSchema = z.object({
  systemId: z.string(),
  systemName: z.string(),
  component: z.enum(COMPONENTS),
  /** A pool's id or a disk's slot. HID names no single fan or battery. */
  resource: z.string(),
  /** A pool's label, when it could be read. */
  resourceName: z.string().optional(),
  refCode: z.string(),
  level: z.string(),
  description: z.string(),
  raisedAt: z.number().optional(),
  disk: z.object({ type: z.string(), speed: z.number().optional(), capacity: z.number().optional() }).optional(),
});
export type Alert = z.infer<typeof alertSchema>;

/** One spell of an alert, from first seen until HID says it has cleared. */
export interface Incident {
  id: string;
  alert: Alert;
  startedAt: number;
  resolvedAt: number | undefined;
}

/** HID gives an alert no id. Its time and level can change while it lasts, so they are no part of its identity. */
export const identityOf = ({ systemId, component, resource, refCode }: Alert): string =>
  JSON.stringify([systemId, component, resource, refCode.toLowerCase()]);

/** A level that the bot does not know is treated as the worse one. */
export const isCritical = ({ level }: Alert): boolean => level !== 'warning';

export const componentName = (component: Component): string =>
  component === 'powerSupply' ? 'power supply' : component;

export const partOf = ({ component, resource, resourceName }: Alert): string =>
  `${componentName(component)} ${resourceName || resource}`.trim();

export const systemOf = ({ systemId, systemName }: Alert): string =>
  systemName && systemName !== systemId ? `${systemName} (${systemId})` : systemId;

export const levelOf = ({ level }: Alert): string => capitalised(level || 'alert');

export function describeIncident({ alert, startedAt, resolvedAt }: Incident): Document {
  const { disk } = alert;
  const diskSpec = [disk?.type, disk?.speed && `${disk.speed} rpm`, disk?.capacity && formatSize(disk.capacity)];
  return {
    title: `${resolvedAt === undefined ? levelOf(alert) : 'Resolved'}: ${partOf(alert)} on ${systemOf(alert)}`,
    parts: [
      paragraph(alert.description),
      facts({
        Disk: diskSpec.filter(Boolean).join(', '),
        Began: [time(startedAt)],
        Cleared:
          resolvedAt === undefined
            ? undefined
            : say`${time(resolvedAt)}, after ${formatDuration(resolvedAt - startedAt)}`,
      }),
      ...(alert.refCode ? [footnote(`Reference code ${alert.refCode}`)] : []),
    ],
  };
}
