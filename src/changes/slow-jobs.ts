import { roleTitles } from '../access/standing.ts';
import { DAY, MINUTE } from '../basics/clock.ts';
import { paragraph } from '../basics/document.ts';
import { formatDuration } from '../basics/durations.ts';
import { mention, say } from '../basics/text.ts';
import type { Change } from './change.ts';
import { conclude, isOpen } from './conclusion.ts';
import { type Actor, actedBy, requireState } from './decisions.ts';
import { loadChange } from './ledger.ts';
import { edit, editIf, type Pipeline } from './pipeline.ts';

/** Most jobs end within a minute. Formatting can take hours, so this is only a reason to look. */
const UNUSUALLY_LONG = 15 * MINUTE;

/** Tells the requester that a job has not ended, and again each day. Until it does, other changes to its target wait. */
export async function tellIfSlow(pipeline: Pipeline, change: Change): Promise<void> {
  const { slowNoticeAt } = change.status;
  const now = pipeline.clock.now();
  if (now - change.movedAt < UNUSUALLY_LONG || now - (slowNoticeAt ?? 0) < DAY) return;
  await editIf(pipeline, change, async (entry) => {
    const { requester, roles } = change.request;
    await entry.amend({ slowNoticeAt: now });
    await entry.redraw('decision');
    await entry.reply({
      title: say`${mention(requester.id)} This job has been running for ${formatDuration(now - change.movedAt)}, which is unusually long.`,
      parts: [
        paragraph(
          `Other changes to its target wait for it. Look at the job in HID's own console. If it is stuck, a ${roleTitles(roles)} can press Stop following.`,
        ),
      ],
    });
  });
}

/** Gives up on a change's jobs, and frees its resources. HID cannot cancel a job, so the outcome is unknown. */
export async function stopFollowing(pipeline: Pipeline, id: string, actor: Actor): Promise<Change> {
  const { roles } = (await loadChange(pipeline.store.db, id)).request;
  await pipeline.access.require(actor.standing, { roles }, 'stop following this change');
  const abandoned = await edit(pipeline, id, async (entry) => {
    requireState(entry, 'running');
    const causes = [`${actor.standing.person.name} stopped following its job, which may still be running in HID.`];
    for (const step of entry.change.steps.filter(isOpen))
      await entry.moveStep(step, { state: 'outcome unknown', findings: { causes } });
    await entry.record('stopped following', actedBy(actor));
    return entry.change;
  });
  await conclude(pipeline, abandoned);
  return loadChange(pipeline.store.db, id);
}
