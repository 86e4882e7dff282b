import { describeSchedule, parseSchedule, SCHEDULE_EXAMPLES } from '../../hid/api/snapshot-schedule-parsing.ts';
import type { SnapshotOrCloneSettings } from '../../hid/api/volumes.ts';
import { notOfferedMessage } from '../../hid/capabilities.ts';
import type { InventoryReader } from '../../inventory/reader.ts';
import { Refusal } from '../../text/refusal.ts';
import { countWithNoun, quoteAndTruncate } from '../../text/words.ts';
import { choiceField, phraseField, toggleField, wholeNumberField } from '../fields/basic.ts';
import { type FieldValues, inAdvancedSection, optional } from '../fields/field.ts';
import { labelField } from '../fields/names.ts';

const LONGEST_GROUP_NAME = 28;

const TYPES = { snapshot: 'SNAPSHOT', 'full-copy': 'SHADOW_IMAGE_FULL_COPY', clone: 'SHADOW_IMAGE_CLONE_NOW' } as const;

const NAMES: Record<SnapshotOrCloneSettings['type'], [string, string]> = {
  SNAPSHOT: ['snapshot', 'snapshots'],
  SHADOW_IMAGE_FULL_COPY: ['full copy', 'full copies'],
  SHADOW_IMAGE_CLONE_NOW: ['clone', 'clones'],
};

export const PROTECTION_FIELDS = {
  protect: inAdvancedSection(
    optional(choiceField({ label: 'Protection', hint: 'Keep copies. The volumes must be attached.' }, TYPES)),
  ),
  schedule: inAdvancedSection(
    optional(
      phraseField(
        {
          label: 'Schedule',
          hint: 'When to copy, as in "daily 02:00", "every 4h" or "weekly mon,thu 02:00".',
          example: 'daily 02:00',
        },
        100,
      ),
    ),
  ),
  copies: inAdvancedSection(
    optional(wholeNumberField({ label: 'Copies', hint: 'How many to keep. One otherwise.' }, 1, 1024)),
  ),
  replicationGroup: inAdvancedSection(
    optional(
      labelField({ label: 'Replication group', hint: 'Named after the volumes otherwise.' }, LONGEST_GROUP_NAME),
    ),
  ),
  replicationGroupId: inAdvancedSection(
    optional(wholeNumberField({ label: 'Replication group id', hint: 'To join a group that exists.' }, 0, 2 ** 31)),
  ),
  consistent: inAdvancedSection(
    toggleField({ label: 'Consistency group', hint: 'Copy all the volumes at the same instant.' }),
  ),
};

/** What to send for protection, and how the plan puts it. */
export async function planProtection(
  reader: InventoryReader,
  values: FieldValues<typeof PROTECTION_FIELDS>,
  volumeName: string,
): Promise<{ protection: SnapshotOrCloneSettings; description: string } | undefined> {
  const {
    protect: type,
    schedule = '',
    copies = 1,
    replicationGroup,
    replicationGroupId: groupId,
    consistent,
  } = values;
  if (!type) return undefined;
  const groupName = replicationGroup ?? [...volumeName].slice(0, LONGEST_GROUP_NAME).join('');
  const protection = { type, groupName, groupId, copies, schedule, consistent };
  const freeText = await reader.offers('free-text schedules');
  if (!freeText && groupId !== undefined)
    return {
      protection,
      description: `joining replication group ${groupId}, whose own type, schedule and number of copies apply`,
    };
  if (type === 'SHADOW_IMAGE_FULL_COPY' && !(await reader.offers('full copies')))
    throw new Refusal(notOfferedMessage('full copies'), 'protect');

  const once = type === 'SHADOW_IMAGE_CLONE_NOW';
  if (!once && !schedule) throw new Refusal('Say when to copy, as in "daily 02:00".', 'schedule');
  if (once && schedule) throw new Refusal('A clone is made once, now, so it has no schedule.', 'schedule');
  const kind = consistent ? 'consistency' : 'replication';
  const group = groupId === undefined ? `in ${kind} group ${groupName}` : `joining ${kind} group ${groupId}`;
  const when = once || freeText ? schedule : requireSchedule(schedule);
  return { protection, description: [countWithNoun(copies, ...NAMES[type]), when, group].filter(Boolean).join(', ') };
}

function requireSchedule(typed: string): string {
  const schedule = parseSchedule(typed);
  if (schedule) return describeSchedule(schedule);
  throw new Refusal(
    `${quoteAndTruncate(typed)} is not a schedule that this server can keep. Write ${SCHEDULE_EXAMPLES}.`,
    'schedule',
  );
}
