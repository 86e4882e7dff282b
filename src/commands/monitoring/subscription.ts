import { levelOf, subjectOf } from '../../alerts/alert.ts';
import { announce } from '../../alerts/announcing.ts';
import { channelProblems } from '../../alerts/audience.ts';
import { describeIncident } from '../../alerts/description.ts';
import { openIncidents } from '../../alerts/incidents.ts';
import { allSubscriptions, passes, subscribe, type Terms, unsubscribe } from '../../alerts/subscriptions.ts';
import { DAY, MINUTE } from '../../basics/clock.ts';
import { footnote, paragraph, table } from '../../basics/document.ts';
import { formatDuration } from '../../basics/durations.ts';
import { Refusal } from '../../basics/refusal.ts';
import { channel, code, joinText, say } from '../../basics/text.ts';
import { count } from '../../basics/words.ts';
import { allSchedules } from '../../capacity/reports.ts';
import { ADMINISTRATOR_ROLES } from '../../hid/api/security.ts';
import { addNotice } from '../../store/cards.ts';
import { audited } from '../audited.ts';
import { action, type NextStep, read } from '../command.ts';
import { alsoCalled, optional, target } from '../fields/field.ts';
import { duration } from '../fields/moment.ts';
import { subject } from '../fields/people.ts';
import { FILTER_FIELDS, filterOf, requireOwnChannel } from './alert-fields.ts';
import { subscribedChannel } from './subscribed-channel.ts';

const MOST_SHOWN = 10;
const MOST_UNSUBSCRIBE_BUTTONS = 4;

const where = (id: string) => (id.startsWith('D') ? 'A DM' : channel(id));

function describeTerms({ level, kind, systemId, mention, escalateAfter, escalateTo }: Terms): string {
  const filter = ['all', level === 'critical' && level, kind, 'alerts', systemId && `from ${systemId}`]
    .filter(Boolean)
    .join(' ');
  const escalation =
    escalateAfter && `escalating${escalateTo ? ` to ${escalateTo.name}` : ''} after ${formatDuration(escalateAfter)}`;
  return [filter, mention && `mentioning ${mention.name} when critical`, escalation].filter(Boolean).join(', ');
}

/** Opens the form, filled with the terms as they are. */
function changeStep({ level, kind, systemId, mention, escalateAfter, escalateTo }: Terms): NextStep {
  const flags = {
    level,
    kind,
    system: systemId,
    mention: mention?.id,
    'escalate-after': escalateAfter && `${Math.round(escalateAfter / MINUTE)}m`,
    'escalate-to': escalateTo?.id,
  };
  const given = Object.entries(flags).flatMap(([flag, value]) => (value ? [`--${flag} ${value}`] : []));
  return { label: 'Change it', line: ['alert subscribe --form', ...given].join(' ') };
}

export const alertSubscribe = action({
  name: 'alert subscribe',
  summary: 'Post alerts in this channel',
  example: '--level critical --mention @storage-oncall --escalate-after 15m',
  roles: ADMINISTRATOR_ROLES,
  fields: {
    ...FILTER_FIELDS,
    mention: optional(subject({ label: 'Mention', hint: 'A person or user group to notify of critical alerts.' })),
    escalateAfter: alsoCalled(
      optional(
        duration(
          { label: 'Escalate after', hint: 'How long a critical alert may go unacknowledged.', example: '15m' },
          MINUTE,
          7 * DAY,
        ),
      ),
      'escalate',
    ),
    escalateTo: optional(
      subject({ label: 'Escalate to', hint: 'Who is notified then. The one mentioned, otherwise.' }),
    ),
  },
  async run(values, context) {
    const { mention, escalateAfter, escalateTo } = values;
    if (escalateTo && !escalateAfter) throw new Refusal('Say how long to wait before escalating.', 'escalateAfter');
    const place = await requireOwnChannel(context, 'alerts');
    const terms = { ...filterOf(values), mention, escalateAfter, escalateTo };
    await audited(
      context,
      { event: 'subscribed', summary: `Subscribe to ${describeTerms(terms)}`, detail: terms },
      async (tx) => {
        await subscribe(tx, context.channel, terms);
        await announce(tx, context.clock.now(), []);
      },
    );

    const open = (await openIncidents(context.store.db)).filter(({ alert }) => passes(alert, terms));
    const firing = open.filter(({ silence }) => !silence);
    const silenced = open.length - firing.length;
    const none = silenced > 0 ? '' : 'None is firing now.';
    return {
      title: say`Subscribed ${place.direct ? 'this DM' : channel(context.channel)} to ${describeTerms(terms)}`,
      parts: [
        paragraph(firing.length > 0 ? `${count(firing.length, 'alert')} firing now will be shown here.` : none),
        paragraph(silenced > 0 ? `${count(silenced, 'silenced alert')} will be shown if still firing afterwards.` : ''),
        table(firing.slice(0, MOST_SHOWN), {
          Level: ({ alert }) => levelOf(alert),
          Alert: ({ alert }) => subjectOf(alert),
        }),
      ],
      next: [changeStep(terms), { label: 'Send a test', line: 'alert test' }],
    };
  },
});

export const alertUnsubscribe = action({
  name: 'alert unsubscribe',
  summary: 'Stop posting alerts in this channel, or in another',
  roles: ADMINISTRATOR_ROLES,
  fields: { channel: optional(target(subscribedChannel)) },
  async run({ channel: named }, context) {
    const id = named ?? context.channel;
    const here = id === context.channel;
    const event = here
      ? { event: 'unsubscribed', summary: 'Unsubscribe from alerts' }
      : { event: 'unsubscribed', summary: `Unsubscribe ${id} from alerts`, detail: { channel: id } };
    await audited(context, event, async (tx) => {
      if (!(await unsubscribe(tx, id)))
        throw new Refusal(say`${here ? 'This channel' : where(id)} is not subscribed to alerts.`);
    });
    return {
      title: say`Unsubscribed ${here ? 'this channel' : id.startsWith('D') ? 'that DM' : channel(id)} from alerts`,
      parts: [paragraph(`The cards that are ${here ? 'here' : 'there'} will still show when their alerts clear.`)],
    };
  },
});

export const alertSubscriptions = read({
  name: 'alert subscriptions',
  summary: 'List which channels get which alerts and reports',
  fields: {},
  async read(_values, { store: { db }, workspace, channel: here }) {
    const [subscriptions, schedules] = await Promise.all([allSubscriptions(db), allSchedules(db)]);
    const channels = [...subscriptions, ...schedules].map((each) => each.channel);
    const problems = await channelProblems(db, workspace, channels);
    // Slack shows no name for a private channel that the reader is not in, so the id is given too.
    const mark = (id: string) => (problems.has(id) ? `. ⚠️ hidbot cannot post in ${id}: ${problems.get(id)}.` : '');
    const lines = [
      ...subscriptions.map((each) => say`${where(each.channel)}: ${describeTerms(each)}${mark(each.channel)}`),
      ...schedules.map(
        ({ channel, timetable }) =>
          say`${where(channel)}: the capacity report, ${timetable.words} (${timetable.timeZone})${mark(channel)}`,
      ),
    ];
    const unsubscribeSteps = subscriptions
      .filter((each) => problems.has(each.channel))
      .slice(0, MOST_UNSUBSCRIBE_BUTTONS)
      .map((each) => ({ label: `Unsubscribe ${each.channel}`, line: `alert unsubscribe ${each.channel}` }));
    const own = subscriptions.find((each) => each.channel === here);
    return {
      title: subscriptions.length > 0 ? count(subscriptions.length, 'subscription') : 'No subscriptions',
      parts: [
        paragraph(
          lines.length > 0
            ? joinText(lines, '\n')
            : say`Type ${code('/hid alert subscribe')} in the channel that should hear of alerts.`,
        ),
      ],
      next: [
        own ? changeStep(own) : { label: 'Subscribe this channel', line: 'alert subscribe --form' },
        ...unsubscribeSteps,
      ],
    };
  },
});

export const alertTest = action({
  name: 'alert test',
  summary: 'Post a sample alert in this channel',
  roles: ADMINISTRATOR_ROLES,
  fields: {},
  async run(_values, context) {
    await requireOwnChannel(context, 'alerts');
    const own = (await allSubscriptions(context.store.db)).find((each) => each.channel === context.channel);
    const description = `This is a test by ${context.standing.person.name}. Nothing is wrong.`;
    const alert = {
      systemId: 'a sample system',
      systemName: '',
      component: 'fan',
      resource: '',
      refCode: '',
      level: 'critical',
      description,
    } as const;
    const { title, parts } = describeIncident({
      id: 'sample',
      alert,
      startedAt: context.clock.now(),
      resolvedAt: undefined,
      context: [],
      reopened: 0,
    });
    const terms = own
      ? `This channel gets ${describeTerms(own)}.`
      : 'This channel is not subscribed, so it gets no real alerts.';
    await audited(context, { event: 'alert tested', summary: 'Send a test alert' }, (tx) =>
      addNotice(
        tx,
        context.channel,
        { title: say`🧪 Test alert. ${title}`, parts: [...parts.slice(0, -1), footnote(terms)] },
        'alert',
        context.standing.person.id,
      ),
    );
    return { title: 'A sample alert is on its way to this channel.', parts: [] };
  },
});
