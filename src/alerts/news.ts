import type { Document } from '../basics/document.ts';
import { formatDuration } from '../basics/durations.ts';
import { joinText, mention, type Span, say, type Text, time } from '../basics/text.ts';
import { capitalised, count, unique } from '../basics/words.ts';
import { type Incident, isBlindness, isCritical, subjectOf } from './alert.ts';
import { lasted, REMOVALS, tally, titleOf } from './description.ts';
import { passes, type Terms } from './subscriptions.ts';

type Event =
  | 'worsened'
  | 'eased'
  | 'resolved'
  | 'unwatched'
  | 'reopened'
  | 'acknowledged'
  | 'silenced'
  | 'unsilenced'
  | 'escalated';

/** Something that has happened to an alert which a channel may already show. */
export interface News {
  event: Event;
  incident: Incident;
}

/** Past this, a flapping alert still moves its card, and no longer fills its thread. */
const MOST_FLAPS_TOLD = 3;

const IN_NUMBERS: Record<Event, string> = {
  worsened: 'now critical',
  eased: 'down to a warning',
  resolved: 'resolved',
  unwatched: 'no longer watched',
  reopened: 'firing again',
  acknowledged: 'acknowledged',
  silenced: 'silenced',
  unsilenced: 'still firing after the silence',
  escalated: 'escalated, as nobody has acknowledged',
};

function sentence({ event, incident }: News, { escalateAfter = 0 }: Terms, ownThread: boolean): Text {
  const { alert, acknowledged, silence } = incident;
  const which = ownThread ? '' : `: ${subjectOf(alert)}`;
  switch (event) {
    case 'resolved':
      return isBlindness(alert) || !ownThread
        ? `${titleOf(incident)}, after ${lasted(incident)}.`
        : `Resolved, after ${lasted(incident)}.`;
    case 'unwatched':
      return `${ownThread ? 'No longer watched' : titleOf(incident)}: ${removalsOf([incident])}.`;
    case 'acknowledged':
      return `Acknowledged by ${acknowledged?.by}${which}.`;
    case 'silenced':
      return say`Silenced ${termsOfSilence(silence)}${which}.`;
    case 'escalated':
      return `Escalated: ${subjectOf(alert)} is critical, and nobody has acknowledged it in ${formatDuration(escalateAfter)}.`;
    default:
      return `${capitalised(IN_NUMBERS[event])}: ${subjectOf(alert)}. ${alert.description}`;
  }
}

const removalsOf = (incidents: Incident[]): string =>
  unique(incidents.flatMap(({ removed }) => (removed ? [REMOVALS[removed]] : [])))
    .sort()
    .join(', or ');

const termsOfSilence = (silence: Incident['silence']): Text =>
  silence ? say`by ${silence.by} until ${time(silence.until)} (${silence.reason})` : '';

function inNumbers(event: Event, news: News[]): Text {
  const incidents = news.filter((each) => each.event === event).map(({ incident }) => incident);
  const words = `${count(incidents.length, 'alert')} ${IN_NUMBERS[event]}`;
  if (event === 'unwatched') return `${words}: ${removalsOf(incidents)}.`;
  // One deed of one person's is behind all such news in a message.
  if (event === 'acknowledged') return `${words} by ${incidents[0]?.acknowledged?.by}.`;
  return event === 'silenced' ? say`${words} ${termsOfSilence(incidents[0]?.silence)}.` : `${words}.`;
}

/** How many times the alert has swung this way and back. */
function flapsBehind({ event, incident }: News): number {
  if (event === 'resolved' || event === 'reopened') return incident.reopened;
  return event === 'worsened' || event === 'eased' ? (incident.eased?.relapses ?? 0) : 0;
}

export const isWorthTelling = (news: News): boolean => flapsBehind(news) <= MOST_FLAPS_TOLD;

/** Loud news shows in the channel as well as in the thread, since the card may have scrolled far away. */
function isLoud(news: News, terms: Terms): boolean {
  const { event, incident } = news;
  if (incident.silence || !passes(incident.alert, terms) || flapsBehind(news) > 1) return false;
  if (event === 'resolved') return isBlindness(incident.alert);
  return ['worsened', 'reopened', 'unsilenced', 'escalated'].includes(event);
}

function whoMustAct(news: News, terms: Terms): string[] {
  const { event, incident } = news;
  if (!isLoud(news, terms) || event === 'resolved' || !isCritical(incident.alert)) return [];
  const who = (event === 'escalated' && terms.escalateTo) || terms.mention;
  return who ? [who.id] : [];
}

/**
 * One message for some news: a sentence for each piece if they are about one alert, and otherwise their numbers.
 * Outside the thread of the alert's own card, a sentence has to name it.
 */
export function tell(news: News[], terms: Terms, ownThread: boolean): Document & { broadcast: boolean } {
  const incidents = [...new Map(news.map(({ incident }) => [incident.id, incident])).values()];
  const mentions = unique(news.flatMap((each) => whoMustAct(each, terms))).flatMap((id): Span[] => [mention(id), ' ']);
  const sentences =
    incidents.length === 1
      ? news.map((each) => sentence(each, terms, ownThread))
      : unique(news.map(({ event }) => event)).map((event) => inNumbers(event, news));
  return {
    title: say`${mentions}${joinText(sentences, ' ')}`,
    parts: incidents.length > 1 ? [tally(incidents)] : [],
    broadcast: news.some((each) => isLoud(each, terms)),
  };
}
