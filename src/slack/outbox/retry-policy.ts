import { SECOND } from '../../runtime/clock.ts';
import type { OutboxServices } from './outbox-services.ts';
import { type QueuedMessage, updateQueuedMessage } from './queued-messages.ts';

/** Short enough that a message goes out within a minute of Slack being ready for it. */
export const MAX_RETRY_PAUSE_MS = 30 * SECOND;

export async function scheduleRetry({ store, clock }: OutboxServices, queued: QueuedMessage): Promise<void> {
  const pause = Math.min(2 * SECOND * 4 ** queued.attempts, MAX_RETRY_PAUSE_MS);
  await updateQueuedMessage(store, queued, { attempts: queued.attempts + 1, due_at: clock.now() + pause });
}
