import type { CommandArgs } from '../../../changes/plan.ts';
import { choiceField, phraseField, toggleField, wholeNumberField } from '../../../command-kit/fields/basic.ts';
import { type FieldScope, type FieldValues, inAdvancedSection, optional } from '../../../command-kit/fields/field.ts';
import { labelField } from '../../../command-kit/fields/names.ts';
import { type ReplicationGroup, replicationGroupApi } from '../../../hid/api/replication-groups.ts';
import type { SnapshotOrCloneSettings } from '../../../hid/api/volumes.ts';
import { notOfferedMessage } from '../../../hid/capabilities.ts';
import { Refusal } from '../../../text/refusal.ts';
import { countWithNoun, isSameName, joinAsShortList } from '../../../text/words.ts';
import { describeSchedule, requireScheduleInUtc, type ZoneAtTime } from './snapshot-schedule.ts';

const LONGEST_GROUP_NAME = 28;
const LONGEST_PLAIN_GROUP_NAME = 26;

const TYPES = { snapshot: 'SNAPSHOT', 'full-copy': 'SHADOW_IMAGE_FULL_COPY', clone: 'SHADOW_IMAGE_CLONE_NOW' } as const;

const NAMES: Record<SnapshotOrCloneSettings['type'], [string, string]> = {
  SNAPSHOT: ['snapshot', 'snapshots'],
  SHADOW_IMAGE_FULL_COPY: ['full copy', 'full copies'],
  SHADOW_IMAGE_CLONE_NOW: ['clone', 'clones'],
};

const scheduleField = phraseField(
  {
    label: 'Schedule',
    hint: 'When to copy, as in "daily 02:00", "every 4h" or "weekly mon,thu 02:00".',
    example: 'daily 02:00',
  },
  100,
);

export const PROTECTION_FIELDS = {
  protect: inAdvancedSection(
    optional(
      choiceField(
        {
          label: 'Protection',
          hint: "Keep copies. The volumes must be attached. HID's successors take only snapshot.",
        },
        TYPES,
      ),
    ),
  ),
  schedule: inAdvancedSection(optional(scheduleField)),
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

interface PlannedProtection {
  protection: SnapshotOrCloneSettings;
  description: string;
  /** What the last check must take as given. */
  choices: CommandArgs;
}

/** What to send for protection, and how the plan puts it. */
export async function planProtection(
  { reader, clock, timeZone }: FieldScope,
  systemId: string,
  values: FieldValues<typeof PROTECTION_FIELDS>,
  volumeName: string,
): Promise<PlannedProtection | undefined> {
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
  const asked = { type, groupName, groupId, copies, schedule, consistent };
  const zone = { timeZone, now: clock.now() };
  const groups =
    (await reader.offers('replication groups')) &&
    (await reader.list(replicationGroupApi.list(systemId), 'replication group'));
  if (groups && groupId !== undefined)
    return planned(asked, describeJoining(requireSnapshotGroup(groups, groupId, systemId), zone));

  if (type !== 'SNAPSHOT' && !(await reader.offers('full copies and clones')))
    throw new Refusal(notOfferedMessage('full copies and clones'), 'protect');
  const once = type === 'SHADOW_IMAGE_CLONE_NOW';
  if (!once && !schedule) throw new Refusal('Say when to copy, as in "daily 02:00".', 'schedule');
  if (once && schedule) throw new Refusal('A clone is made once, now, so it has no schedule.', 'schedule');

  const inUtc = (await reader.offers('free-text schedules')) ? undefined : requireScheduleInUtc(schedule, zone);
  const name = groups ? requireNewGroupName(groups, replicationGroup ?? plainGroupName(volumeName)) : groupName;
  const kind = consistent ? 'consistency' : 'replication';
  const description = [
    countWithNoun(copies, ...NAMES[type]),
    inUtc ? describeSchedule(inUtc.schedule, zone) : schedule,
    groupId === undefined ? `in ${kind} group ${name}` : `joining ${kind} group ${groupId}`,
  ];
  return planned(
    { ...asked, groupName: name, schedule: inUtc?.words ?? schedule },
    description.filter(Boolean).join(', '),
  );
}

const planned = (protection: SnapshotOrCloneSettings, description: string): PlannedProtection => ({
  protection,
  description,
  choices: { replicationGroup: [protection.groupName], schedule: protection.schedule ? [protection.schedule] : [] },
});

const plainGroupName = (name: string): string => name.replace(/^-|[^\w-]/gu, '_').slice(0, LONGEST_PLAIN_GROUP_NAME);

/** The server would make and attach the volumes first, and only then fail on the name. */
function requireNewGroupName(groups: ReplicationGroup[], name: string): string {
  if (name !== plainGroupName(name))
    throw new Refusal(
      `On this server it has at most ${LONGEST_PLAIN_GROUP_NAME} letters, digits, _ and -, and does not begin with -.`,
      'replicationGroup',
      [{ typed: name, meant: plainGroupName(name) }],
    );
  const namesake = groups.find((group) => isSameName(group.name, name));
  if (!namesake) return name;
  const joining = namesake.takesSnapshots ? `, or join it with --replication-group-id ${namesake.id}` : '';
  throw new Refusal(
    `There is already a replication group ${namesake.name}. Give another name${joining}.`,
    'replicationGroup',
  );
}

function requireSnapshotGroup(groups: ReplicationGroup[], groupId: number, systemId: string): ReplicationGroup {
  const group = groups.find(({ id }) => id === String(groupId));
  if (group?.takesSnapshots) return group;
  const fault = group
    ? `${group.name} is not a snapshot group, and new volumes can join no other kind.`
    : `${systemId} has no replication group ${groupId}.`;
  const others = groups.filter(({ takesSnapshots }) => takesSnapshots).map(({ id, name }) => `${id} (${name})`);
  throw new Refusal(
    others.length > 0 ? `${fault} Choose ${joinAsShortList(others, 'or')}.` : fault,
    'replicationGroupId',
  );
}

function describeJoining({ id, name, copies, schedule, suspended }: ReplicationGroup, zone: ZoneAtTime): string {
  const settings = [
    copies === undefined ? 'snapshots' : countWithNoun(copies, 'snapshot'),
    schedule && describeSchedule(schedule, zone),
    suspended && 'suspended at present',
  ];
  return `joining replication group ${id} (${name}), whose own settings apply: ${settings.filter(Boolean).join(', ')}`;
}
