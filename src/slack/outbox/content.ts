import { stageOf } from '../../alerts/description.ts';
import { incidentsOn } from '../../alerts/incidents.ts';
import { allSubscriptions } from '../../alerts/subscriptions.ts';
import { documentSchema, footnote, type Part, paragraph } from '../../basics/document.ts';
import { channel, code, say, type Text } from '../../basics/text.ts';
import { capitalised, listOf, unique } from '../../basics/words.ts';
import { stateOf } from '../../changes/description.ts';
import { loadChange } from '../../changes/ledger.ts';
import type { Db } from '../../store/store.ts';
import { alertCard } from '../blocks/alert.ts';
import { changeCard } from '../blocks/change.ts';
import type { Content } from '../blocks/document.ts';
import { isCopy, type Letter, subjectParts } from './letters.ts';

const withPart = (content: Content, part: Part): Content => ({ ...content, parts: [...content.parts, part] });

/** A card is drawn from its subject's row at the moment of sending, so it is never older than the row. */
export async function contentOf(db: Db, letter: Letter): Promise<Content> {
  const content =
    letter.document === null ? await cardOf(db, letter) : documentSchema.parse(JSON.parse(letter.document));
  if (letter.unthreaded && subjectParts(letter).kind !== 'notice')
    return withPart(
      content,
      footnote(say`About the card “${(await cardOf(db, letter)).title}”, whose thread takes no replies.`),
    );
  const needsReason = isCopy(letter) && letter.card_seq === null && (letter.document === null || letter.copy_reason);
  return needsReason ? withPart(content, paragraph(reasonForCopy(letter))) : content;
}

async function cardOf(db: Db, letter: Letter): Promise<Content> {
  const { kind, id } = subjectParts(letter);
  if (kind === 'change') return changeCard(await loadChange(db, id));
  const subscription = (await allSubscriptions(db)).find(({ channel }) => channel === letter.audience);
  return alertCard(id, await incidentsOn(db, id), subscription?.mention?.id);
}

function reasonForCopy({ audience, copy_reason }: Letter): Text {
  const origin = audience.startsWith('D') ? 'the conversation where this was asked' : channel(audience);
  if (copy_reason === 'shared') return say`This is here because ${origin} is now shared with another organisation.`;
  if (copy_reason === 'refused' || copy_reason === 'failing')
    return say`This is here because Slack would not take it in ${origin}.`;
  return say`This is here because hidbot cannot post in ${origin}.`;
}

/** For a channel that has been shared since the card was posted: its state, and nothing else that it did not show. */
export async function cardWithoutDetail(db: Db, letter: Letter): Promise<Content> {
  const { kind, id } = subjectParts(letter);
  const why = paragraph('This channel is now shared with another organisation, so the details are sent by DM.');
  if (kind !== 'change') {
    const stages = unique((await incidentsOn(db, id)).map(stageOf));
    return { title: `${capitalised(listOf(stages))}: alert ${id}`, parts: [why] };
  }
  const change = await loadChange(db, id);
  const { plan } = change.request;
  return {
    ...changeCard(change),
    title: `${stateOf(change)}: ${plan.title}`,
    // An approver must see what they agree to, and a plan never changes.
    parts: [...(change.state === 'awaiting approval' ? plan.parts : []), why, footnote(`Change ${id}`)],
  };
}

/** Stands in for a message that Slack will not take. It holds no outside text, so only a closed channel refuses it. */
export function placeholderFor(letter: Letter): Content {
  const { kind, id } = subjectParts(letter);
  if (kind === 'notice') return { title: 'Slack would not take a report or notice from hidbot.', parts: [] };
  return {
    title: say`Slack would not take hidbot's message about ${kind} ${id}. See ${code(`/hid ${kind} show ${id}`)}.`,
    parts: [],
  };
}
