import { formatLdevId } from '../../hid/api/volumes.ts';
import { isHidFailure } from '../../hid/errors.ts';
import { type Document, type DocumentPart, footnote, paragraph, table, warning } from '../../text/document.ts';
import { formatDuration } from '../../text/durations.ts';
import { Refusal } from '../../text/refusal.ts';
import { inlineCode, joinRichText, mention, type RichText, richText } from '../../text/rich-text.ts';
import { capitalised, countWithNoun, joinAsShortList, unique } from '../../text/words.ts';
import type { Change, ChangeStep } from '../change.ts';
import { describeStages } from '../description.ts';
import { editChangeIfStateUnchanged, type PipelineServices } from '../pipeline-services.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { replanAndCompare } from '../send/last-checks.ts';
import { hasSentAnything } from '../stages.ts';
import type { ChangeOutcome } from '../states.ts';

// Few enough that no row is dropped to fit a Slack message.
const ROWS_PER_REPLY = 40;
// An import can fail a thousand times over, and its causes must leave room for its rows.
const MOST_CAUSES = 8;
/** Past this many steps, the reply lists only those that did not work. */
const MOST_STEPS_LISTED = 50;
/** The thread has the whole result. */
const ROWS_ON_CARD = 20;

export const isUnfinishedStep = ({ state }: ChangeStep): boolean => state === 'running' || state === 'lost';

export const volumeIdsCreatedBy = ({ steps }: Change): string[] =>
  steps.flatMap((step) => step.findings.createdVolumeIds);

function outcomeOf(steps: ChangeStep[]): ChangeOutcome {
  const states = steps.filter(({ findings }) => findings.spared !== 'taken back').map(({ state }) => state);
  if (states.includes('outcome unknown')) return 'outcome unknown';
  if (states.every((state) => state === 'succeeded')) return 'succeeded';
  return states.includes('succeeded') || states.includes('partly succeeded') ? 'partly succeeded' : 'failed';
}

/** Ends a change whose present stage never reached HID, and tells the requester why. */
export async function endWithoutSending(
  editor: ChangeEditor,
  state: 'stale' | 'expired' | 'failed',
  why: RichText,
  parts: DocumentPart[] = [],
): Promise<void> {
  const { change } = editor;
  const begun = hasSentAnything(change);
  const headline = richText`${why}, so nothing ${begun ? 'more ' : ''}was sent to HID.`;
  const ending = [paragraph(headline), ...parts];
  if (change.request.plan.stages.length > 0) await editor.dropSteps(change.steps);
  await editor.move(begun ? 'partly succeeded' : state, { status: { ending }, detail: { ending } });
  await editor.reply({
    title: richText`${mention(change.request.requester.id)} ${headline}`,
    parts: [...parts, ...(begun ? describeStages(change) : [])],
    undoLabel: undoLabelOf(change),
  });
}

/** A change can be undone if any of it worked, unless its last stage did what cannot be. */
function undoLabelOf({ request: { plan }, steps }: Change): string | undefined {
  const worked = steps.filter(({ state }) => state === 'succeeded');
  const final = worked.filter(({ call }) => plan.stages[call.stage ?? 0]?.sparesItems);
  return worked.length > 0 && final.length === 0 ? plan.undo?.label : undefined;
}

/** The report without its advice, and short enough for a card. */
function resultForCard(details: DocumentPart[]): DocumentPart[] {
  return details.flatMap((part) => {
    if (part.kind !== 'table') return part.kind === 'facts' || part.kind === 'warning' ? [part] : [];
    const more = part.rows.length - ROWS_ON_CARD;
    const shown = { ...part, rows: part.rows.slice(0, ROWS_ON_CARD) };
    return more > 0 ? [shown, footnote(`The thread has ${countWithNoun(more, 'more row')}.`)] : [shown];
  });
}

/** Ends a change whose steps have all ended, with a last reply that says what the person needs next. */
export async function finishChange(pipeline: PipelineServices, change: Change): Promise<void> {
  const outcome = outcomeOf(change.steps);
  const problems = [...causes(change), ...(outcome === 'outcome unknown' ? await whatToCheck(pipeline, change) : [])];
  const worked = change.steps.some(({ state }) => state === 'succeeded' || state === 'partly succeeded');
  const { itemised } = change.request.plan;
  const details = worked || itemised ? await report(pipeline, change) : [];
  const parts = [...problems, ...(itemised ? [] : stepResults(change)), ...details];

  await editChangeIfStateUnchanged(pipeline, change, async (editor) => {
    // A replica that was frozen may have just recorded HID's answer. The next pass starts from that.
    if (editor.change.steps.some(({ state }, position) => state !== change.steps[position]?.state)) return;
    const results = change.steps.map(({ call, state, jobId, findings }) => ({
      call: call.title,
      state,
      jobId,
      ...findings,
    }));
    await editor.addCreated();
    await editor.move(outcome, { status: { ending: problems, result: resultForCard(details) }, detail: { results } });
    const stages = outcome === 'succeeded' ? [] : describeStages(editor.change);
    const replies = splitIntoReplies({ title: headline(change, outcome, editor.now), parts: [...stages, ...parts] });
    for (const reply of replies)
      await editor.reply({ ...reply, undoLabel: reply === replies.at(-1) ? undoLabelOf(change) : undefined });
  });
}

function headline({ request, steps }: Change, outcome: ChangeOutcome, now: number): RichText {
  const afterLastDelay = request.plan.stages.findLastIndex(({ delay }) => delay);
  const first = steps.find(({ call, sentAt }) => sentAt !== undefined && (call.stage ?? 0) >= afterLastDelay);
  const took = formatDuration(now - (first?.sentAt ?? now));
  const verdict = outcome === 'succeeded' ? `Done in ${took}` : capitalised(outcome);
  // Someone who has just confirmed a change that then worked has no need of a ping.
  const expected = outcome === 'succeeded' && request.approvals === 0 && request.runAt === undefined;
  return richText`${expected ? '' : [mention(request.requester.id), ' ']}${verdict}: ${request.plan.title}`;
}

function causes({ steps, request }: Change): DocumentPart[] {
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

function stepResults({ steps }: Change): DocumentPart[] {
  const listed = steps.length > MOST_STEPS_LISTED ? steps.filter(({ state }) => state !== 'succeeded') : steps;
  return steps.length > 1 ? [table(listed, { Step: ({ call }) => call.title, Result: ({ state }) => state })] : [];
}

async function whatToCheck(pipeline: PipelineServices, change: Change): Promise<DocumentPart[]> {
  const target = await replanAndCompare(pipeline, change);
  const seen =
    target.found === 'as planned'
      ? [...(target.spared?.values() ?? [])].join(' ') || 'So far the target is as it was before.'
      : target.found === 'doubt'
        ? richText`The target cannot be read. ${target.reason}`
        : richText`The target has changed since the plan: ${joinRichText(target.reasons, ' ')}`;
  const commands = richText`${inlineCode(`/hid ${change.request.plan.check}`)} and ${inlineCode('/hid job list')}`;
  return [
    paragraph(seen),
    paragraph(richText`hidbot will not send it again. Before you repeat it, check ${commands}.`),
  ];
}

async function report(pipeline: PipelineServices, change: Change): Promise<DocumentPart[]> {
  try {
    return await pipeline.planner.report(change);
  } catch (error) {
    // The outcome is known, and must reach Slack with or without the details.
    const expected = isHidFailure(error) || error instanceof Refusal;
    if (!expected) pipeline.log.error({ err: error, change: change.id }, 'The report on a change failed');
    const created = volumeIdsCreatedBy(change).map((id) => `${id} (${formatLdevId(id)})`);
    return [
      ...(created.length > 0 ? [paragraph(`New volume ids: ${joinAsShortList(created, 'and', Infinity)}.`)] : []),
      warning(richText`The details could not be read. Try ${inlineCode(`/hid ${change.request.plan.check}`)}.`),
    ];
  }
}

/** Splits long tables over several replies. */
function splitIntoReplies({ title, parts }: Document): Document[] {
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
        current.parts.push({ ...part, rows: part.rows.slice(first, first + ROWS_PER_REPLY) });
      }
    }
  }
  return replies;
}
