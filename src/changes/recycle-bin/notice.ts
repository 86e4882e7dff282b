import { DAY, HOUR, MINUTE } from '../../runtime/clock.ts';
import { loadAnnouncement } from '../../store/outbox-queue.ts';
import { paragraph } from '../../text/document.ts';
import { mention, richText } from '../../text/rich-text.ts';
import type { Change } from '../change.ts';
import { describeComingDeletes } from '../description.ts';
import { resourceIdOfLock } from '../guards/locks.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { loadChangesOn } from '../records/history.ts';
import { delayOf, hasReachedDeletes, waitingDeletes } from '../stages.ts';
import { UNFINISHED_STATES } from '../states.ts';
import type { StopAvailability } from './stop-availability.ts';

// Nobody watches a retirement's delete. So it is sent only at a time that was announced, and only if it could have been
// stopped until then. Otherwise it waits again, and the new time is announced.

/** What a delete and its reminder may be behind their times, and still count as on time. */
export const ON_TIME_WITHIN_MS = 5 * MINUTE;
const REMINDER_ON_TIME_WITHIN = 2 * MINUTE;
/** The last checks may ask thousands of servers, and each batch of deletes waits for the jobs of the one before. */
const LONGEST_CHECKS = 30 * MINUTE;
const LONGEST_BATCH = HOUR;

/** A day, or the retirement's own wait if that is shorter. */
export const noticePeriodOf = (change: Change): number => Math.min(DAY, delayOf(change)?.ms ?? DAY);

/** When the present batch of deletes should have gone: at the announced time, or straight after the batch before. */
export const dueTimeOfDeletes = ({ status, movedAt }: Change): number =>
  status.stageAt ?? status.outOfTouchSince ?? movedAt;

/** Sets the time of the deletes, and says it in the thread. `opening` is a sentence that comes first. */
export async function announceDeletes(editor: ChangeEditor, stageAt: number, opening: string): Promise<void> {
  const { change, now } = editor;
  const { plan, requester } = change.request;
  const note = describeComingDeletes(change, stageAt);
  const advice = delayOf(change)?.advice;
  await editor.reply({
    title: richText`${mention(requester.id)} ${opening && `${opening} `}${note}`,
    parts: advice ? [paragraph(advice)] : [],
    undoLabel: plan.undo?.label,
    announces: stageAt - now <= noticePeriodOf(change) ? stageAt : undefined,
  });
  await editor.releaseClaims();
  await editor.amend({ stageAt, note, doubtSince: undefined, queuedSince: undefined, toldOverdue: undefined }, now);
}

/** `why` is a sentence. */
export async function putOffDeletes(editor: ChangeEditor, why: string): Promise<void> {
  const { timesPutOff = 0 } = editor.change.status;
  // A cause that recurs at one time of day, such as a nightly restart, would otherwise put it off for ever.
  const period = noticePeriodOf(editor.change);
  const stageAt = editor.now + period + (timesPutOff > 0 && period === DAY ? HOUR : 0);
  await editor.amend({ timesPutOff: timesPutOff + 1 }, editor.now);
  await editor.record('put off', { detail: { why, stageAt } });
  await announceDeletes(editor, stageAt, `Reminder. ${why}`);
}

/** Keeps a retirement's deletes waiting until their time, and until Slack has had its reminder. Says whether they wait. */
export async function holdDeletesUntilAnnounced(editor: ChangeEditor): Promise<boolean> {
  const { tx, change, now } = editor;
  const { stageAt } = change.status;
  if (!hasReachedDeletes(change) || stageAt === undefined) return false;
  const waitUntil = (dueAt: number, note = describeComingDeletes(change, stageAt)) => editor.amend({ note }, dueAt);

  const remindAt = stageAt - noticePeriodOf(change);
  const isLate = (time: number): boolean => time > remindAt + REMINDER_ON_TIME_WITHIN;
  const reminder = now < remindAt ? 'not due' : await loadAnnouncement(tx, `change:${change.id}`, stageAt);
  if (reminder === 'not due') await waitUntil(remindAt);
  else if (reminder === 'none' && !isLate(now)) await announceDeletes(editor, stageAt, 'Reminder.');
  else if (reminder === 'none') await putOffDeletes(editor, 'The delete is put off, so that you have full notice.');
  else if (reminder === 'on its way')
    await waitUntil(
      now + MINUTE,
      isLate(now) ? 'The delete is put off until Slack has taken its reminder.' : undefined,
    );
  else if (reminder === 'given up' ? now >= stageAt : isLate(reminder.postedAt))
    await putOffDeletes(editor, 'The delete is put off, because Slack did not take its reminder in time.');
  else {
    // The notice is whole only from the moment that Slack took it.
    const sendAt = reminder === 'given up' ? stageAt : Math.max(stageAt, reminder.postedAt + noticePeriodOf(change));
    if (now >= sendAt) return false;
    await waitUntil(sendAt);
  }
  return true;
}

/** Whether someone has the plan of a stop in front of them, or has asked for something that shows that a volume is wanted. */
async function isSomeoneSavingIt({ tx, change }: ChangeEditor): Promise<boolean> {
  const volumes = waitingDeletes(change).flatMap(({ call }) => call.resource ?? []);
  const others = await loadChangesOn(tx, [...volumes, ...volumes.map(resourceIdOfLock)], [...UNFINISHED_STATES]);
  const isSaving = ({ state, request: { plan } }: Change): boolean =>
    state === 'planned'
      ? plan.isStop === true || plan.takesBack.length > 0
      : !plan.calls.some(({ write }) => write.method === 'DELETE');
  const freezePlans = tx
    .selectFrom('changes')
    .select('id')
    .where('state', '=', 'planned')
    .where('command', '=', 'freeze on');
  return others.some(isSaving) || (await freezePlans.executeTakeFirst()) !== undefined;
}

/** Why deletes that have passed their last checks must still not be sent, if that is so. */
export async function reasonToPutOffDeletes(
  editor: ChangeEditor,
  checksBegunAt: number,
  stops: StopAvailability,
): Promise<string | undefined> {
  const { change, now } = editor;
  const dueAt = dueTimeOfDeletes(change);
  const isLate =
    checksBegunAt > dueAt + ON_TIME_WITHIN_MS ||
    now > dueAt + LONGEST_CHECKS ||
    (change.status.stageAt === undefined && change.steps.every(({ sentAt = 0 }) => now - sentAt > LONGEST_BATCH));
  if (isLate) return 'The delete could not be sent at its time, so it waits again.';
  if (!stops.hasLastedAnHour())
    return 'The delete is put off, because hidbot could not be reached for part of its last hour.';
  return (await isSomeoneSavingIt(editor))
    ? 'The delete is put off, because someone has begun to stop it, or has asked for a change to one of its volumes.'
    : undefined;
}
