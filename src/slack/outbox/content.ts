import { z } from 'zod';
import { incidentStatus } from '../../alerts/description.ts';
import { loadIncidentsOnCard } from '../../alerts/incidents.ts';
import { loadSubscriptions } from '../../alerts/subscriptions.ts';
import { describeState } from '../../changes/description.ts';
import { loadChange } from '../../changes/records/load.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import { type DocumentPart, documentSchema, footnote, paragraph } from '../../text/document.ts';
import { channelLink, inlineCode, type RichText, richText } from '../../text/rich-text.ts';
import { capitalised, joinAsShortList, unique } from '../../text/words.ts';
import { alertCard } from '../blocks/alert.ts';
import { changeCard } from '../blocks/change.ts';
import type { MessageContent } from '../blocks/document.ts';
import { isDmCopy, parseCardSubject, type QueuedMessage } from './queued-messages.ts';

const withPart = (content: MessageContent, part: DocumentPart): MessageContent => ({
  ...content,
  parts: [...content.parts, part],
});

/** A card is drawn from its subject's row at the moment of sending, so it is never older than the row. */
export async function queuedMessageContent(db: ReadOnlyDb, queued: QueuedMessage): Promise<MessageContent> {
  const content = queued.document === null ? await cardOf(db, queued) : replyOf(queued, queued.document);
  if (queued.unthreaded && parseCardSubject(queued).kind !== 'notice')
    return withPart(
      content,
      footnote(richText`About the card “${(await cardOf(db, queued)).title}”, whose thread takes no replies.`),
    );
  const needsReason = isDmCopy(queued) && queued.card_seq === null && (queued.document === null || queued.copy_reason);
  return needsReason ? withPart(content, paragraph(reasonForCopy(queued))) : content;
}

const storedReply = documentSchema.extend({ undoLabel: z.string().optional() });

function replyOf(queued: QueuedMessage, document: string): MessageContent {
  const { undoLabel: label, ...reply } = storedReply.parse(JSON.parse(document));
  return label ? { ...reply, buttons: [{ label, action: 'undo', value: parseCardSubject(queued).id }] } : reply;
}

async function cardOf(db: ReadOnlyDb, queued: QueuedMessage): Promise<MessageContent> {
  const { kind, id } = parseCardSubject(queued);
  if (kind === 'change') return changeCard(await loadChange(db, id));
  const subscription = (await loadSubscriptions(db)).find(({ channel }) => channel === queued.audience);
  return alertCard(id, await loadIncidentsOnCard(db, id), subscription?.mention?.id);
}

function reasonForCopy({ audience, copy_reason }: QueuedMessage): RichText {
  const origin = audience.startsWith('D') ? 'the conversation where this was asked' : channelLink(audience);
  if (copy_reason === 'shared')
    return richText`This is here because ${origin} is now shared with another organisation.`;
  if (copy_reason === 'refused' || copy_reason === 'failing')
    return richText`This is here because Slack would not take it in ${origin}.`;
  return richText`This is here because hidbot cannot post in ${origin}.`;
}

/** For a channel that has been shared since the card was posted: its state, and nothing else that it did not show. */
export async function cardWithoutDetail(db: ReadOnlyDb, queued: QueuedMessage): Promise<MessageContent> {
  const { kind, id } = parseCardSubject(queued);
  const why = paragraph('This channel is now shared with another organisation, so the details are sent by DM.');
  if (kind !== 'change') {
    const stages = unique((await loadIncidentsOnCard(db, id)).map(incidentStatus));
    return { title: `${capitalised(joinAsShortList(stages))}: alert ${id}`, parts: [why] };
  }
  const change = await loadChange(db, id);
  const { plan } = change.request;
  return {
    ...changeCard(change),
    title: `${describeState(change)}: ${plan.title}`,
    // An approver must see what they agree to, and a plan never changes.
    parts: [...(change.state === 'awaiting approval' ? plan.parts : []), why, footnote(`Change ${id}`)],
  };
}

/** Stands in for a message that Slack will not take. It holds no outside text, so only a closed channel refuses it. */
export function placeholderMessage(queued: QueuedMessage): MessageContent {
  const { kind, id } = parseCardSubject(queued);
  if (kind === 'notice') return { title: 'Slack would not take a report or notice from hidbot.', parts: [] };
  return {
    title: richText`Slack would not take hidbot's message about ${kind} ${id}. See ${inlineCode(`/hid ${kind} show ${id}`)}.`,
    parts: [],
  };
}
