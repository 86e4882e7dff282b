import { loadReportSchedules, setReportSchedule } from '../../capacity/scheduled-reports.ts';
import { nextReportTime, parseTimetable } from '../../capacity/timetable.ts';
import { requirePostableInternalChannel } from '../../command-kit/alerts/subscribing.ts';
import { runAuditedAction } from '../../command-kit/audited-action.ts';
import { defineActionCommand } from '../../command-kit/declaration.ts';
import { wordField } from '../../command-kit/fields/basic.ts';
import { optional, positional, withFlagAliases } from '../../command-kit/fields/field.ts';
import { ADMINISTRATOR_ROLES } from '../../hid/api/security.ts';
import { paragraph } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { richText, timeInReadersZone } from '../../text/rich-text.ts';
import { quoteAndTruncate } from '../../text/words.ts';

function timeZoneNamed(typed: string): string {
  try {
    return new Intl.DateTimeFormat('en', { timeZone: typed }).resolvedOptions().timeZone;
  } catch {
    throw new Refusal(`${quoteAndTruncate(typed)} is not a time zone. Write it like Europe/Berlin or UTC.`);
  }
}

export const capacitySchedule = defineActionCommand({
  name: 'capacity schedule',
  summary: 'Post the capacity report in this channel, on a timetable',
  example: 'monday 09:00 --time-zone Europe/Berlin',
  roles: ADMINISTRATOR_ROLES,
  fields: {
    when: positional({
      ...wordField(
        {
          label: 'When',
          hint: 'As in monday 09:00, weekdays 8am, daily 17:30 or monthly 09:00. Or off.',
          example: 'monday 09:00',
        },
        'timetable',
        (typed) => (typed.toLowerCase() === 'off' ? 'off' : parseTimetable(typed)),
      ),
      takes: 'phrase',
    }),
    timeZone: withFlagAliases(
      optional(
        wordField({ label: 'Time zone', hint: 'Your own otherwise.', example: 'Europe/Berlin' }, 'zone', timeZoneNamed),
      ),
      'tz',
      'zone',
    ),
  },
  async run({ when, timeZone }, context) {
    const { channel, clock, permissions } = context;
    if (when === 'off') {
      await runAuditedAction(
        context,
        { event: 'report unscheduled', summary: 'Stop the capacity report' },
        async (tx) => {
          if (!(await loadReportSchedules(tx)).some((each) => each.channel === channel))
            throw new Refusal('This channel has no scheduled report.');
          await setReportSchedule(tx, channel, undefined, clock.now());
        },
      );
      return { title: 'The capacity report will no longer be posted here.', parts: [] };
    }
    await requirePostableInternalChannel(context, 'reports');
    const timetable = { ...when, timeZone: timeZone ?? permissions.person.timeZone };
    const terms = `${timetable.words} (${timetable.timeZone})`;
    await runAuditedAction(context, { event: 'report scheduled', summary: `Post the capacity report ${terms}` }, (tx) =>
      setReportSchedule(tx, channel, timetable, clock.now()),
    );
    return {
      title: `The capacity report will be posted here ${terms}`,
      parts: [paragraph(richText`The first is due ${timeInReadersZone(nextReportTime(timetable, clock.now()))}.`)],
    };
  },
});
