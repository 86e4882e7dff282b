import { z } from 'zod';
import { inputBlocksOf } from '../block-kit/blocks.ts';
import {
  EITHER_OPTIONS_OR_GROUPS_MESSAGE,
  hasEitherOptionsOrGroups,
  menuOptionSchema,
  type OptionObject,
  optionGroupSchema,
  optionsIn,
} from '../block-kit/composition.ts';
import { parseView } from '../limits.ts';
import { parseOrRefuse, SlackRuleViolation } from '../refusal.ts';
import type { OpenView } from '../workspace/open-views.ts';
import type { Workspace } from '../workspace/workspace.ts';

const suggestionAck = z
  .strictObject({
    options: z.array(menuOptionSchema).max(100).optional(),
    option_groups: z.array(optionGroupSchema).max(100).optional(),
  })
  .refine(hasEitherOptionsOrGroups, EITHER_OPTIONS_OR_GROUPS_MESSAGE);

const submissionAck = z
  .discriminatedUnion('response_action', [
    z.strictObject({ response_action: z.literal('errors'), errors: z.record(z.string(), z.string().min(1)) }),
    z.strictObject({ response_action: z.enum(['update', 'push']), view: z.unknown() }),
    z.strictObject({ response_action: z.literal('clear') }),
  ])
  .optional();

export const optionsInSuggestionAck = (ack: unknown): OptionObject[] =>
  optionsIn(parseOrRefuse(suggestionAck, ack, 'invalid_ack'));

export function applySubmissionAck({ views, scopes, viewRefusals }: Workspace, view: OpenView, body: unknown): void {
  const ack = parseOrRefuse(submissionAck, body, 'invalid_ack');
  // The modal stays as it was, and the app is never told.
  if (ack && 'view' in ack && viewRefusals.errorFor(ack.view)) return;
  switch (ack?.response_action) {
    case undefined:
      views.close(view);
      break;
    case 'clear':
      views.closeStackOf(view);
      break;
    case 'update':
      views.update(view, parseView(ack.view, scopes));
      break;
    case 'push':
      views.push(view.owner, parseView(ack.view, scopes));
      break;
    case 'errors':
      requireInputsFor(Object.keys(ack.errors), view);
      views.showErrors(view, ack.errors);
  }
}

function requireInputsFor(blockIds: string[], view: OpenView): void {
  const inputs = inputBlocksOf(view.definition.blocks).map((block) => block.block_id);
  const problems = blockIds
    .filter((id) => !inputs.includes(id))
    .map((id) => `/errors/${id}: not an input block of the view`);
  if (blockIds.length === 0) problems.push('/errors: must name an input block');
  if (problems.length > 0) throw new SlackRuleViolation('invalid_ack', problems);
}
