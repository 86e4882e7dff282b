import type { Incident } from '../../../alerts/alert.ts';
import { storeCurrentFigures } from '../../../alerts/current-figures.ts';
import { alertLevelName, describeAlertSubject } from '../../../alerts/description.ts';
import { loadOpenIncidents } from '../../../alerts/incidents.ts';
import { describeSilence, isSilenceOfSystem, loadActiveSilences } from '../../../alerts/silences.ts';
import { loadSubscriptionOf, matchesSubscription, subscribeChannel } from '../../../alerts/subscriptions.ts';
import { defineActionCommand } from '../../../command-kit/declaration.ts';
import { optional, withFlagAliases } from '../../../command-kit/fields/field.ts';
import { personOrUserGroupField } from '../../../command-kit/fields/people.ts';
import { durationField } from '../../../command-kit/fields/times.ts';
import { ADMINISTRATOR_ROLES } from '../../../hid/api/security.ts';
import { DAY, MINUTE } from '../../../runtime/clock.ts';
import { paragraph, table } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { channelLink, richText } from '../../../text/rich-text.ts';
import { countWithNoun } from '../../../text/words.ts';
import { readFiguresToAnnounce, runAuditedAlertAction } from './answering.ts';
import { ALERT_FILTER_FIELDS, alertFilterFrom } from './fields.ts';
import { describeSubscriptionTerms, editSubscriptionNextStep, requirePostableInternalChannel } from './subscribing.ts';

const MOST_SHOWN = 10;

export const alertSubscribe = defineActionCommand({
  name: 'alert subscribe',
  summary: 'Post alerts in this channel',
  example: '--level critical --mention @storage-oncall --escalate-after 15m',
  roles: ADMINISTRATOR_ROLES,
  fields: {
    ...ALERT_FILTER_FIELDS,
    mention: optional(
      personOrUserGroupField({ label: 'Mention', hint: 'A person or user group to notify of critical alerts.' }),
    ),
    escalateAfter: withFlagAliases(
      optional(
        durationField(
          { label: 'Escalate after', hint: 'How long a critical alert may go unacknowledged.', example: '15m' },
          MINUTE,
          7 * DAY,
        ),
      ),
      'escalate',
    ),
    escalateTo: optional(
      personOrUserGroupField({ label: 'Escalate to', hint: 'Who is notified then. The one mentioned, otherwise.' }),
    ),
  },
  async run(values, context) {
    const { mention, escalateAfter, escalateTo } = values;
    if (escalateTo && !escalateAfter) throw new Refusal('Say how long to wait before escalating.', 'escalateAfter');
    const place = await requirePostableInternalChannel(context, 'alerts');
    const terms = { ...alertFilterFrom(values), mention, escalateAfter, escalateTo };
    const { channel, permissions, store, clock } = context;
    const isWanted = ({ alert }: Incident): boolean => matchesSubscription(alert, terms);
    const figures = await readFiguresToAnnounce(context, (incident) => isWanted(incident) && !incident.silence);
    const replaced = await runAuditedAlertAction(
      context,
      { event: 'subscribed', summary: `Subscribe to ${describeSubscriptionTerms(terms)}`, detail: terms },
      isWanted,
      async (tx) => {
        const earlier = await loadSubscriptionOf(tx, channel);
        await subscribeChannel(tx, { ...terms, channel, owner: permissions.person });
        await storeCurrentFigures(tx, figures);
        return earlier;
      },
    );

    const silencedSystems = (await loadActiveSilences(store.db, clock.now())).filter(
      (silence) => isSilenceOfSystem(silence) && silence.scope === (terms.systemId ?? silence.scope),
    );
    const open = (await loadOpenIncidents(store.db)).filter(isWanted);
    const firing = open.filter(({ silence }) => !silence);
    const silenced = open.length - firing.length;
    const none = silenced > 0 ? '' : 'None is firing now.';
    return {
      title: richText`Subscribed ${place.direct ? 'this DM' : channelLink(channel)} to ${describeSubscriptionTerms(terms)}`,
      parts: [
        paragraph(
          replaced
            ? `This replaces ${replaced.owner.name}'s subscription to ${describeSubscriptionTerms(replaced)}.`
            : '',
        ),
        paragraph(firing.length > 0 ? `${countWithNoun(firing.length, 'alert')} firing now will be shown here.` : none),
        paragraph(
          silenced > 0 ? `${countWithNoun(silenced, 'silenced alert')} will be shown if still firing afterwards.` : '',
        ),
        ...silencedSystems.map((silence) =>
          paragraph(richText`There is a silence on ${silence.title}, ${describeSilence(silence)}.`),
        ),
        table(firing.slice(0, MOST_SHOWN), {
          Level: ({ alert }) => alertLevelName(alert),
          Alert: ({ alert }) => describeAlertSubject(alert),
        }),
      ],
      next: [
        editSubscriptionNextStep(terms),
        ...(replaced ? [{ ...editSubscriptionNextStep(replaced), label: 'Change it back' }] : []),
        { label: 'Send a test', line: 'alert test' },
      ],
    };
  },
});
