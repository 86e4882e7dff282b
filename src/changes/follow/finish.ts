import { formatLdevId } from '../../hid/api/volumes.ts';
import { isHidFailure } from '../../hid/errors.ts';
import { type DocumentPart, paragraph, warning } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { commandToType, richText } from '../../text/rich-text.ts';
import { joinAsShortList } from '../../text/words.ts';
import { type Change, type ChangeStep, volumeIdsCreatedBy } from '../change.ts';
import { describeDoubtAfterRestore, describeStages } from '../description.ts';
import { noteRenameInLock } from '../guards/locks.ts';
import { editChangeIfStateUnchanged, type PipelineServices } from '../pipeline-services.ts';
import { nameGivenBy } from '../records/volume-identity.ts';
import { keepRetiredVolumesActedOn } from '../recycle-bin/keep-volumes.ts';
import { undoLabelOf } from '../stages.ts';
import type { ExecutionOutcome } from '../states.ts';
import {
  adviseOnUnknownOutcome,
  describeFailureCauses,
  outcomeHeadline,
  resultForCard,
  splitIntoReplies,
  stepResultsTable,
} from './last-reply.ts';

export const isUnfinishedStep = ({ state }: ChangeStep): boolean => state === 'running' || state === 'lost';

function outcomeOf(steps: ChangeStep[]): ExecutionOutcome {
  const states = steps.filter(({ findings }) => findings.spared !== 'taken back').map(({ state }) => state);
  if (states.includes('outcome unknown')) return 'outcome unknown';
  if (states.every((state) => state === 'succeeded')) return 'succeeded';
  return states.includes('succeeded') || states.includes('partly succeeded') ? 'partly succeeded' : 'failed';
}

/** Ends a change whose steps have all ended, with a last reply that says what the person needs next. */
export async function finishChange(pipeline: PipelineServices, change: Change): Promise<void> {
  const outcome = outcomeOf(change.steps);
  const problems = [
    ...describeFailureCauses(change),
    ...(outcome === 'outcome unknown' ? await adviseOnUnknownOutcome(pipeline, change) : []),
  ];
  const worked = change.steps.some(({ state }) => state === 'succeeded' || state === 'partly succeeded');
  const { itemised } = change.request.plan;
  const details = worked || itemised ? await report(pipeline, change) : [];
  const parts = [...problems, ...(itemised ? [] : stepResultsTable(change)), ...details];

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
    const [label] = change.steps.flatMap((step) => nameGivenBy(step) ?? []);
    const [resource] = change.request.plan.resources;
    // A lock that was on an earlier volume with the id must not be taken for this one's.
    if (label !== undefined && resource) await noteRenameInLock(editor.tx, resource, label, change.request.plan.names);
    await editor.move(outcome, { status: { ending: problems, result: resultForCard(details) }, detail: { results } });
    await keepRetiredVolumesActedOn(editor);
    const stages =
      outcome === 'succeeded' ? [] : [...describeDoubtAfterRestore(change), ...describeStages(editor.change)];
    const replies = splitIntoReplies({
      title: outcomeHeadline(change, outcome, editor.now),
      parts: [...stages, ...parts],
    });
    for (const reply of replies)
      await editor.reply({ ...reply, undoLabel: reply === replies.at(-1) ? undoLabelOf(change) : undefined });
  });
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
      warning(richText`The details could not be read. Try ${commandToType(change.request.plan.check)}.`),
    ];
  }
}
