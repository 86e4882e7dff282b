import { hasWaitElapsed } from '../runtime/clock.ts';
import { backgroundTimeSlicer } from '../runtime/time-slicer.ts';
import { readRow } from '../store/readable-rows.ts';
import type { Tx } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import type { AlertUpdate, Incident } from './alert.ts';
import { isCriticalAndUnanswered } from './description.ts';
import type { Subscription } from './subscriptions.ts';

export const isEscalationDue = (since: number | null, { escalateAfter }: Subscription, now: number): boolean =>
  since !== null && escalateAfter !== undefined && hasWaitElapsed(escalateAfter, since, now);

/** Runs each post's clock while its alert is critical and unanswered, and escalates it once when the time is up. */
export async function advanceEscalationTimers(
  tx: Tx,
  incidents: Incident[],
  shown: Map<string, Tables['alert_posts']>,
  subscription: Subscription,
  withNewTrouble: Set<string>,
  now: number,
): Promise<AlertUpdate[]> {
  const news: AlertUpdate[] = [];
  for (const incident of incidents) {
    const post = shown.get(incident.id);
    if (!post) continue;
    // A clock that is still running goes on, so that a run of faults cannot put the escalation off.
    const isOver = post.escalated && withNewTrouble.has(incident.id);
    // A damaged one would never run out, so it starts again.
    const timer = (isOver ? undefined : readRow(post, (row) => row)) ?? { unanswered_since: null, escalated: 0 };
    const since = isCriticalAndUnanswered(incident) ? (timer.unanswered_since ?? now) : null;
    const escalated = since === null ? 0 : timer.escalated || Number(isEscalationDue(since, subscription, now));
    if (since === post.unanswered_since && escalated === post.escalated) continue;
    await backgroundTimeSlicer.pauseIfDue();
    await tx
      .updateTable('alert_posts')
      .set({ unanswered_since: since, escalated })
      .where('alert_id', '=', incident.id)
      .where('channel', '=', subscription.channel)
      .execute();
    if (escalated > post.escalated) news.push({ event: 'escalated', incident });
  }
  return news;
}
