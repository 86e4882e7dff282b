import type { InputBlock, ModalView } from '@slack/types';
import { z } from 'zod';
import type { Change } from '../../changes/change.ts';
import { describePlan } from '../../changes/description.ts';
import { formTitleOf } from '../../dispatch/form-titles.ts';
import { paragraph } from '../../text/document.ts';
import type { Button } from './buttons.ts';
import { alternativeCommandButtons, listAllItemsButtons, type ViewPlace } from './change.ts';
import { renderViewBlocks } from './document.ts';
import { INPUT_ACTION_ID, modalView } from './form.ts';
import { plainTextElement } from './text.ts';

export const changeMetadataSchema = z.object({ changeId: z.string(), channel: z.string().optional() });

function textInput(blockId: string, label: string, multiline = false): InputBlock {
  return {
    type: 'input',
    block_id: blockId,
    label: plainTextElement(label, 400),
    element: { type: 'plain_text_input', action_id: INPUT_ACTION_ID, multiline, max_length: 500 },
  };
}

export function planModal(change: Change, slashCommand: string): ModalView {
  const { id, request } = change;
  const buttons: Button[] = [
    { label: 'Edit', action: 'edit', value: id },
    ...alternativeCommandButtons(id, request),
    ...listAllItemsButtons(change),
  ];
  const plan = { ...describePlan(request), buttons };
  const typeName = request.confirmByName ? [textInput('name', `To confirm, type ${request.plan.target}`)] : [];
  return modalView(formTitleOf(request.command), {
    callback_id: 'plan',
    private_metadata: JSON.stringify({ changeId: id, channel: request.askedIn }),
    submit: plainTextElement('Confirm', 24),
    close: plainTextElement('Cancel', 24),
    notify_on_close: true,
    blocks: [...renderViewBlocks(plan, slashCommand), ...typeName],
  });
}

export function rejectionModal({ id, request }: Change, { channel, slashCommand }: ViewPlace): ModalView {
  const about = { title: request.plan.title, parts: [paragraph(`${request.requester.name} will see your reason.`)] };
  return modalView('Reject request', {
    callback_id: 'rejection',
    private_metadata: JSON.stringify({ changeId: id, channel }),
    submit: plainTextElement('Reject', 24),
    close: plainTextElement('Cancel', 24),
    blocks: [...renderViewBlocks(about, slashCommand), textInput('reason', 'Reason', true)],
  });
}
