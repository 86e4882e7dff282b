import { z } from 'zod';
import { MONITORED_COMPONENTS } from '../hid/api/monitoring.ts';
import { documentPartSchema } from '../text/document.ts';

/** HID's components, and the three things that the bot itself raises alerts about. */
const SOURCES = [...MONITORED_COMPONENTS, 'forecast', 'system', 'hid'] as const;
export type AlertComponent = (typeof SOURCES)[number];

export const alertSchema = z.object({
  /** Empty for an alert about HID itself. */
  systemId: z.string(),
  systemName: z.string(),
  component: z.enum(SOURCES),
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

export const incidentHistorySchema = z.object({
  /** What is affected, as read when it was last announced or changed level. */
  context: z.array(documentPartSchema).default([]),
  contextReadAt: z.number().optional(),
  acknowledged: z.object({ by: z.string(), at: z.number() }).optional(),
  /** The silence that the channels were last told of. */
  silence: z.object({ by: z.string(), until: z.number(), reason: z.string() }).optional(),
  reopened: z.number().default(0),
  /** When it last came back, how many times in quick succession, and the end of its own silence if it had one then. */
  returned: z.object({ at: z.number(), inARow: z.number(), silencedUntil: z.number().optional() }).optional(),
  /** When HID last gave it a later time and changed nothing else, and whether that is news if the time holds. */
  redated: z.object({ at: z.number(), pending: z.boolean() }).optional(),
  /** When it last fell to a warning, from what description, and how many times in a row it has soon been critical again. */
  eased: z.object({ at: z.number(), from: z.string().optional(), relapses: z.number() }).optional(),
  /** When it last came to name another fault, and what it said before. */
  anotherFault: z
    .object({
      at: z.number(),
      after: z.string(),
      /** Counts from the last fault that was not among those `seen`. */
      inARow: z.number(),
      /** The faults that it has named in quick succession. */
      seen: z.array(z.string()).optional(),
    })
    .optional(),
  /** What was removed from HID, if that is why it ended. HID never said that such an alert had cleared. */
  removed: z.enum(['system', 'pool']).optional(),
  /** The other open incident of the same alert, if that is why it ended. */
  supersededBy: z.string().optional(),
});

/** One spell of an alert, from first seen until HID says it has cleared or no longer manages what it is about. */
export interface Incident extends z.infer<typeof incidentHistorySchema> {
  id: string;
  alert: Alert;
  startedAt: number;
  /** When it ended, in either way. */
  resolvedAt: number | undefined;
}

/** HID gives an alert no id. Its time and level can change while it lasts, so they are no part of its identity. */
export const alertIdentity = ({ systemId, component, resource, refCode }: Alert): string =>
  JSON.stringify([systemId, component, resource, refCode.toLowerCase()]);

/** It ended for some other reason than that HID said it had cleared. */
export const isNoLongerWatched = ({ removed, supersededBy }: Incident): boolean => Boolean(removed ?? supersededBy);

/** Of two for one alert, the later in the list is kept. */
export const incidentsByIdentity = (incidents: Incident[]): Map<string, Incident> =>
  new Map(incidents.map((incident) => [alertIdentity(incident.alert), incident]));

/** A level that the bot does not know is treated as the worse one. */
export const isCriticalAlert = ({ level }: Alert): boolean => level !== 'warning';

export const isPoolAlert = ({ component }: Alert): boolean => component === 'pool' || component === 'forecast';

/** While one of these is firing, other alerts may be going unseen. */
export const isMonitoringOutage = ({ component }: Alert): boolean => component === 'hid' || component === 'system';

export type AlertEvent =
  | 'worsened'
  | 'eased'
  | 'resolved'
  | 'unwatched'
  | 'reopened'
  | 'another fault'
  | 'acknowledged'
  | 'silenced'
  | 'unsilenced'
  | 'escalated';

/** Something that has happened to an alert which a channel may already show. */
export interface AlertUpdate {
  event: AlertEvent;
  incident: Incident;
  /** It is new trouble, and somebody had acknowledged the old. */
  undidAcknowledgement?: boolean;
}
