import { decideAccess } from '../../../access/permissions.ts';
import { isDmChannel } from '../../../access/workspace.ts';
import { findWhyChannelsGetNoAlerts } from '../../../alerts/subscription-list-warnings.ts';
import { loadSubscriptions } from '../../../alerts/subscriptions.ts';
import { loadReportSchedules } from '../../../capacity/scheduled-reports.ts';
import { describeTimetable } from '../../../capacity/timetable.ts';
import type { ReadContext } from '../../../command-kit/context.ts';
import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { COMMON_LIST_FIELDS, listAnswer } from '../../../command-kit/lists.ts';
import { ADMINISTRATOR_ROLES } from '../../../hid/api/security.ts';
import { ignoreCouldNotCheck } from '../../../text/refusal.ts';
import { commandToType, richText, toPlainText } from '../../../text/rich-text.ts';
import { describePlace, describeSubscriptionTerms, editSubscriptionNextStep, type OwnedPlace } from './subscribing.ts';

const MOST_UNSUBSCRIBE_BUTTONS = 4;

interface Entry extends OwnedPlace {
  kind: 'Alerts' | 'Report';
  gets: string;
  systemId?: string | undefined;
  endingLine: string;
}

/** For a menu or a file, which cannot hold a link. A private channel's name is for its members alone. */
async function placeInWords(entry: Entry, { workspace }: ReadContext): Promise<string> {
  if (isDmChannel(entry.channel)) return toPlainText(describePlace(entry));
  const place = await workspace.place(entry.channel).catch(ignoreCouldNotCheck);
  return place?.name && !place.private ? `#${place.name}` : `${entry.owner.name}'s channel ${entry.channel}`;
}

export const alertSubscriptions = defineReadCommand({
  name: 'alert subscriptions',
  ownsBareVerb: true,
  summary: 'List who has which alerts and reports sent where',
  fields: COMMON_LIST_FIELDS,
  async read(values, context) {
    const { store, workspace, permissions, channel: here } = context;
    const [subscriptions, schedules] = await Promise.all([loadSubscriptions(store.db), loadReportSchedules(store.db)]);
    const isAdministrator = decideAccess(permissions, { roles: ADMINISTRATOR_ROLES }).allowed;
    const visible = [
      ...subscriptions.map(
        (each): Entry => ({
          ...each,
          kind: 'Alerts',
          gets: describeSubscriptionTerms(each),
          endingLine: `alert unsubscribe ${each.channel}`,
        }),
      ),
      ...schedules.map(
        (each): Entry => ({
          ...each,
          kind: 'Report',
          gets: `the capacity report, ${describeTimetable(each.timetable)}`,
          endingLine: `capacity schedule off --channel ${each.channel}`,
        }),
      ),
    ].filter(({ channel, owner }) => isAdministrator || !isDmChannel(channel) || owner.id === permissions.person.id);
    const problems = await findWhyChannelsGetNoAlerts(
      store.db,
      workspace,
      visible.map(({ channel }) => channel),
    );
    const items = await Promise.all(
      visible.map(async (entry) => ({ ...entry, place: await placeInWords(entry, context) })),
    );

    // Slack shows no name for a private channel that the reader is not in, so the id is given too.
    const mark = (id: string) => (problems.has(id) ? ` ⚠️ hidbot cannot post in ${id}: ${problems.get(id)}.` : '');
    const own = subscriptions.find((each) => each.channel === here);
    return listAnswer(values, {
      noun: 'subscription',
      items,
      columns: {
        Place: ({ place }) => place,
        Gets: ({ gets }) => gets,
        Owner: ({ owner }) => owner.name,
        Problem: ({ channel }) => problems.get(channel),
      },
      readExportColumns: async () => ({ System: ({ systemId }) => systemId }),
      asLine: (entry) =>
        richText`${describePlace(entry)}: ${entry.gets}. Set by ${entry.owner.name}.${mark(entry.channel)}`,
      rowsPrompt: 'End one',
      open: ({ kind, place, endingLine }) =>
        isAdministrator ? { label: `${kind} in ${place}`, line: endingLine } : undefined,
      empty: richText`Type ${commandToType('alert subscribe')} in the channel that should hear of alerts.`,
      next: [
        own ? editSubscriptionNextStep(own) : { label: 'Subscribe this channel', line: 'alert subscribe --form' },
        ...items
          .filter(({ kind, channel }) => kind === 'Alerts' && problems.has(channel))
          .slice(0, MOST_UNSUBSCRIBE_BUTTONS)
          .map(({ channel, endingLine }) => ({ label: `Unsubscribe ${channel}`, line: endingLine })),
      ],
    });
  },
});
