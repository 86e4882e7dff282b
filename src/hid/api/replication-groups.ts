import { z } from 'zod';
import { apiPath, defineListRead } from '../endpoint.ts';
import { hidBooleanSchema, hidIdSchema, hidNumberSchema, hidTextSchema, undefinedIfInvalid } from '../reply-values.ts';
import { SCHEDULE_UNITS } from './snapshot-schedule-parsing.ts';

const orNull = <T>(schema: z.ZodType<T>) => schema.nullable().catch(null);

const schedule = z.object({
  recurringUnit: z.enum(SCHEDULE_UNITS),
  recurringUnitInterval: orNull(hidNumberSchema),
  hour: orNull(hidNumberSchema),
  minute: hidNumberSchema,
  dayOfWeek: orNull(z.array(z.string())),
  dayOfMonth: orNull(hidNumberSchema),
});

const group = z
  .object({
    id: hidIdSchema,
    name: hidTextSchema,
    type: hidTextSchema,
    numberOfCopies: undefinedIfInvalid(hidNumberSchema),
    schedule: undefinedIfInvalid(schedule),
    scheduleEnabled: undefinedIfInvalid(hidBooleanSchema),
  })
  .transform((wire) => ({
    id: wire.id,
    name: wire.name,
    takesSnapshots: /^SNAP(SHOT|_ON_SNAP)?$/i.test(wire.type),
    copies: wire.numberOfCopies,
    /** In UTC. */
    schedule: wire.schedule,
    suspended: wire.scheduleEnabled === false,
  }));
export type ReplicationGroup = z.infer<typeof group>;

/** Needs the capability 'replication groups'. */
export const replicationGroupApi = {
  list: (systemId: string) =>
    defineListRead(apiPath`/storage-systems/${systemId}/replication-groups`, 'replicationGroups', group),
};
