import { Refusal } from '../../basics/refusal.ts';
import { count } from '../../basics/words.ts';
import type { Protection } from '../../hid/api/volumes.ts';
import { advanced, optional, type Values } from '../fields/field.ts';
import { label } from '../fields/names.ts';
import { choice, phrase, toggle, wholeNumber } from '../fields/plain.ts';

const LONGEST_GROUP_NAME = 28;

const TYPES = { snapshot: 'SNAPSHOT', 'full-copy': 'SHADOW_IMAGE_FULL_COPY', clone: 'SHADOW_IMAGE_CLONE_NOW' } as const;

const NAMES: Record<Protection['type'], [string, string]> = {
  SNAPSHOT: ['snapshot', 'snapshots'],
  SHADOW_IMAGE_FULL_COPY: ['full copy', 'full copies'],
  SHADOW_IMAGE_CLONE_NOW: ['clone', 'clones'],
};

export const PROTECTION_FIELDS = {
  protect: advanced(
    optional(choice({ label: 'Protection', hint: 'Keep copies. The volumes must be attached.' }, TYPES)),
  ),
  schedule: advanced(
    optional(phrase({ label: 'Schedule', hint: "When to copy, in HID's words.", example: 'Every day at 10:00' }, 100)),
  ),
  copies: advanced(optional(wholeNumber({ label: 'Copies', hint: 'How many to keep. One otherwise.' }, 1, 1024))),
  replicationGroup: advanced(
    optional(label({ label: 'Replication group', hint: 'Named after the volumes otherwise.' }, LONGEST_GROUP_NAME)),
  ),
  replicationGroupId: advanced(
    optional(wholeNumber({ label: 'Replication group id', hint: 'To join a group that exists.' }, 0, 2 ** 31)),
  ),
  consistent: advanced(toggle({ label: 'Consistency group', hint: 'Copy all the volumes at the same instant.' })),
};

export function planProtection(values: Values<typeof PROTECTION_FIELDS>, volumeName: string): Protection | undefined {
  const { protect: type, schedule, copies = 1, replicationGroup, replicationGroupId, consistent } = values;
  if (!type) return undefined;
  const once = type === 'SHADOW_IMAGE_CLONE_NOW';
  if (!once && !schedule) throw new Refusal('Say when to copy, as in "Every day at 10:00".', 'schedule');
  if (once && schedule) throw new Refusal('A clone is made once, now, so it has no schedule.', 'schedule');
  const groupName = replicationGroup ?? [...volumeName].slice(0, LONGEST_GROUP_NAME).join('');
  return { type, groupName, groupId: replicationGroupId, copies, schedule: schedule ?? '', consistent };
}

export function describeProtection({ type, copies, schedule, groupName, groupId, consistent }: Protection): string {
  const kind = consistent ? 'consistency' : 'replication';
  const group = groupId === undefined ? `in ${kind} group ${groupName}` : `joining ${kind} group ${groupId}`;
  return [count(copies, ...NAMES[type]), schedule, group].filter(Boolean).join(', ');
}
