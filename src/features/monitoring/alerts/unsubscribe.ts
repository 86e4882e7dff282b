import { isDmChannel } from '../../../access/workspace.ts';
import { loadSubscriptionOf, unsubscribeChannel } from '../../../alerts/subscriptions.ts';
import { runAuditedAction } from '../../../command-kit/audited-action.ts';
import { defineActionCommand } from '../../../command-kit/declaration.ts';
import { optional, positional } from '../../../command-kit/fields/field.ts';
import { ADMINISTRATOR_ROLES } from '../../../hid/api/security.ts';
import { paragraph } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { channelLink, richText } from '../../../text/rich-text.ts';
import { capitalised } from '../../../text/words.ts';
import { describeSubscriptionTerms, isAboutThisDm, subscribedChannelField, tellOwnerOfEnding } from './subscribing.ts';

export const alertUnsubscribe = defineActionCommand({
  name: 'alert unsubscribe',
  summary: 'Stop posting alerts in this channel, or in another',
  roles: ADMINISTRATOR_ROLES,
  onlyLeavesOwnDm: isAboutThisDm,
  fields: { channel: optional(positional(subscribedChannelField)) },
  async run({ channel: named }, context) {
    const id = named ?? context.channel;
    const here = id === context.channel;
    const event = here
      ? { event: 'unsubscribed', summary: 'Unsubscribe from alerts' }
      : { event: 'unsubscribed', summary: `Unsubscribe ${id} from alerts`, detail: { channel: id } };
    const place = here ? 'this channel' : isDmChannel(id) ? 'that DM' : channelLink(id);
    const ended = await runAuditedAction(context, event, async (tx) => {
      // A damaged one cannot be loaded, and can still be ended.
      const subscription = await loadSubscriptionOf(tx, id);
      if (!(await unsubscribeChannel(tx, id)))
        throw new Refusal(
          richText`${typeof place === 'string' ? capitalised(place) : place} is not subscribed to alerts.`,
        );
      if (subscription)
        await tellOwnerOfEnding(tx, subscription, describeSubscriptionTerms(subscription), context.permissions.person);
      return subscription;
    });
    return {
      title: richText`Unsubscribed ${place} from alerts`,
      parts: [
        paragraph(ended ? `It had ${describeSubscriptionTerms(ended)}, set by ${ended.owner.name}.` : ''),
        paragraph(`The cards that are ${here ? 'here' : 'there'} will still show when their alerts clear.`),
      ],
    };
  },
});
