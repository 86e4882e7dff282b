import { paragraph } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { mention, richText, timeInReadersZone } from '../../text/rich-text.ts';
import { joinAsShortList } from '../../text/words.ts';
import { ChangeEditor } from '../records/change-editor.ts';
import { loadChangeOrRefuse } from '../records/load.ts';
import { showRemainingDeletes } from '../recycle-bin/keep-volumes.ts';
import { isWaitingStep } from '../stages.ts';
import { isUnfinishedState } from '../states.ts';

/** Stops the calls of other changes that this one's plan takes back. It shares the transaction that confirms it. */
export async function cancelWaitingCallsOfOtherChanges({ tx, change, now }: ChangeEditor): Promise<void> {
  const { plan, requester, askedIn } = change.request;
  for (const { changeId, resources } of plan.takesBack) {
    const other = new ChangeEditor(tx, await loadChangeOrRefuse(tx, changeId), now);
    const steps = other.change.steps.filter(({ call }) =>
      call.grounds?.resources.some((each) => resources.includes(each)),
    );
    const gone = steps.find(
      ({ call, sentAt, state }) => call.resource && sentAt !== undefined && state !== 'failed' && state !== 'not sent',
    );
    if (gone) throw new Refusal(`It is too late: "${gone.call.title}" has been sent to HID, by change ${changeId}.`);
    const waiting = steps.filter(isWaitingStep);
    if (waiting.length === 0 || !isUnfinishedState(other.change.state)) continue;

    await other.dropSteps(waiting, { spared: 'taken back' });
    const titles = waiting.map(({ call }) => call.title);
    const actor = { by: requester, channel: askedIn };
    const news = richText`${requester.name} took back ${joinAsShortList(titles.map((title) => `"${title}"`))}, ${timeInReadersZone(now)}, with change ${change.id}.`;
    await other.record('taken back', { ...actor, detail: { calls: titles, by: change.id } });
    const isIdle = other.change.state === 'ready' || other.change.state === 'awaiting approval';
    if (isIdle && !other.change.steps.some(isWaitingStep))
      await other.move('cancelled', { ...actor, status: { ending: [paragraph(news)] } });
    else await showRemainingDeletes(other);
    const owner = other.change.request.requester.id;
    await other.reply({ title: owner === requester.id ? news : richText`${mention(owner)} ${news}`, parts: [] });
  }
}
