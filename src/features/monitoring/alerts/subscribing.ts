import { isDmChannel, type Person } from '../../../access/workspace.ts';
import type { Subscription, SubscriptionSettings } from '../../../alerts/subscriptions.ts';
import type { CommandArgs } from '../../../changes/plan.ts';
import type { ReadContext } from '../../../command-kit/context.ts';
import { wordField } from '../../../command-kit/fields/basic.ts';
import { MINUTE } from '../../../runtime/clock.ts';
import { queueNotice } from '../../../store/outbox-queue.ts';
import type { Tx } from '../../../store/store.ts';
import type { NextStep } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { channelLink, commandToType, inlineCode, type RichText, richText } from '../../../text/rich-text.ts';
import { formatDuration } from '../../../text/times.ts';
import { capitalised, quoteAndTruncate } from '../../../text/words.ts';

/** Where a subscription or a report goes, and who set it up. */
export type OwnedPlace = Pick<Subscription, 'channel' | 'owner'>;

/** Whether a command is typed in a DM, and names no other place. */
export const isAboutThisDm = (args: CommandArgs, channel: string): boolean =>
  isDmChannel(channel) && !args.channel?.length;

export const describePlace = ({ channel, owner }: OwnedPlace): RichText =>
  isDmChannel(channel) ? `${owner.name}'s DM` : [channelLink(channel)];

/** Whoever set up alerts or a report is told when someone else ends them. */
export async function tellOwnerOfEnding(tx: Tx, ended: OwnedPlace, what: string, by: Person): Promise<void> {
  if (ended.owner.id === by.id || !ended.owner.id) return;
  const place = isDmChannel(ended.channel) ? 'this DM' : describePlace(ended);
  await queueNotice(
    tx,
    ended.owner.id,
    { title: richText`${by.name} has stopped what you set up in ${place}: ${what}.`, parts: [] },
    'alert',
  );
}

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
      richText`${capitalised(what)} cannot be posted here: ${place.closed}. Try ${inlineCode(`/invite @${workspace.botName}`)}.`,
    );
  return place;
}

/** A channel by its link or its id. A bare name will not do: the bot cannot look up one that it is shut out of. */
export const subscribedChannelField = wordField(
  { label: 'Channel', hint: 'A #channel or its id. This channel, otherwise.', example: '#storage-alerts' },
  '#channel',
  (typed) => {
    const id = /^(?:<?#)?([CGD][A-Z\d]{2,})(?:\|[^>]*)?>?$/.exec(typed)?.[1];
    if (id) return id;
    throw new Refusal(
      richText`${quoteAndTruncate(typed)} is not a channel. Type # and pick one from Slack's list, or give the id from ${commandToType('alert subscriptions')}.`,
    );
  },
);
