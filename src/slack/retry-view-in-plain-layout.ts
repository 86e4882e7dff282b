import type { HomeView, ModalView } from '@slack/types';
import type { Logger } from 'pino';
import { type Clock, SECOND } from '../runtime/clock.ts';
import { viewInPlainLayout } from './blocks/plain-view.ts';
import type { SlackFailure } from './failures.ts';

const LONGEST_WAIT = 30 * SECOND;

/**
 * Draws a view over one that is already showing, which is safe to repeat. Slack's list of errors is open-ended, so
 * any failure leads to the plainer layout. Gives the failure if that was not drawn either.
 */
export async function drawViewWithPlainFallback<V extends ModalView | HomeView>(
  { clock, log }: { clock: Clock; log: Logger },
  view: V,
  draw: (view: V) => Promise<SlackFailure | undefined>,
): Promise<SlackFailure | undefined> {
  let failure = await draw(view);
  if (failure && failure.kind !== 'refused') {
    await clock.sleep(failure.kind === 'limited' ? Math.min(failure.waitMs, LONGEST_WAIT) : SECOND);
    failure = await draw(view);
  }
  if (!failure) return undefined;
  log.warn({ code: failure.code }, 'Slack did not take a view');
  return draw(viewInPlainLayout(view));
}
