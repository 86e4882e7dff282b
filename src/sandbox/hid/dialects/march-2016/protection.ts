import { z } from 'zod';
import { numericIdSchema } from '../../routes/fields.ts';
import { newReplicationGroupFieldsSchema } from '../../routes/volume-manager-bodies.ts';
import type { ReplicationType } from '../../state/estate.ts';

const daily = z.strictObject({
  recurringUnit: z.literal('DAILY'),
  recurringUnitInterval: z.null(),
  hour: z.int().min(0).max(23),
  minute: z.int().min(0).max(59),
  dayOfWeek: z.null(),
  dayOfMonth: z.null(),
});

const schedule = z.discriminatedUnion('recurringUnit', [
  daily.extend({ recurringUnit: z.literal('HOURLY'), recurringUnitInterval: z.int().min(1).max(23), hour: z.null() }),
  daily,
  daily.extend({
    recurringUnit: z.literal('WEEKLY'),
    dayOfWeek: z.array(z.enum(['SUN', 'MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT'])).min(1),
  }),
  daily.extend({ recurringUnit: z.literal('MONTHLY'), dayOfMonth: z.int().min(1).max(31) }),
]);

const newGroup = newReplicationGroupFieldsSchema.extend({
  replicationGroupName: z
    .string()
    .regex(/^\w[\w-]{0,25}$/, 'it must be 1 to 26 letters, digits, _ or -, and not begin with -'),
  numberOfBackups: z.int().min(1).max(1024),
  schedule,
});

/** A group to join is named by its id alone. A new one has no id, not even a null one, and is never a clone. */
export const replicationGroupSchemaFor = (snapshotTypes: ReplicationType[]) =>
  z.discriminatedUnion('replicationType', [
    z.strictObject({ replicationGroupId: numericIdSchema, replicationType: z.undefined().optional() }),
    newGroup.extend({ replicationType: z.enum(snapshotTypes) }),
  ]);
