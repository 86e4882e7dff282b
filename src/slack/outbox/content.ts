import { z } from 'zod';
import { loadIncidentsOnCard } from '../../alerts/incidents.ts';
import { loadSubscriptions } from '../../alerts/subscriptions.ts';
import { loadChanges } from '../../changes/records/load.ts';
import { readRow } from '../../store/readable-rows.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import { type DocumentPart, documentSchema, footnote, paragraph } from '../../text/document.ts';
import { commandToType, richText } from '../../text/rich-text.ts';
import { alertCard } from '../blocks/alert.ts';
import type { Button } from '../blocks/buttons.ts';
import { changeCard } from '../blocks/change.ts';
import type { MessageContent } from '../blocks/document.ts';
import { describeWhyCopiedToDm } from './dm-copies.ts';
import { isDmCopy, parseCardSubject, type QueuedMessage } from './queued-messages.ts';

const withPart = (content: MessageContent, part: DocumentPart): MessageContent => ({
  ...content,
  parts: [...content.parts, part],
});

/** A card is drawn from its subject's row at the moment of sending, so it is never older than the row. */
export async function loadQueuedMessageContent(db: ReadOnlyDb, queued: QueuedMessage): Promise<MessageContent> {
  const { document } = queued;
  const content =
    document === null
      ? await cardOf(db, queued)
      : (readRow(queued, () => replyOf(queued, document)) ?? damagedRecordMessage(queued));
  if (queued.unthreaded && parseCardSubject(queued).kind !== 'notice')
    return withPart(
      content,
      footnote(richText`About the card “${(await cardOf(db, queued)).title}”, whose thread takes no replies.`),
    );
  const needsReason = isDmCopy(queued) && queued.card_seq === null && (queued.document === null || queued.copy_reason);
  return needsReason ? withPart(content, paragraph(describeWhyCopiedToDm(queued))) : content;
}

export const storedMessageSchema = documentSchema.extend({
  undoLabel: z.string().optional(),
  next: z.array(z.object({ label: z.string(), line: z.string() })).default([]),
});

function replyOf(queued: QueuedMessage, document: string): MessageContent {
  const { undoLabel, next, ...reply } = storedMessageSchema.parse(JSON.parse(document));
  const buttons = next.map(({ label, line }): Button => ({ label, action: 'run', value: line }));
  if (undoLabel) buttons.push({ label: undoLabel, action: 'undo', value: parseCardSubject(queued).id });
  return { ...reply, buttons };
}

async function cardOf(db: ReadOnlyDb, queued: QueuedMessage): Promise<MessageContent> {
  const { kind, id } = parseCardSubject(queued);
  if (kind === 'change') {
    const [change] = await loadChanges(db, [id]);
    return change ? changeCard(change) : damagedRecordMessage(queued);
  }
  const incidents = await loadIncidentsOnCard(db, id);
  if (incidents.length === 0) return damagedRecordMessage(queued);
  const subscription = (await loadSubscriptions(db)).find(({ channel }) => channel === queued.audience);
  return alertCard(id, incidents, subscription?.mention?.id);
}

function damagedRecordMessage(queued: QueuedMessage): MessageContent {
  const { kind, id } = parseCardSubject(queued);
  const what = kind === 'notice' ? 'a report or notice' : `a message about ${kind} ${id}`;
  return { icon: '⚠️', title: `hidbot cannot show ${what}, because its record is damaged.`, parts: [] };
}

/** Stands in for a message that Slack will not take. It holds no outside text, so only a closed channel refuses it. */
export function placeholderMessage(queued: QueuedMessage): MessageContent {
  const { kind, id } = parseCardSubject(queued);
  if (kind === 'notice') return { title: 'Slack would not take a report or notice from hidbot.', parts: [] };
  return {
    title: richText`Slack would not take hidbot's message about ${kind} ${id}. See ${commandToType(`${kind} show ${id}`)}.`,
    parts: [],
  };
}
