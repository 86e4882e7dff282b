import type { Logger } from 'pino';
import type { Workspace } from '../access/workspace.ts';
import { unlessInDoubt } from '../basics/refusal.ts';
import type { Store } from '../store/store.ts';
import { allSubscriptions } from './subscriptions.ts';

interface Sources {
  store: Store;
  workspace: Workspace;
  log: Logger;
}

/** A channel can be shared after it subscribes. If Slack does not say, the check made then stands: an alert cannot wait. */
export async function mayHear({ workspace, log }: Sources, channel: string): Promise<boolean> {
  const place = await workspace.place(channel).catch(unlessInDoubt);
  if (place?.sharedOutside)
    log.warn({ channel }, 'A subscribed channel is now shared with another organisation, so it gets no new alerts');
  return !place?.sharedOutside;
}

export async function mutedChannels(sources: Sources): Promise<string[]> {
  const channels = (await allSubscriptions(sources.store.db)).map(({ channel }) => channel);
  const hearing = await Promise.all(channels.map((channel) => mayHear(sources, channel)));
  return channels.filter((_, index) => !hearing[index]);
}
