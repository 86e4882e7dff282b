import type { AnyBlock } from '@slack/types';
import type { RequestProgress } from '../inventory/request-progress.ts';
import { type Clock, SECOND } from '../runtime/clock.ts';
import { reportWhileWaiting, TIMEOUT_SENTINEL, withTimeout } from '../runtime/tasks.ts';
import { type Document, paragraph } from '../text/document.ts';
import { boldText, richText, toPlainText } from '../text/rich-text.ts';
import { footnoteBlock, type MessageContent } from './blocks/document.ts';

/** Leaves time for a preview and for Slack, so that something shows within two seconds. */
const FIRST_NOTICE_AFTER = 1.3 * SECOND;
const PREVIEW_WITHIN = 0.4 * SECOND;

/** Where notices go, and how often it can take them. */
export interface ProgressNoticeTarget {
  pauseBefore(noticesShown: number): number | undefined;
  show(notice: MessageContent): Promise<void>;
  /** Takes the last notice away, where the outcome may not take its place. */
  clear?(): Promise<void>;
}

/** Each is a message that stays, and a response URL works only five times. */
export const msBeforeProgressMessage = (shown: number): number | undefined =>
  [FIRST_NOTICE_AFTER, 10 * SECOND, 45 * SECOND][shown];

export const msBeforeProgressRedraw = (shown: number): number => (shown === 0 ? FIRST_NOTICE_AFTER : 3 * SECOND);

export const progressNotice = (progress: RequestProgress, soFar?: Document): MessageContent => ({
  icon: '⏳',
  title: progress.describe(),
  parts: soFar ? [paragraph(richText`${boldText('What is known so far:')} ${soFar.title}`), ...soFar.parts] : [],
});

const NOTICE_BLOCK_ID = 'progress-notice';

/** The blocks of a view that stays in use during a wait, headed by this notice and by no earlier one. */
export const blocksUnderNotice = (blocks: AnyBlock[], notice: MessageContent | undefined): AnyBlock[] => [
  ...(notice ? [{ ...footnoteBlock(`${notice.icon} ${toPlainText(notice.title)}`), block_id: NOTICE_BLOCK_ID }] : []),
  ...blocks.filter(({ block_id }) => block_id !== NOTICE_BLOCK_ID),
];

/** The work's result. While it lasts, the person sees what it is waiting for, and what `preview` can already tell. */
export function showProgressDuring<T>(
  clock: Clock,
  target: ProgressNoticeTarget,
  progress: RequestProgress,
  work: Promise<T>,
  preview?: () => Promise<Document | undefined>,
): Promise<T> {
  return reportWhileWaiting(clock, work, target.pauseBefore, async (isOver) => {
    // A refusal from a preview may rest on what is still missing, so it is never shown.
    const previewing = progress.isAskingServers ? preview?.().catch(() => undefined) : undefined;
    const soFar = previewing && (await withTimeout(clock, PREVIEW_WITHIN, previewing));
    if (!isOver()) await target.show(progressNotice(progress, soFar === TIMEOUT_SENTINEL ? undefined : soFar));
  }).finally(() => target.clear?.());
}
