import { unlessInDoubt } from '../../basics/refusal.ts';
import { channelOwners } from '../../store/channel-owners.ts';
import { failureOf } from '../clients.ts';
import type { Courier } from './courier.ts';
import { fallbackPersonOf, type Letter, subjectParts } from './letters.ts';

/**
 * The DM that stands in for the letter's channel: the requester's or the subscriber's, and if they have left, an earlier
 * subscriber's or an administrator's. It throws if Slack does not answer.
 */
export async function dmFor(courier: Courier, letter: Letter): Promise<string | undefined> {
  const { store, workspace, admins } = courier;
  const own = await fallbackPersonOf(store.db, letter);
  const isChange = subjectParts(letter).kind === 'change';
  const subscribers = isChange ? [] : await channelOwners(store.db, letter.audience, 'subscribed');
  for (const person of new Set([...(own ? [own] : []), ...subscribers, ...admins])) {
    if ((await workspace.profile(person, 'recent').catch(unlessInDoubt))?.barred) continue;
    const dm = await openDm(courier, person);
    if (dm) return dm === letter.channel ? undefined : dm;
  }
  return undefined;
}

async function openDm({ client, dmChannels }: Courier, person: string): Promise<string | undefined> {
  try {
    const dm = dmChannels.get(person) ?? (await client.conversations.open({ users: person })).channel?.id;
    if (dm) dmChannels.set(person, dm);
    return dm;
  } catch (error) {
    if (failureOf(error).kind !== 'refused') throw error;
    return undefined;
  }
}

/** Says, once for a letter, that it has reached nobody. */
export async function reportUndelivered(
  { store, log, metrics }: Courier,
  letter: Letter,
  error: string,
): Promise<void> {
  const { numUpdatedRows } = await store.quietly((tx) =>
    tx
      .updateTable('outbox')
      .set({ reported: 1 })
      .where('seq', '=', letter.seq)
      .where('reported', '=', 0)
      .executeTakeFirstOrThrow(),
  );
  if (numUpdatedRows === 0n) return;
  metrics.undelivered.inc();
  log.error({ subject: letter.subject, channel: letter.audience, error }, 'A message has nowhere to go');
}
