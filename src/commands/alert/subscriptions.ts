import { findWhyChannelsGetNoAlerts } from '../../alerts/subscription-list-warnings.ts';
import { loadSubscriptions } from '../../alerts/subscriptions.ts';
import { loadReportSchedules } from '../../capacity/scheduled-reports.ts';
import {
  describeChannel,
  describeSubscriptionTerms,
  editSubscriptionNextStep,
} from '../../command-kit/alerts/subscribing.ts';
import { defineReadCommand } from '../../command-kit/declaration.ts';
import { paragraph } from '../../text/document.ts';
import { inlineCode, joinRichText, richText } from '../../text/rich-text.ts';
import { countWithNoun } from '../../text/words.ts';

const MOST_UNSUBSCRIBE_BUTTONS = 4;

export const alertSubscriptions = defineReadCommand({
  name: 'alert subscriptions',
  summary: 'List which channels get which alerts and reports',
  fields: {},
  async read(_values, { store: { db }, workspace, channel: here }) {
    const [subscriptions, schedules] = await Promise.all([loadSubscriptions(db), loadReportSchedules(db)]);
    const channels = [...subscriptions, ...schedules].map((each) => each.channel);
    const problems = await findWhyChannelsGetNoAlerts(db, workspace, channels);
    // Slack shows no name for a private channel that the reader is not in, so the id is given too.
    const mark = (id: string) => (problems.has(id) ? `. ⚠️ hidbot cannot post in ${id}: ${problems.get(id)}.` : '');
    const lines = [
      ...subscriptions.map(
        (each) => richText`${describeChannel(each.channel)}: ${describeSubscriptionTerms(each)}${mark(each.channel)}`,
      ),
      ...schedules.map(
        ({ channel, timetable }) =>
          richText`${describeChannel(channel)}: the capacity report, ${timetable.words} (${timetable.timeZone})${mark(channel)}`,
      ),
    ];
    const unsubscribeSteps = subscriptions
      .filter((each) => problems.has(each.channel))
      .slice(0, MOST_UNSUBSCRIBE_BUTTONS)
      .map((each) => ({ label: `Unsubscribe ${each.channel}`, line: `alert unsubscribe ${each.channel}` }));
    const own = subscriptions.find((each) => each.channel === here);
    return {
      title: subscriptions.length > 0 ? countWithNoun(subscriptions.length, 'subscription') : 'No subscriptions',
      parts: [
        paragraph(
          lines.length > 0
            ? joinRichText(lines, '\n')
            : richText`Type ${inlineCode('/hid alert subscribe')} in the channel that should hear of alerts.`,
        ),
      ],
      next: [
        own ? editSubscriptionNextStep(own) : { label: 'Subscribe this channel', line: 'alert subscribe --form' },
        ...unsubscribeSteps,
      ],
    };
  },
});
