import { cancelChange } from '../../changes/request/cancel.ts';
import { hasSentAnything } from '../../changes/stages.ts';
import { defineActionCommand } from '../../command-kit/declaration.ts';
import { changeIdField } from '../../command-kit/fields/change-id.ts';

export const changeCancel = defineActionCommand({
  name: 'change cancel',
  summary: 'Stop a change that is waiting, scheduled, or partly sent',
  roles: 'linked',
  isStop: true,
  fields: { change: changeIdField },
  async run(values, context) {
    const change = await cancelChange(context, values.change, context);
    const nothing = hasSentAnything(change) ? 'Nothing more' : 'Nothing';
    const sent =
      change.state === 'cancelled'
        ? `${nothing} was sent to HID.`
        : 'Calls that have left run on, and no more will be sent.';
    return { title: `Stopped: ${change.request.plan.title}. ${sent}`, parts: [] };
  },
});
