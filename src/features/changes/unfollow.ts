import { describeChange } from '../../changes/description.ts';
import { stopFollowingJob } from '../../changes/follow/slow-jobs.ts';
import { defineActionCommand } from '../../command-kit/declaration.ts';
import { ADMINISTRATOR_ROLES } from '../../hid/api/security.ts';
import { changeIdField } from './show.ts';

export const changeUnfollow = defineActionCommand({
  name: 'change unfollow',
  summary: 'Stop following a job that does not end, so that other changes can go ahead',
  roles: ADMINISTRATOR_ROLES,
  fields: { change: changeIdField },
  async run(values, context) {
    const change = await stopFollowingJob(context, values.change, context);
    return { ...describeChange(change), change };
  },
});
