import { decideAccess } from '../../access/permissions.ts';
import { loadPastSubscribersOf } from '../../audit/search.ts';
import { ROLES } from '../../hid/api/security.ts';
import { ignoreCouldNotCheck } from '../../text/refusal.ts';
import { toSlackFailure } from '../failures.ts';
import type { OutboxServices } from './outbox-services.ts';
import {
  deleteUnpostedMessage,
  loadFallbackRecipientOf,
  parseCardSubject,
  type QueuedMessage,
  updateQueuedMessage,
} from './queued-messages.ts';
import { scheduleRetry } from './retry-policy.ts';

/**
 * The DM that stands in for the message's channel: the requester's or the subscriber's, and if they have no access, an earlier
 * subscriber's or an administrator's. It throws if Slack does not answer.
 */
export async function openFallbackDm(services: OutboxServices, queued: QueuedMessage): Promise<string | undefined> {
  const { store, admins } = services;
  const own = await loadFallbackRecipientOf(store.db, queued);
  const isChange = parseCardSubject(queued).kind === 'change';
  const subscribers = isChange ? [] : await loadPastSubscribersOf(store.db, queued.audience, 'subscribed');
  for (const person of new Set([...(own ? [own] : []), ...subscribers, ...admins])) {
    if ((await checkAccessOf(services, person, queued)) === 'has no access') continue;
    const dm = await openDm(services, person);
    if (dm) return dm === queued.channel ? undefined : dm;
  }
  return undefined;
}

const MOST_TRIES_TO_OPEN_DM = 10;

type RecipientAccess = 'allowed' | 'has no access' | 'unknown';

/** It goes by the roles last seen, since the news may be that HID is down. A requester hears only of changes. */
async function checkAccessOf(
  { access }: OutboxServices,
  personId: string,
  queued: QueuedMessage,
): Promise<RecipientAccess> {
  const permissions = await access.permissionsOf(personId, 'last seen').catch(ignoreCouldNotCheck);
  if (!permissions) return 'unknown';
  const verdict = decideAccess(permissions, { roles: parseCardSubject(queued).kind === 'change' ? 'linked' : ROLES });
  return verdict.allowed ? 'allowed' : verdict.because === 'doubt' ? 'unknown' : 'has no access';
}

export async function checkRecipientOfDm(
  services: OutboxServices,
  queued: QueuedMessage,
): Promise<RecipientAccess | 'not in reach'> {
  const dm = queued.channel;
  const { workspace, dmChannels } = services;
  let [personId] = [...dmChannels].find(([, channel]) => channel === dm) ?? [];
  if (personId === undefined) {
    const place = await workspace.place(dm).catch(ignoreCouldNotCheck);
    if (!place?.personId) return place?.closed ? 'not in reach' : 'unknown';
    personId = place.personId;
    dmChannels.set(personId, dm);
  }
  return checkAccessOf(services, personId, queued);
}

export const isAddressedToPerson = ({ channel }: QueuedMessage): boolean => /^[UW]/.test(channel);

/** Slack takes a person's id for a post, but not for the search that follows a lost reply. */
export async function readdressToDm(services: OutboxServices, queued: QueuedMessage): Promise<void> {
  if ((await checkAccessOf(services, queued.channel, queued)) === 'has no access')
    return deleteUnpostedMessage(services.store, queued);
  const dm = await openDm(services, queued.channel);
  if (dm)
    await updateQueuedMessage(services.store, queued, {
      channel: dm,
      audience: dm,
      attempts: 0,
      failures: 0,
      reported: 0,
    });
  else {
    await reportUndelivered(services, queued, 'Slack would not open a DM');
    // Slack's list of errors is open-ended, so only time can tell a passing one from an account that is gone.
    await (queued.attempts < MOST_TRIES_TO_OPEN_DM
      ? scheduleRetry(services, queued)
      : deleteUnpostedMessage(services.store, queued));
  }
}

async function openDm({ client, dmChannels }: OutboxServices, person: string): Promise<string | undefined> {
  try {
    const dm = dmChannels.get(person) ?? (await client.conversations.open({ users: person })).channel?.id;
    if (dm) dmChannels.set(person, dm);
    return dm;
  } catch (error) {
    if (toSlackFailure(error).kind !== 'refused') throw error;
    return undefined;
  }
}

/** Says, once for a message, that it has reached nobody. */
export async function reportUndelivered(
  { store, log, metrics }: OutboxServices,
  queued: QueuedMessage,
  error: string,
): Promise<void> {
  const { numUpdatedRows } = await store.quietly((tx) =>
    tx
      .updateTable('outbox')
      .set({ reported: 1 })
      .where('seq', '=', queued.seq)
      .where('reported', '=', 0)
      .executeTakeFirstOrThrow(),
  );
  if (numUpdatedRows === 0n) return;
  metrics.undelivered.inc();
  log.error({ subject: queued.subject, channel: queued.audience, error }, 'A message has nowhere to go');
}
