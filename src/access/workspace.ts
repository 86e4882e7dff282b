import { z } from 'zod';

export const personSchema = z.object({ id: z.string(), name: z.string() });
export type Person = z.infer<typeof personSchema>;

export const personProfileSchema = personSchema.extend({
  timeZone: z.string(),
  /** Why the account can hold no role, as in "is a guest". */
  barred: z.string().optional(),
});
export type PersonProfile = z.infer<typeof personProfileSchema>;

export const userGroupSchema = personSchema.extend({ members: z.array(z.string()) });
export type UserGroup = z.infer<typeof userGroupSchema>;

export const channelInfoSchema = z.object({
  /** Why the bot cannot post there, if it cannot. */
  closed: z.string().optional(),
  name: z.string().optional(),
  direct: z.boolean(),
  /** For a DM with the bot: whose it is. */
  personId: z.string().optional(),
  private: z.boolean(),
  sharedOutside: z.boolean(),
});
export type ChannelInfo = z.infer<typeof channelInfoSchema>;

/**
 * A recent answer will do for reading. Deciding and sending a change need a current one. A stop takes a recent one too,
 * or else HID's role mappings as they were last seen.
 */
export type LookupFreshness = 'recent' | 'current' | 'last seen';

/** What the bot needs to know about Slack's people and places. Each method throws CouldNotCheck when Slack does not say. */
export interface WorkspaceLookups {
  /** What people type after @ to mention this bot. A workspace can have several. */
  botName: string;
  profile(personId: string, freshness: LookupFreshness): Promise<PersonProfile>;
  userGroups(freshness: LookupFreshness): Promise<UserGroup[]>;
  place(channelId: string): Promise<ChannelInfo>;
  membersOf(channelId: string): Promise<string[]>;
  /** The id of the person's DM with the bot. */
  dmWith(personId: string): Promise<string>;
}

export const isDmChannel = (id: string): boolean => id.startsWith('D');
