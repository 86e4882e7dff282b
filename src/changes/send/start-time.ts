import { HOUR, SECOND } from '../../runtime/clock.ts';
import { type DocumentPart, paragraph } from '../../text/document.ts';
import { type RichText, richText, timeInReadersZone } from '../../text/rich-text.ts';
import { HELD_AFTER_RESTORE_CARD_TEXT } from '../description.ts';
import { endWithoutSending } from '../follow/end-without-sending.ts';
import { describeFreeze, loadFreezesBlockingRequest } from '../guards/freezes.ts';
import { describeLock, lockForbiddingPlan } from '../guards/locks.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { holdDeletesUntilAnnounced } from '../recycle-bin/notice.ts';
import { currentLaterStage, dependenciesOfNextCalls } from '../stages.ts';
import { claimResourcesOrNameBlocker } from './resource-claims.ts';

const LOOK_AGAIN_AFTER = 2 * SECOND;

/** Nobody is watching for a change that is this far past its time. */
export const MAX_START_DELAY_MS = HOUR;

/** Whether the change may go now. If not, it is left waiting with the reason on its card, or ended. */
export async function clearToStartOrWaitOrEnd(editor: ChangeEditor): Promise<boolean> {
  const { tx, now, change } = editor;
  const stage = currentLaterStage(change);
  // A change that was given a time keeps to it: each later stage has an hour from when it became ready.
  const chosenTime = stage?.sparesItems ? undefined : change.request.runAt;
  const runAt = stage && chosenTime !== undefined ? Math.min(change.movedAt, now) : chosenTime;
  const wait = (note: RichText | undefined, until: number, queuedSince?: number) =>
    editor.amend({ note, doubtSince: undefined, queuedSince }, until).then(() => false);
  const end = (...how: [state: 'stale' | 'expired', why: RichText, parts?: DocumentPart[]]) =>
    endWithoutSending(editor, ...how).then(() => false);

  const { restored, expiresAt = 0, note, queuedSince = now } = change.status;
  if (restored)
    return now < expiresAt
      ? wait(note ?? HELD_AFTER_RESTORE_CARD_TEXT, expiresAt)
      : end('expired', 'It was not confirmed again after the restore');
  if (runAt !== undefined && runAt > now) return wait(undefined, runAt);
  if (await holdDeletesUntilAnnounced(editor)) return false;

  const wantedAt = runAt ?? change.dueAt ?? now;
  if (now - wantedAt >= MAX_START_DELAY_MS && !stage?.sparesItems)
    return end('expired', richText`It could not start within an hour of ${timeInReadersZone(wantedAt)}`);
  // A stage that spares items leaves out a locked one, and goes on.
  const lock = !stage?.sparesItems && (await lockForbiddingPlan(tx, dependenciesOfNextCalls(change)));
  if (lock) return end('stale', `${lock.name} has been locked`, [paragraph(richText`Locked ${describeLock(lock)}`)]);

  const [freeze] = await loadFreezesBlockingRequest(tx, change.request, now);
  if (freeze) {
    await editor.releaseClaims();
    return wait(
      richText`Waiting. ${describeFreeze(freeze, now)}`,
      Math.min(freeze.until, (runAt ?? Infinity) + MAX_START_DELAY_MS),
    );
  }
  const blocker = await claimResourcesOrNameBlocker(editor);
  if (!blocker) return true;
  if (now - queuedSince >= MAX_START_DELAY_MS) return end('expired', `It waited an hour for ${blocker}`);
  return wait(`Waiting for ${blocker}.`, now + LOOK_AGAIN_AFTER, Math.min(queuedSince, now));
}
