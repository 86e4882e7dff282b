import { describeIncident } from '../../../alerts/description.ts';
import { loadSubscriptionOf } from '../../../alerts/subscriptions.ts';
import { runAuditedAction } from '../../../command-kit/audited-action.ts';
import { defineActionCommand } from '../../../command-kit/declaration.ts';
import { ADMINISTRATOR_ROLES } from '../../../hid/api/security.ts';
import { queueNotice } from '../../../store/outbox-queue.ts';
import { footnote } from '../../../text/document.ts';
import { richText } from '../../../text/rich-text.ts';
import { describeSubscriptionTerms, requirePostableInternalChannel } from './subscribing.ts';

export const alertTest = defineActionCommand({
  name: 'alert test',
  summary: 'Post a sample alert in this channel',
  roles: ADMINISTRATOR_ROLES,
  fields: {},
  async run(_values, context) {
    await requirePostableInternalChannel(context, 'alerts');
    const own = await loadSubscriptionOf(context.store.db, context.channel);
    const description = `This is a test by ${context.permissions.person.name}. Nothing is wrong.`;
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
      ? `This channel gets ${describeSubscriptionTerms(own)}.`
      : 'This channel is not subscribed, so it gets no real alerts.';
    await runAuditedAction(context, { event: 'alert tested', summary: 'Send a test alert' }, (tx) =>
      queueNotice(
        tx,
        context.channel,
        { title: richText`🧪 Test alert. ${title}`, parts: [...parts.slice(0, -1), footnote(terms)] },
        'alert',
        context.permissions.person.id,
      ),
    );
    return { title: 'A sample alert is on its way to this channel.', parts: [] };
  },
});
