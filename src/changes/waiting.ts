import { roleTitles } from '../access/standing.ts';
import { joinText, mention, say, time } from '../basics/text.ts';
import { count } from '../basics/words.ts';
import { approversOf, type Change } from './change.ts';
import { endUnsent } from './conclusion.ts';
import { editIf, type Pipeline } from './pipeline.ts';

const MOST_REMINDED = 6;

export async function lapse(pipeline: Pipeline, plan: Change): Promise<void> {
  await editIf(pipeline, plan, (entry) => entry.move('expired'));
}

/** A request that is waiting for approval gets one reminder, half-way to its expiry, and then expires. */
export async function remindOrExpire(pipeline: Pipeline, change: Change): Promise<void> {
  const { expiresAt = 0 } = change.status;
  if (pipeline.clock.now() >= expiresAt) {
    await editIf(pipeline, change, (entry) => endUnsent(entry, 'expired', 'It was not approved in time'));
    return;
  }

  const { roles, requester, approvals } = change.request;
  const decided = [requester, ...approversOf(change)].map(({ id }) => id);
  const approvers = await pipeline.access.holdersOf(roles, MOST_REMINDED, (id) => !decided.includes(id));
  await editIf(pipeline, change, async (entry) => {
    if (!entry.change.status.reminded) {
      const missing = count(approvals - approversOf(entry.change).length, 'approval');
      const people = joinText([...approvers.map(({ id }) => mention(id)), 'Reminder:'], ' ');
      const title = say`${people} this still needs ${missing} from a ${roleTitles(roles)}. It expires ${time(expiresAt)}.`;
      await entry.reply({ title, parts: [] });
    }
    await entry.amend({ reminded: true }, expiresAt);
  });
}
