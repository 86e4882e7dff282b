import { code, say } from '../basics/text.ts';
import { count } from '../basics/words.ts';
import type { WriteResult } from '../hid/client.ts';
import type { Change, Step } from './change.ts';
import { conclude, isOpen } from './conclusion.ts';
import type { Entry } from './entry.ts';
import { edit, editIf, type Pipeline } from './pipeline.ts';

/**
 * Sends each of the change's calls once. A step is committed as `sending` before its call leaves,
 * and nothing moves a step back, so no crash or race can repeat one.
 */
export async function send(pipeline: Pipeline, change: Change): Promise<void> {
  for (const step of change.steps) {
    const mine = await editIf(pipeline, change, (entry) =>
      entry.moveStep(step, { state: 'sending', sentAt: entry.now }),
    );
    if (!mine) break;

    const result = await pipeline.hid.write(step.call.write);
    pipeline.log.info({ change: change.id, step: step.position, result: result.kind }, 'Sent to HID');
    pipeline.inventory.forget();
    await edit(pipeline, change.id, (entry) => noteResult(entry, { ...step, state: 'sending' }, result));
    // With HID out of reach, the checks made for the remaining calls would be old by the time it is back.
    if (result.kind === 'never sent' || result.kind === 'outcome unknown') break;
  }
  await finishSending(pipeline, change, 'Not sent, because an earlier call did not get through.');
}

async function noteResult(entry: Entry, step: Step, result: WriteResult): Promise<void> {
  const jobId = result.kind === 'job' ? result.job.id : undefined;
  const causes = result instanceof Error ? [result.message] : [];
  const states = {
    job: 'running',
    done: 'succeeded',
    refused: 'failed',
    'never sent': 'not sent',
    'outcome unknown': 'lost',
  } as const;
  await entry.moveStep(step, { state: states[result.kind], jobId, findings: { causes, lostAt: entry.now } });
  await entry.record('sent', { detail: { call: step.call.title, result: result.kind, jobId, causes } });
}

/** Picks up a change that was being sent when the process died. Whatever had not left by then never will. */
export function recover(pipeline: Pipeline, change: Change): Promise<void> {
  return finishSending(pipeline, change, 'Not sent, because hidbot was interrupted first.');
}

async function finishSending(pipeline: Pipeline, change: Change, whyUnsent: string): Promise<void> {
  const finished = await editIf(pipeline, change, async (entry) => {
    for (const step of entry.change.steps) {
      if (step.state === 'waiting')
        await entry.moveStep(step, { state: 'not sent', findings: { causes: [whyUnsent] } });
      if (step.state === 'sending') {
        const causes = ['hidbot was interrupted before HID had answered.'];
        await entry.moveStep(step, { state: 'lost', findings: { causes, lostAt: entry.now } });
      }
    }
    if (!entry.change.steps.some(isOpen)) return entry.change;

    await entry.move('running');
    const [jobId, ...more] = entry.change.steps.flatMap((step) => step.jobId ?? []);
    const started = jobId && more.length === 0 ? say`job ${code(jobId)}` : count(more.length + 1, 'job');
    if (jobId) await entry.reply({ title: say`HID has started ${started}.`, parts: [] });
    return undefined;
  });
  if (finished) await conclude(pipeline, finished);
}
