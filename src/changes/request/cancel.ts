import { paragraph } from '../../text/document.ts';
import { CouldNotCheck } from '../../text/refusal.ts';
import { mention, richText, timeInReadersZone } from '../../text/rich-text.ts';
import { capitalised } from '../../text/words.ts';
import type { Change } from '../change.ts';
import { describeWhatWasSent } from '../description.ts';
import { requireNotScheduledFreeze } from '../guards/freezes.ts';
import { editChange, type PipelineServices } from '../pipeline-services.ts';
import { loadChangeOrRefuse } from '../records/load.ts';
import { isWaitingStep } from '../stages.ts';
import type { ChangeState } from '../states.ts';
import {
  auditFieldsOfPerson,
  type DecidingPerson,
  idAndNameOfDecider,
  requireChangeInState,
  requireIsRequester,
} from './decisions.ts';

/**
 * Cancels a plan, or stops whatever of a change has not been sent. The requester needs no role for that, since it can
 * only prevent a change. Once it is confirmed, anyone who could approve it can stop it too.
 */
export async function cancelChange(
  pipeline: PipelineServices,
  id: string,
  actor: DecidingPerson,
  from: ChangeState[] = ['planned', 'awaiting approval', 'ready', 'submitting', 'running'],
): Promise<Change> {
  const change = await loadChangeOrRefuse(pipeline.store.db, id);
  const { requester, roles, plan } = change.request;
  const { name } = idAndNameOfDecider(actor);
  const own = actor.permissions.person.id === requester.id;
  if (change.confirmedAt === undefined) requireIsRequester(change, actor, 'withdraw it');
  if (!own) await pipeline.access.require(actor.permissions, { roles }, "stop another person's change");
  // The roles last seen are enough to stop things, and this would undo a stop.
  if (!own && plan.isStop && actor.permissions.doubt)
    throw new CouldNotCheck(`Your roles cannot be checked just now, so it stands. ${actor.permissions.doubt}`);
  if (!own) requireNotScheduledFreeze(change);

  return editChange(pipeline, id, async (editor) => {
    const { state, steps, request } = editor.change;
    const isUnderWay = (each: ChangeState): boolean => each === 'submitting' || each === 'running';
    requireChangeInState(editor, ...from.filter((each) => !isUnderWay(each) || steps.some(isWaitingStep)));
    if (isUnderWay(state)) {
      await editor.amend(
        { stoppedBy: name, note: `${name} has stopped it. No further call will be sent.` },
        editor.change.dueAt,
      );
      await editor.record('stopped', auditFieldsOfPerson(actor));
      return editor.change;
    }
    const verb = state === 'planned' ? 'Cancelled' : own ? 'Withdrawn' : 'Stopped';
    const ending = [
      paragraph(
        richText`${verb} by ${name}, ${timeInReadersZone(editor.now)}. ${capitalised(describeWhatWasSent(editor.change))}.`,
      ),
    ];
    if (request.plan.stages.length > 0) await editor.dropSteps(steps);
    await editor.move('cancelled', { ...auditFieldsOfPerson(actor), status: { ending } });
    if (!own) await editor.reply({ title: richText`${mention(requester.id)} ${name} stopped this change.`, parts: [] });
    return editor.change;
  });
}
