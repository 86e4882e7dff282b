import type { InputBlock, ModalView } from '@slack/types';
import { z } from 'zod';
import type { Change, ChangeRequest } from '../../changes/change.ts';
import { describeChange, describePlan } from '../../changes/description.ts';
import { commandsLeftUndone, isWaitingStep } from '../../changes/stages.ts';
import type { ChangeState } from '../../changes/states.ts';
import { formTitleOf } from '../../dispatch/form-titles.ts';
import { paragraph } from '../../text/document.ts';
import type { Button } from './buttons.ts';
import { type MessageContent, renderBlocks } from './document.ts';
import { INPUT_ACTION_ID, modalView } from './form.ts';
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

function listAllButton({ id, request }: Change): Button[] {
  const rows = Math.max(0, ...request.plan.parts.map((part) => (part.kind === 'table' ? part.rows.length : 0)));
  return rows > ROWS_ALWAYS_SHOWN ? [{ label: 'Get the full list', action: 'list-all', value: id }] : [];
}

const insteadButton = (value: string, { plan: { instead } }: ChangeRequest): Button[] =>
  instead ? [{ label: instead.label, action: 'instead', value }] : [];

function goOnButtons(change: Change): Button[] {
  return commandsLeftUndone(change).map(({ title }, index, all) => ({
    label: all.length > 1 ? `Go on: ${title}` : 'Go on',
    action: 'go-on',
    value: `${change.id}:${index}`,
  }));
}

export const changeButtons = (change: Change): Button[] => [
  ...buttonsForState(change),
  ...goOnButtons(change),
  ...listAllButton(change),
];

function buttonsForState({ id: value, state, request, status, steps }: Change): Button[] {
  const withdraw: Button = { label: 'Withdraw', action: 'withdraw', value };
  const planAgain: Button = { label: 'Plan again', action: 'plan-again', value };
  switch (state) {
    case 'planned':
      return [
        { label: 'Confirm', action: 'confirm', value, style: request.confirmByName ? 'danger' : 'primary' },
        { label: 'Cancel', action: 'cancel', value },
        ...insteadButton(value, request),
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
});

export const changeMetadataSchema = z.object({ changeId: z.string(), channel: z.string() });

function textInput(blockId: string, label: string, multiline = false): InputBlock {
  return {
    type: 'input',
    block_id: blockId,
    label: plainTextElement(label, 400),
    element: { type: 'plain_text_input', action_id: INPUT_ACTION_ID, multiline, max_length: 500 },
  };
}

export function planModal(change: Change): ModalView {
  const { id, request } = change;
  const buttons: Button[] = [
    { label: 'Edit', action: 'edit', value: id },
    ...insteadButton(id, request),
    ...listAllButton(change),
  ];
  const plan = { ...describePlan(request), buttons };
  const typeName = request.confirmByName ? [textInput('name', `To confirm, type ${request.plan.target}`)] : [];
  return modalView(formTitleOf(request.command), {
    callback_id: 'plan',
    private_metadata: JSON.stringify({ changeId: id, channel: request.askedIn }),
    submit: plainTextElement('Confirm', 24),
    close: plainTextElement('Cancel', 24),
    notify_on_close: true,
    blocks: [...renderBlocks(plan, 'modal'), ...typeName],
  });
}

export function rejectionModal({ id, request }: Change, channel: string): ModalView {
  const about = { title: request.plan.title, parts: [paragraph(`${request.requester.name} will see your reason.`)] };
  return modalView('Reject request', {
    callback_id: 'rejection',
    private_metadata: JSON.stringify({ changeId: id, channel }),
    submit: plainTextElement('Reject', 24),
    close: plainTextElement('Cancel', 24),
    blocks: [...renderBlocks(about, 'modal'), textInput('reason', 'Reason', true)],
  });
}

/** A modal with something to read and nothing to submit. */
export const noticeModal = (title: string, content: MessageContent): ModalView =>
  modalView(title, { close: plainTextElement('Close', 24), blocks: renderBlocks(content, 'modal') });

/** A command's answer, whose buttons go on in the same modal. There is no message to share. */
export const commandAnswerModal = (title: string, content: MessageContent, channel: string): ModalView => ({
  ...noticeModal(title, { ...content, buttons: content.buttons?.filter(({ action }) => action !== 'share') ?? [] }),
  private_metadata: JSON.stringify({ channel }),
});
