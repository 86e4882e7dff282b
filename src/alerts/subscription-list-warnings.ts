import type { WorkspaceLookups } from '../access/workspace.ts';
import { loadChannelsWithHeldMessages } from '../store/outbox-queue.ts';
import type { ReadOnlyDb } from '../store/store.ts';
import { ignoreCouldNotCheck } from '../text/refusal.ts';
import { unique } from '../text/words.ts';

/** Why each of these channels gets no alerts or reports, for those that do not. */
export async function findWhyChannelsGetNoAlerts(
  db: ReadOnlyDb,
  workspace: WorkspaceLookups,
  channels: string[],
): Promise<Map<string, string>> {
  const held = await loadChannelsWithHeldMessages(db);
  const problems = new Map<string, string>();
  await Promise.all(
    unique(channels).map(async (channel) => {
      const place = await workspace.place(channel).catch(ignoreCouldNotCheck);
      const shared = place?.sharedOutside && 'it is shared with another organisation';
      // A workspace's rules can refuse the bot in a channel that looks open.
      const refused = held.has(channel) && `the last attempt failed (${held.get(channel)})`;
      const problem = place?.closed || shared || refused;
      if (problem) problems.set(channel, problem);
    }),
  );
  return problems;
}
