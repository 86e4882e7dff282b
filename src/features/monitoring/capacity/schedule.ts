import { removeReportSchedule, setReportSchedule } from '../../../capacity/scheduled-reports.ts';
import { describeTimetable, nextReportTime, parseTimetable } from '../../../capacity/timetable.ts';
import { runAuditedAction } from '../../../command-kit/audited-action.ts';
import type { ActionContext } from '../../../command-kit/context.ts';
import { type CommandAnswer, defineActionCommand } from '../../../command-kit/declaration.ts';
import { wordField } from '../../../command-kit/fields/basic.ts';
import { hiddenFromForm, optional, positional, withFlagAliases } from '../../../command-kit/fields/field.ts';
import { ADMINISTRATOR_ROLES } from '../../../hid/api/security.ts';
import { paragraph } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { richText, timeInReadersZone } from '../../../text/rich-text.ts';
import { parseTimeZone } from '../../../text/time-zones.ts';
import {
  describePlace,
  isAboutThisDm,
  requirePostableInternalChannel,
  subscribedChannelField,
  tellOwnerOfEnding,
} from '../alerts/subscribing.ts';

const isOff = (typed: string): boolean => typed.toLowerCase() === 'off';

async function stopReport(channel: string, context: ActionContext): Promise<CommandAnswer> {
  const here = channel === context.channel;
  const event = {
    event: 'report unscheduled',
    summary: `Stop the capacity report${here ? '' : ` in ${channel}`}`,
    detail: here ? undefined : { channel },
  };
  const ended = await runAuditedAction(context, event, async (tx) => {
    const schedule = await removeReportSchedule(tx, channel);
    if (!schedule) throw new Refusal(`${here ? 'This' : 'That'} channel has no scheduled report.`);
    await tellOwnerOfEnding(
      tx,
      schedule,
      `the capacity report, ${describeTimetable(schedule.timetable)}`,
      context.permissions.person,
    );
    return schedule;
  });
  return {
    title: richText`The capacity report will no longer be posted ${here ? 'here' : richText`in ${describePlace(ended)}`}.`,
    parts: [paragraph(`It was posted ${describeTimetable(ended.timetable)}, for ${ended.owner.name}.`)],
  };
}

export const capacitySchedule = defineActionCommand({
  name: 'capacity schedule',
  summary: 'Post the capacity report in this channel, on a timetable',
  example: 'monday 09:00 --time-zone Europe/Berlin',
  roles: ADMINISTRATOR_ROLES,
  onlyLeavesOwnDm: (args, channel) => isOff(args.when?.join(' ') ?? '') && isAboutThisDm(args, channel),
  fields: {
    when: positional({
      ...wordField(
        {
          label: 'When',
          hint: 'As in monday 09:00, weekdays 8am, daily 17:30 or monthly 09:00. Or off.',
          example: 'monday 09:00',
        },
        'timetable',
        (typed) => (isOff(typed) ? 'off' : parseTimetable(typed)),
      ),
      takes: 'phrase',
    }),
    timeZone: withFlagAliases(
      optional(
        wordField({ label: 'Time zone', hint: 'Your own otherwise.', example: 'Europe/Berlin' }, 'zone', parseTimeZone),
      ),
      'tz',
      'zone',
    ),
    channel: hiddenFromForm(
      optional({ ...subscribedChannelField, hint: 'With off: a #channel or its id. This channel, otherwise.' }),
    ),
  },
  async run({ when, timeZone, channel }, context) {
    if (when === 'off') return stopReport(channel ?? context.channel, context);
    if (channel !== undefined)
      throw new Refusal(
        'A report is scheduled in the channel that is to get it. This flag only goes with off.',
        'channel',
      );

    await requirePostableInternalChannel(context, 'reports');
    const owner = context.permissions.person;
    const timetable = { ...when, timeZone: timeZone ?? owner.timeZone };
    const terms = describeTimetable(timetable);
    const nextAt = nextReportTime(timetable, context.clock.now());
    const replaced = await runAuditedAction(
      context,
      { event: 'report scheduled', summary: `Post the capacity report ${terms}` },
      (tx) => setReportSchedule(tx, { channel: context.channel, owner, timetable, nextAt }),
    );
    return {
      title: `The capacity report will be posted here ${terms}`,
      parts: [
        paragraph(
          replaced ? `This replaces ${replaced.owner.name}'s report ${describeTimetable(replaced.timetable)}.` : '',
        ),
        paragraph(richText`The first is due ${timeInReadersZone(nextAt)}.`),
      ],
    };
  },
});
