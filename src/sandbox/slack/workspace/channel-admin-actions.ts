import type { Channel } from './directory.ts';
import type { Message } from './message.ts';

const setting =
  (state: Partial<Channel>) =>
  (channel: Channel): void =>
    void Object.assign(channel, state);

/** What a workspace's people can do to a channel. The app is told of none of it. */
export const channelAdminActions = {
  removeBot: setting({ botIsMember: false }),
  inviteBot: setting({ botIsMember: true }),
  archive: setting({ archived: true }),
  unarchive: setting({ archived: false }),
  shareOutside: setting({ shared: true }),
  stopSharing: setting({ shared: false }),
  forbidThreads: setting({ forbidsThreads: true }),
  restrictBot: (channel: Channel, error = 'restricted_action'): void => setting({ refusesWith: error })(channel),
  unrestrictBot: setting({ refusesWith: undefined }),
  lockThread(message: Message): void {
    message.threadLocked = true;
  },
};
