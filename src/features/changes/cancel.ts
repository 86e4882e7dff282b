import { describeDoubtAfterRestore, describeWhatStoppingDid } from '../../changes/description.ts';
import { cancelChange } from '../../changes/request/cancel.ts';
import { defineActionCommand } from '../../command-kit/declaration.ts';
import { changeIdField } from './show.ts';

export const changeCancel = defineActionCommand({
  name: 'change cancel',
  summary: 'Stop a change that is waiting, scheduled, or partly sent',
  roles: 'linked',
  isStop: true,
  fields: { change: changeIdField },
  async run(values, context) {
    const change = await cancelChange(context, values.change, context);
    return {
      title: `Stopped: ${change.request.plan.title}. ${describeWhatStoppingDid(change)}`,
      parts: describeDoubtAfterRestore(change),
    };
  },
});
