import type { SubscriptionSettings } from '../../alerts/subscriptions.ts';
import { MINUTE } from '../../runtime/clock.ts';
import { formatDuration } from '../../text/durations.ts';
import { Refusal } from '../../text/refusal.ts';
import { channelLink, inlineCode, richText } from '../../text/rich-text.ts';
import { capitalised } from '../../text/words.ts';
import type { ReadContext } from '../context.ts';
import type { NextStep } from '../declaration.ts';

export const describeChannel = (id: string) => (id.startsWith('D') ? 'A DM' : channelLink(id));

export function describeSubscriptionTerms({
  level,
  kind,
  systemId,
  mention,
  escalateAfter,
  escalateTo,
}: SubscriptionSettings): string {
  const filter = ['all', level === 'critical' && level, kind, 'alerts', systemId && `from ${systemId}`]
    .filter(Boolean)
    .join(' ');
  const escalation =
    escalateAfter && `escalating${escalateTo ? ` to ${escalateTo.name}` : ''} after ${formatDuration(escalateAfter)}`;
  return [filter, mention && `mentioning ${mention.name} when critical`, escalation].filter(Boolean).join(', ');
}

/** Opens the form, filled with the terms as they are. */
export function editSubscriptionNextStep({
  level,
  kind,
  systemId,
  mention,
  escalateAfter,
  escalateTo,
}: SubscriptionSettings): NextStep {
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

/** Throws unless the bot can post in this channel, and only colleagues will read it. */
export async function requirePostableInternalChannel(
  { workspace, channel }: ReadContext,
  what: string,
): Promise<{ direct: boolean }> {
  const place = await workspace.place(channel);
  if (place.sharedOutside)
    throw new Refusal(`This channel is shared with another organisation, so it cannot have ${what}.`);
  if (place.closed)
    throw new Refusal(
      richText`${capitalised(what)} cannot be posted here: ${place.closed}. Try ${inlineCode('/invite @hidbot')}.`,
    );
  return place;
}
