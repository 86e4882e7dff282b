import type { ModalView } from '@slack/types';
import type { Change, ChangeRequest } from '../../changes/change.ts';
import { describeChange, describePlan, describeScheduledTime } from '../../changes/description.ts';
import { commandsLeftUndone, isWaitingStep } from '../../changes/stages.ts';
import { type ChangeState, isUnfinishedState } from '../../changes/states.ts';
import { factList, warning } from '../../text/document.ts';
import { channelLink, richText } from '../../text/rich-text.ts';
import type { Button } from './buttons.ts';
import { type MessageContent, renderViewBlocks } from './document.ts';
import { modalView } from './form.ts';
import { plainTextElement } from './text.ts';

const ICONS: Record<ChangeState, string> = {
  planned: '📝',
  'awaiting approval': '✋',
  ready: '⏳',
  submitting: '⏳',
  running: '⏳',
  succeeded: '✅',
  'partly succeeded': '⚠️',
  failed: '❌',
  'outcome unknown': '❓',
  cancelled: '🚫',
  rejected: '🚫',
  expired: '⌛',
  stale: '🔄',
};

/** Slack may cut a table that is longer. */
const ROWS_ALWAYS_SHOWN = 20;

export function listAllItemsButtons({ id, request }: Change): Button[] {
  const rows = Math.max(0, ...request.plan.parts.map((part) => (part.kind === 'table' ? part.rows.length : 0)));
  return rows > ROWS_ALWAYS_SHOWN ? [{ label: 'Get the full list', action: 'list-all', value: id }] : [];
}

export const alternativeCommandButtons = (value: string, { plan: { instead } }: ChangeRequest): Button[] =>
  instead ? [{ label: instead.label, action: 'instead', value }] : [];

function goOnButtons(change: Change): Button[] {
  return commandsLeftUndone(change).map(({ title }, index, all) => ({
    label: all.length > 1 ? `Go on: ${title}` : 'Go on',
    action: 'go-on',
    value: `${change.id}:${index}`,
  }));
}

const changeButtons = (change: Change): Button[] => [
  ...buttonsForState(change),
  ...goOnButtons(change),
  ...listAllItemsButtons(change),
];

function buttonsForState({ id: value, state, request, status, steps }: Change): Button[] {
  const withdraw: Button = { label: 'Withdraw', action: 'withdraw', value };
  const planAgain: Button = { label: 'Plan again', action: 'plan-again', value };
  switch (state) {
    case 'planned':
      return [
        { label: 'Confirm', action: 'confirm', value, style: request.confirmByName ? 'danger' : 'primary' },
        { label: 'Cancel', action: 'cancel', value },
        ...alternativeCommandButtons(value, request),
      ];
    case 'awaiting approval':
      return [
        {
          label: 'Approve',
          action: 'approve',
          value,
          style: 'primary',
          ask: `${request.plan.title}, as ${request.requester.name} asks.`,
        },
        { label: 'Reject', action: 'reject', value, style: 'danger' },
        withdraw,
      ];
    case 'ready':
      return status.restored
        ? [{ label: 'Confirm again', action: 'confirm-again', value, ask: request.plan.title }, withdraw]
        : [withdraw];
    case 'submitting':
    case 'running': {
      const stopFollowing: Button = {
        label: 'Stop following',
        action: 'stop-following',
        value,
        ask: 'The job may run on in HID. Other changes to its target will no longer wait for it.',
      };
      return [
        ...(!status.stoppedBy && steps.some(isWaitingStep) ? [withdraw] : []),
        ...(state === 'running' && status.slowNoticeAt !== undefined ? [stopFollowing] : []),
      ];
    }
    case 'outcome unknown':
      return [{ label: 'Check again', action: 'check-again', value }];
    case 'stale':
    case 'expired':
      return [planAgain];
    case 'failed':
      return steps.every((step) => step.state === 'waiting' || step.state === 'not sent') ? [planAgain] : [];
    default:
      return [];
  }
}

export const changeCard = (change: Change): MessageContent => ({
  ...describeChange(change),
  icon: ICONS[change.state],
  buttons: changeButtons(change),
});

export const planMessage = (change: Change): MessageContent => ({
  ...describePlan(change.request),
  buttons: changeButtons(change),
  // Two copies would look like two changes, and confirming one would leave the other's buttons behind.
  ifPerhapsShown: {
    title: 'Slack did not say whether it showed your plan. If you do not see it, open it from here.',
    parts: [],
    buttons: [{ label: 'Show plan', action: 'run', value: `change show ${change.id}` }],
  },
});

/** Where a view was opened from, and in which app. */
export interface ViewPlace {
  channel: string | undefined;
  slashCommand: string;
}

/** A modal with something to read and nothing to submit. */
export const noticeModal = (title: string, content: MessageContent, slashCommand: string): ModalView =>
  modalView(title, { close: plainTextElement('Close', 24), blocks: renderViewBlocks(content, slashCommand) });

/** A command's answer, whose buttons go on in the same modal. There is no message to share. */
export const commandAnswerModal = (
  title: string,
  content: MessageContent,
  { channel, slashCommand }: ViewPlace,
): ModalView => ({
  ...noticeModal(
    title,
    { ...content, buttons: content.buttons?.filter(({ action }) => action !== 'share') ?? [] },
    slashCommand,
  ),
  private_metadata: JSON.stringify({ channel }),
});

export function buttonsOfShownChange(change: Change): Button[] {
  const buttons = changeButtons(change);
  // To repeat a change whose outcome is unknown could do it twice.
  const repeatable = !isUnfinishedState(change.state) && change.state !== 'outcome unknown';
  const again: Button = { label: 'Do it again', action: 'plan-again', value: change.id };
  return repeatable && !buttons.some(({ action }) => action === again.action) ? [...buttons, again] : buttons;
}

/** Says where a change has gone, once it is confirmed. */
export function confirmedChangeMessage({ state, request }: Change): MessageContent {
  const { plan, cardIn, askedIn, notices } = request;
  const verb = state === 'awaiting approval' ? 'Sent for approval' : 'Confirmed';
  return {
    title: richText`${verb}: ${plan.title}${cardIn === askedIn ? '' : richText`. Its card is in ${channelLink(cardIn)}.`}`,
    parts: [factList({ Runs: describeScheduledTime(request) }), ...notices.map(warning)],
  };
}
