import { DAY, HOUR } from '../../runtime/clock.ts';
import { paragraph } from '../../text/document.ts';
import { mention, type RichText, richText, timeInReadersZone } from '../../text/rich-text.ts';
import type { PlanStage } from '../plan.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { currentLaterStage, currentStageNumber } from '../stages.ts';

export const DELAYED_STAGE_NOTICE_MS = DAY;

export const describeNextStageTime = ({ title }: PlanStage, at: number): RichText =>
  richText`Next, at ${timeInReadersZone(at)}: ${title}.`;

/** Keeps a delayed stage waiting until its time, with a reminder the day before. Says whether it is still waiting. */
export async function holdDelayedStage(editor: ChangeEditor): Promise<boolean> {
  const { change, now } = editor;
  const { plan, requester } = change.request;
  const stage = currentLaterStage(change);
  let { stageAt, reminded } = change.status;
  if (!stage || stageAt === undefined) return false;

  if (!reminded && now >= stageAt - DELAYED_STAGE_NOTICE_MS) {
    // After an outage or a step of the clock, the requester still gets the day's notice that they were promised.
    if (now > stageAt - DELAYED_STAGE_NOTICE_MS + HOUR) stageAt = now + DELAYED_STAGE_NOTICE_MS;
    reminded = true;
    const advice = plan.stages.findLast(({ delay }, number) => delay && number <= currentStageNumber(change))?.delay
      ?.advice;
    await editor.reply({
      title: richText`${mention(requester.id)} Reminder. ${describeNextStageTime(stage, stageAt)}`,
      parts: advice ? [paragraph(advice)] : [],
      undoLabel: plan.undo?.label,
    });
  }
  if (now >= stageAt) return false;
  await editor.amend(
    { stageAt, reminded, note: describeNextStageTime(stage, stageAt) },
    reminded ? stageAt : stageAt - DELAYED_STAGE_NOTICE_MS,
  );
  return true;
}
