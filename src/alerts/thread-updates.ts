import type { Document } from '../text/document.ts';
import { joinRichText, mention, type RichText, richText, type TextSpan } from '../text/rich-text.ts';
import { formatDuration } from '../text/times.ts';
import { capitalised, countWithNoun, unique } from '../text/words.ts';
import { type AlertEvent, type AlertUpdate, type Incident, isCriticalAlert, isMonitoringOutage } from './alert.ts';
import {
  describeAlertSubject,
  formatIncidentDuration,
  incidentCountsTable,
  incidentTitle,
  whyNoLongerWatched,
} from './description.ts';
import { countFlaps } from './flapping.ts';
import { describeSilence } from './silences.ts';
import { matchesSubscription, type SubscriptionSettings } from './subscriptions.ts';

const IN_NUMBERS: Record<AlertEvent, string> = {
  worsened: 'now critical',
  eased: 'down to a warning',
  resolved: 'resolved',
  unwatched: 'no longer watched',
  reopened: 'firing again',
  'another fault': 'with another fault',
  acknowledged: 'acknowledged',
  silenced: 'silenced',
  unsilenced: 'still firing after the silence',
  escalated: 'escalated, as nobody has acknowledged',
};

function sentence(
  { event, incident, undidAcknowledgement }: AlertUpdate,
  { escalateAfter = 0 }: SubscriptionSettings,
  ownThread: boolean,
): RichText {
  const { alert, acknowledged, silence } = incident;
  const which = ownThread ? '' : `: ${describeAlertSubject(alert)}`;
  switch (event) {
    case 'resolved':
      return isMonitoringOutage(alert) || !ownThread
        ? `${incidentTitle(incident)}, after ${formatIncidentDuration(incident)}.`
        : `Resolved, after ${formatIncidentDuration(incident)}.`;
    case 'unwatched':
      return `${ownThread ? 'No longer watched' : incidentTitle(incident)}: ${removalsOf([incident])}.`;
    case 'acknowledged':
      return `Acknowledged by ${acknowledged?.by}${which}.`;
    case 'silenced':
      return richText`Silenced ${termsOfSilence(silence)}${which}.`;
    case 'escalated':
      return `Escalated: ${describeAlertSubject(alert)} is critical, and nobody has acknowledged it in ${formatDuration(escalateAfter)}.`;
    default: {
      const what = event === 'another fault' ? event : IN_NUMBERS[event];
      const anew = undidAcknowledgement ? ' It needs a new acknowledgement.' : '';
      return `${capitalised(what)}: ${describeAlertSubject(alert)}. ${alert.description}${anew}`;
    }
  }
}

const removalsOf = (incidents: Incident[]): string => whyNoLongerWatched(incidents).sort().join(', or ');

const termsOfSilence = (silence: Incident['silence']): RichText =>
  silence ? describeSilence({ ...silence, set_by: silence.by }) : '';

function inNumbers(event: AlertEvent, news: AlertUpdate[]): RichText {
  const incidents = news.filter((each) => each.event === event).map(({ incident }) => incident);
  const words = `${countWithNoun(incidents.length, 'alert')} ${IN_NUMBERS[event]}`;
  if (event === 'unwatched') return `${words}: ${removalsOf(incidents)}.`;
  // All such updates in one message come from one action by one person.
  if (event === 'acknowledged') return `${words} by ${incidents[0]?.acknowledged?.by}.`;
  return event === 'silenced' ? richText`${words} ${termsOfSilence(incidents[0]?.silence)}.` : `${words}.`;
}

/** Loud news shows in the channel as well as in the thread, since the card may have scrolled far away. */
function isLoud(news: AlertUpdate, terms: SubscriptionSettings): boolean {
  const { event, incident } = news;
  if (incident.silence || !matchesSubscription(incident.alert, terms) || countFlaps(news) > 1) return false;
  if (event === 'resolved') return isMonitoringOutage(incident.alert);
  return ['worsened', 'reopened', 'another fault', 'unsilenced', 'escalated'].includes(event);
}

function whoMustAct(news: AlertUpdate, terms: SubscriptionSettings): string[] {
  const { event, incident } = news;
  if (!isLoud(news, terms) || event === 'resolved' || !isCriticalAlert(incident.alert)) return [];
  const who = (event === 'escalated' && terms.escalateTo) || terms.mention;
  return who ? [who.id] : [];
}

/**
 * One message for some news: a sentence for each piece if they are about one alert, and otherwise their numbers.
 * Outside the thread of the alert's own card, a sentence has to name it.
 */
export function describeAlertUpdates(
  news: AlertUpdate[],
  terms: SubscriptionSettings,
  ownThread: boolean,
): Document & { broadcast: boolean } {
  const incidents = [...new Map(news.map(({ incident }) => [incident.id, incident])).values()];
  const mentions = unique(news.flatMap((each) => whoMustAct(each, terms))).flatMap((id): TextSpan[] => [
    mention(id),
    ' ',
  ]);
  const sentences =
    incidents.length === 1
      ? news.map((each) => sentence(each, terms, ownThread))
      : unique(news.map(({ event }) => event)).map((event) => inNumbers(event, news));
  return {
    title: richText`${mentions}${joinRichText(sentences, ' ')}`,
    parts: incidents.length > 1 ? [incidentCountsTable(incidents)] : [],
    broadcast: news.some((each) => isLoud(each, terms)),
  };
}
