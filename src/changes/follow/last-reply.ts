import { type Document, type DocumentPart, footnote, paragraph, sliceOfTable, table } from '../../text/document.ts';
import { commandToType, joinRichText, mention, type RichText, richText } from '../../text/rich-text.ts';
import { formatDuration } from '../../text/times.ts';
import { capitalised, countWithNoun, unique } from '../../text/words.ts';
import type { Change } from '../change.ts';
import type { PipelineServices } from '../pipeline-services.ts';
import { replanAndCompare } from '../send/last-checks.ts';
import type { ExecutionOutcome } from '../states.ts';

// Few enough that no row is dropped to fit a Slack message.
const ROWS_PER_REPLY = 40;
// An import can fail a thousand times over, and its causes must leave room for its rows.
const MOST_CAUSES = 8;
/** Past this many steps, the reply lists only those that did not work. */
const MOST_STEPS_LISTED = 50;
/** The thread has the whole result. */
const ROWS_ON_CARD = 20;

/** The report without its advice, and short enough for a card. */
export function resultForCard(details: DocumentPart[]): DocumentPart[] {
  return details.flatMap((part) => {
    if (part.kind !== 'table') return part.kind === 'facts' || part.kind === 'warning' ? [part] : [];
    const more = part.rows.length - ROWS_ON_CARD;
    const shown = sliceOfTable(part, 0, ROWS_ON_CARD);
    return more > 0 ? [shown, footnote(`The thread has ${countWithNoun(more, 'more row')}.`)] : [shown];
  });
}

export function outcomeHeadline({ request, steps }: Change, outcome: ExecutionOutcome, now: number): RichText {
  const afterLastDelay = request.plan.stages.findLastIndex(({ delay }) => delay);
  const first = steps.find(({ call, sentAt }) => sentAt !== undefined && (call.stage ?? 0) >= afterLastDelay);
  const took = formatDuration(now - (first?.sentAt ?? now));
  const verdict = outcome === 'succeeded' ? `Done in ${took}` : capitalised(outcome);
  // Someone who has just confirmed a change that then worked has no need of a ping.
  const expected = outcome === 'succeeded' && request.approvals === 0 && request.runAt === undefined;
  return richText`${expected ? '' : [mention(request.requester.id), ' ']}${verdict}: ${request.plan.title}`;
}

export function describeFailureCauses({ steps, request }: Change): DocumentPart[] {
  const lines = steps
    .filter(({ state, findings }) => state !== 'succeeded' && (state !== 'not sent' || findings.causes.length > 0))
    .flatMap(({ call, findings }) =>
      (findings.causes.length > 0 ? findings.causes : ['HID gave no cause.']).map((cause) =>
        steps.length > 1 ? `${call.title}: ${cause}` : cause,
      ),
    );
  const all = unique(lines);
  const shown = request.plan.itemised || request.plan.stages.length > 0 ? all.slice(0, MOST_CAUSES) : all;
  if (shown.length < all.length)
    shown.push(`…and ${all.length - shown.length} more. The thread has each row's result.`);
  return shown.length > 0 ? [paragraph(shown.join('\n'))] : [];
}

export function stepResultsTable({ steps }: Change): DocumentPart[] {
  const listed = steps.length > MOST_STEPS_LISTED ? steps.filter(({ state }) => state !== 'succeeded') : steps;
  return steps.length > 1 ? [table(listed, { Step: ({ call }) => call.title, Result: ({ state }) => state })] : [];
}

async function describeTargetNow(pipeline: PipelineServices, change: Change): Promise<RichText> {
  if (change.request.plan.outdated)
    return 'Its plan is from before an upgrade, and cannot be compared with the target.';
  const target = await replanAndCompare(pipeline, change);
  if (target.found === 'doubt') return richText`The target cannot be read. ${target.reason}`;
  if (target.found === 'differences')
    return richText`The target has changed since the plan: ${joinRichText(target.reasons, ' ')}`;
  return [...(target.spared?.values() ?? [])].join(' ') || 'So far the target is as it was before.';
}

export async function adviseOnUnknownOutcome(pipeline: PipelineServices, change: Change): Promise<DocumentPart[]> {
  const commands = richText`${commandToType(change.request.plan.check)} and ${commandToType('job list')}`;
  return [
    paragraph(await describeTargetNow(pipeline, change)),
    paragraph(richText`hidbot will not send it again. Before you repeat it, check ${commands}.`),
  ];
}

/** Splits long tables over several replies. */
export function splitIntoReplies({ title, parts }: Document): Document[] {
  let current: Document = { title, parts: [] };
  const replies = [current];
  for (const part of parts) {
    if (part.kind !== 'table') current.parts.push(part);
    else {
      for (let first = 0; first < part.rows.length; first += ROWS_PER_REPLY) {
        if (first > 0) {
          current = { title: 'Continued', parts: [] };
          replies.push(current);
        }
        current.parts.push(sliceOfTable(part, first, first + ROWS_PER_REPLY));
      }
    }
  }
  return replies;
}
