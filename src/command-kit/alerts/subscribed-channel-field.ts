import { Refusal } from '../../text/refusal.ts';
import { inlineCode, richText } from '../../text/rich-text.ts';
import { quoteAndTruncate } from '../../text/words.ts';
import { wordField } from '../fields/basic.ts';

/** A channel by its link or its id. A bare name will not do: the bot cannot look up one that it is shut out of. */
export const subscribedChannelField = wordField(
  { label: 'Channel', hint: 'A #channel or its id. This channel, otherwise.', example: '#storage-alerts' },
  '#channel',
  (typed) => {
    const id = /^(?:<?#)?([CGD][A-Z\d]{2,})(?:\|[^>]*)?>?$/.exec(typed)?.[1];
    if (id) return id;
    throw new Refusal(
      richText`${quoteAndTruncate(typed)} is not a channel. Type # and pick one from Slack's list, or give the id from ${inlineCode('/hid alert subscriptions')}.`,
    );
  },
);
