import type { Document } from '../basics/document.ts';
import { formatDuration } from '../basics/durations.ts';
import { joinText, mention, type Span, say, type Text, time } from '../basics/text.ts';
import { capitalised, count, unique } from '../basics/words.ts';
import { type Incident, isBlindness, isCritical, subjectOf } from './alert.ts';
import { lasted, tally, titleOf } from './description.ts';
import type { Subscription } from './subscriptions.ts';

type Event = 'worsened' | 'eased' | 'resolved' | 'reopened' | 'acknowledged' | 'silenced' | 'unsilenced' | 'escalated';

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
  reopened: 'firing again',
  acknowledged: 'acknowledged',
  silenced: 'silenced',
  unsilenced: 'still firing after the silence',
  escalated: 'escalated, as nobody has acknowledged',
};

function sentence({ event, incident }: News, { escalateAfter = 0 }: Partial<Subscription>): Text {
  const { alert, acknowledged, silence } = incident;
  switch (event) {
    case 'resolved':
      return isBlindness(alert)
        ? `${titleOf(incident)}, after ${lasted(incident)}.`
        : `Resolved, after ${lasted(incident)}.`;
    case 'acknowledged':
      return `Acknowledged by ${acknowledged?.by}.`;
    case 'silenced':
      return say`Silenced by ${silence?.by ?? ''} until ${time(silence?.until ?? 0)}: ${silence?.reason ?? ''}`;
    case 'escalated':
      return `Escalated: ${subjectOf(alert)} is critical, and nobody has acknowledged it in ${formatDuration(escalateAfter)}.`;
    default:
      return `${capitalised(IN_NUMBERS[event])}: ${subjectOf(alert)}. ${alert.description}`;
  }
}

export const isWorthTelling = ({ event, incident }: News): boolean =>
  !((event === 'resolved' || event === 'reopened') && incident.reopened > MOST_FLAPS_TOLD);

/** Loud news shows in the channel as well as in the thread. */
function isLoud({ event, incident }: News): boolean {
  if (incident.silence) return false;
  return (
    ['worsened', 'unsilenced', 'escalated'].includes(event) || (event === 'resolved' && isBlindness(incident.alert))
  );
}

function whoMustAct({ event, incident }: News, terms: Partial<Subscription>): string[] {
  if (event === 'escalated') return [terms.escalateTo ?? terms.mention ?? []].flat().map(({ id }) => id);
  const rousing = event === 'worsened' || event === 'unsilenced' || (event === 'reopened' && incident.reopened === 1);
  return rousing && terms.mention && !incident.silence && isCritical(incident.alert) ? [terms.mention.id] : [];
}

/** One message for some news: a sentence for each piece if they are about one alert, and otherwise their numbers. */
export function tell(news: News[], terms: Partial<Subscription>): Document & { broadcast: boolean } {
  const incidents = [...new Map(news.map(({ incident }) => [incident.id, incident])).values()];
  const mentions = unique(news.flatMap((each) => whoMustAct(each, terms))).flatMap((id): Span[] => [mention(id), ' ']);
  const numbers = unique(news.map(({ event }) => event)).map(
    (event) => `${count(news.filter((each) => each.event === event).length, 'alert')} ${IN_NUMBERS[event]}.`,
  );
  const words =
    incidents.length === 1
      ? joinText(
          news.map((each) => sentence(each, terms)),
          ' ',
        )
      : numbers.join(' ');
  return {
    title: say`${mentions}${words}`,
    parts: incidents.length > 1 ? [tally(incidents)] : [],
    broadcast: news.some(isLoud),
  };
}
