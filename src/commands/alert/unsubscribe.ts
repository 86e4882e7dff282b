import { unsubscribeChannel } from '../../alerts/subscriptions.ts';
import { subscribedChannelField } from '../../command-kit/alerts/subscribed-channel-field.ts';
import { describeChannel } from '../../command-kit/alerts/subscribing.ts';
import { runAuditedAction } from '../../command-kit/audited-action.ts';
import { defineActionCommand } from '../../command-kit/declaration.ts';
import { optional, positional } from '../../command-kit/fields/field.ts';
import { ADMINISTRATOR_ROLES } from '../../hid/api/security.ts';
import { paragraph } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { channelLink, richText } from '../../text/rich-text.ts';

export const alertUnsubscribe = defineActionCommand({
  name: 'alert unsubscribe',
  summary: 'Stop posting alerts in this channel, or in another',
  roles: ADMINISTRATOR_ROLES,
  fields: { channel: optional(positional(subscribedChannelField)) },
  async run({ channel: named }, context) {
    const id = named ?? context.channel;
    const here = id === context.channel;
    const event = here
      ? { event: 'unsubscribed', summary: 'Unsubscribe from alerts' }
      : { event: 'unsubscribed', summary: `Unsubscribe ${id} from alerts`, detail: { channel: id } };
    await runAuditedAction(context, event, async (tx) => {
      if (!(await unsubscribeChannel(tx, id)))
        throw new Refusal(richText`${here ? 'This channel' : describeChannel(id)} is not subscribed to alerts.`);
    });
    return {
      title: richText`Unsubscribed ${here ? 'this channel' : id.startsWith('D') ? 'that DM' : channelLink(id)} from alerts`,
      parts: [paragraph(`The cards that are ${here ? 'here' : 'there'} will still show when their alerts clear.`)],
    };
  },
});
