import { type ChannelInfo, isDmChannel } from '../../access/workspace.ts';
import { incidentStatus } from '../../alerts/description.ts';
import { loadIncidentsOnCard } from '../../alerts/incidents.ts';
import { describeState } from '../../changes/description.ts';
import { loadChangeOrRefuse, loadChanges } from '../../changes/records/load.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import { footnote, paragraph } from '../../text/document.ts';
import { CouldNotCheck } from '../../text/refusal.ts';
import { toPlainText } from '../../text/rich-text.ts';
import { capitalised, joinAsShortList, unique } from '../../text/words.ts';
import { changeCard } from '../blocks/change.ts';
import type { MessageContent } from '../blocks/document.ts';
import { CHANNEL_SHARED_ERROR } from './errors.ts';
import type { OutboxServices } from './outbox-services.ts';
import { isDmCopy, isUnpostedCard, parseCardSubject, type QueuedMessage } from './queued-messages.ts';

/** Whether the requester confirmed a plan which said that another organisation would see the card. */
async function wasWarned(db: ReadOnlyDb, queued: QueuedMessage): Promise<boolean> {
  const { kind, id } = parseCardSubject(queued);
  if (kind !== 'change') return false;
  const [change] = await loadChanges(db, [id]);
  return change?.request.notices.some((notice) => toPlainText(notice).includes(CHANNEL_SHARED_ERROR)) ?? false;
}

async function wasSeenShared(db: ReadOnlyDb, { channel }: QueuedMessage): Promise<boolean> {
  const copies = db.selectFrom('outbox').select('seq').where('audience', '=', channel);
  return (await copies.where('copy_reason', '=', 'shared').executeTakeFirst()) !== undefined;
}

/**
 * What the message's channel is like now, where that bears on the message. If Slack does not say, it throws CouldNotCheck,
 * except for a new card: that cannot wait, so the check made when it was planned or subscribed to stands.
 */
export async function lookUpChannelForDelivery(
  { workspace, store: { db } }: OutboxServices,
  queued: QueuedMessage,
): Promise<ChannelInfo | undefined> {
  if (isDmCopy(queued) || isDmChannel(queued.channel)) return undefined;
  try {
    const place = await workspace.place(queued.channel);
    return { ...place, sharedOutside: place.sharedOutside && !(await wasWarned(db, queued)) };
  } catch (error) {
    if (!(error instanceof CouldNotCheck)) throw error;
    const isNewCard = isUnpostedCard(queued) && !queued.held;
    if ((isNewCard && !(await wasSeenShared(db, queued))) || (await wasWarned(db, queued))) return undefined;
    throw error;
  }
}

/** For a channel that has been shared since the card was posted: its state, and nothing else that it did not show. */
export async function loadCardWithoutDetail(db: ReadOnlyDb, queued: QueuedMessage): Promise<MessageContent> {
  const { kind, id } = parseCardSubject(queued);
  const why = paragraph('This channel is now shared with another organisation, so the details are sent by DM.');
  if (kind !== 'change') {
    const stages = unique((await loadIncidentsOnCard(db, id)).map(incidentStatus));
    return { title: `${capitalised(joinAsShortList(stages))}: alert ${id}`, parts: [why] };
  }
  const change = await loadChangeOrRefuse(db, id);
  const { plan } = change.request;
  return {
    ...changeCard(change),
    title: `${describeState(change)}: ${plan.title}`,
    // An approver must see what they agree to, and a plan never changes.
    parts: [...(change.state === 'awaiting approval' ? plan.parts : []), why, footnote(`Change ${id}`)],
  };
}
